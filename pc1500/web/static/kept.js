// What the browser keeps. docs/site.md describes the format, whose version is in every key.

/** Two sites on one host share their storage, so each key begins with the site's folder. */
export const FOLDER = new URL(".", location.href).pathname;
const PREFIX = `pc1500 1 ${FOLDER} `;

class Store {
  constructor(area, onFailure = () => {}) {
    Object.assign(this, { area, onFailure, unsaved: new Map() });
  }

  /** A value that is damaged, or of another kind than `otherwise`, counts as missing. */
  get(name, otherwise = null) {
    try {
      const value = JSON.parse(this.unsaved.get(name) ?? window[this.area].getItem(PREFIX + name));
      return otherwise === null || value?.constructor === otherwise.constructor ? value : otherwise;
    } catch {
      return otherwise;
    }
  }

  /** Null removes it. What the browser has no room for lasts until the page is closed. */
  set(name, value) {
    try {
      if (value === null) window[this.area].removeItem(PREFIX + name);
      else window[this.area].setItem(PREFIX + name, JSON.stringify(value));
      this.unsaved.delete(name);
    } catch {
      this.unsaved.set(name, JSON.stringify(value));
      this.onFailure();
    }
  }

  names() {
    const names = new Set(this.unsaved.keys());
    try {
      for (const key of Object.keys(window[this.area]))
        if (key.startsWith(PREFIX)) names.add(key.slice(PREFIX.length));
    } catch {
      // storage is switched off
    }
    return [...names];
  }
}

/** This tab's own, which outlives a reload. */
export const ofTab = new Store("sessionStorage");

/** What all tabs share, and a later visit finds. */
export const shared = new Store("localStorage", () => (document.getElementById("unkept").hidden = false));

/** A tab keeps to its own value. A new tab starts from the one that was set last. */
export const kept = {
  get: (name, otherwise) => ofTab.get(name, shared.get(name, otherwise)),
  set(name, value) {
    if (JSON.stringify(value) !== JSON.stringify(ofTab.get(name))) shared.set(name, value);
    ofTab.set(name, value);
  },
};

export function onSetElsewhere(listener) {
  addEventListener("storage", ({ key }) => key?.startsWith(PREFIX) && listener(key.slice(PREFIX.length)));
}
