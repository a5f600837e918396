// The first release kept one tab's work under bare names in sessionStorage, and was always served at the root.

import { FOLDER, kept } from "./kept.js";
import { Shelf } from "./shelf.js";

const UNCHANGED = ["own-text", "book", "original", "errata-off", "tab", "sound", "show-keys"];
const CHANGED = ["source", "breakpoints", "is-own", "module", "real-speed", "full-speed"];

function take(name) {
  try {
    const value = JSON.parse(sessionStorage.getItem(name));
    sessionStorage.removeItem(name);
    return value;
  } catch {
    return null;
  }
}

/** `edition` is what that release showed until the text was changed. */
export function upgrade({ edition, book }) {
  if (FOLDER !== "/") return;
  const old = Object.fromEntries([...UNCHANGED, ...CHANGED].map((name) => [name, take(name)]));
  if (old.source === null && old.tab === null) return;
  for (const name of UNCHANGED) if (old[name] !== null) kept.set(name, old[name]);
  kept.set("editor", {
    text: old.source ?? edition,
    breakpoints: old.breakpoints ?? [],
    own: !!old["is-own"],
  });
  if (old.module) kept.set("machine", { memory: old.module });
  if (old["real-speed"]) kept.set("speed", "real");
  if (old["own-text"]) new Shelf("program").turnTo(old["own-text"], true);
  if (old.book && JSON.stringify(old.book.rows) !== JSON.stringify(book.rows))
    new Shelf("book").turnTo(JSON.stringify(old.book), true);
}
