// The user's own programs, or field books. Each has a record of its own, so that no tab overwrites another's.

import { onSetElsewhere, shared } from "./kept.js";

export class Shelf {
  /** `details()` gives what is kept with each text. */
  constructor(kind, details = () => ({})) {
    Object.assign(this, { kind, details, name: null, text: "" });
    onSetElsewhere((name) => name === this.name && shared.get(name) && this.save(this.text));
  }

  /** Newest first. */
  records() {
    const names = shared.names().filter((name) => name.startsWith(`${this.kind} `));
    const records = names.map((name) => ({ ...shared.get(name, {}), name }));
    return records.filter(({ text }) => typeof text === "string").sort((a, b) => b.saved - a.saved);
  }

  find(text) {
    return this.records().find((record) => record.text === text);
  }

  /** Turns to another piece of work, and leaves the last one as it is. */
  turnTo(text, isOwn) {
    this.text = text;
    this.name = this.find(text)?.name ?? null;
    if (isOwn) this.save(text);
  }

  /** If another tab has changed this record, that tab keeps it, and this text gets a new one. */
  save(text) {
    const stored = this.name && shared.get(this.name, {}).text;
    if (stored !== this.text)
      this.name = `${this.kind} ${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
    else if (stored === text) return;
    this.text = text;
    this.write();
  }

  write() {
    const { name, text } = this;
    if (name) shared.set(name, text.trim() ? { text, saved: Date.now(), ...this.details() } : null);
  }

  remove(name) {
    shared.set(name, null);
  }
}
