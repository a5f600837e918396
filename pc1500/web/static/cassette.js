// The cassette. There is one for all tabs, and the browser keeps it; each machine is lent a copy.

import { post, upload } from "./api.js";
import { $, chooseFile, download, figures, make, removeButton, say, when } from "./dom.js";
import { onSetElsewhere, shared } from "./kept.js";

const MOST_EARLIER = 10; // of each title, since a program can record over a file in a loop

const recordings = () => shared.get("cassette", []);
const bytesOf = (cassette) => cassette.reduce((sum, { data }) => sum + data?.length / 2, 0);
const titlesOf = (cassette) => [...new Set(cassette.map(({ title }) => title))];
const titled = (cassette, title) => cassette.filter((each) => each.title === title);
const without = (title) => recordings().filter((each) => each.title !== title);
const earlier = () => shared.get("cassette-earlier", []);
let lent = "[]"; // what the machine has; null from when it is sent until the machine has answered

/** The cassette, for a request, if the machine does not have it as it is. */
export function lend() {
  const cassette = recordings();
  if (JSON.stringify(cassette) === lent) return {};
  lent = null;
  return { cassette };
}

export function forgetLent() {
  lent = "[]";
}

/** Returns the titles of the recordings that the machine has undone or recorded over. */
export function takeBack({ cassette, sent }) {
  if (cassette ?? sent.cassette) lent = JSON.stringify(cassette ?? sent.cassette);
  return cassette ? replace(cassette) : [];
}

/** Whatever this takes off the cassette is kept, so that it can be put back. */
function replace(cassette) {
  const contents = (all, title) => titled(all, title).map(({ data }) => `${data} `).join("");
  const before = recordings(),
    gone = titlesOf(before).filter((title) => !contents(cassette, title).startsWith(contents(before, title)));
  for (const title of gone) {
    const versions = [{ title, saved: Date.now(), cassette: titled(before, title) }, ...earlier()];
    const tooOld = titled(versions, title).slice(MOST_EARLIER);
    shared.set("cassette-earlier", versions.filter((version) => !tooOld.includes(version)));
  }
  keep(cassette);
  return gone;
}

function keep(cassette) {
  shared.set("cassette", cassette);
  show();
}

/** Data files of one name follow each other, and so go on one WAV. */
function show() {
  const titles = titlesOf(recordings());
  $("recordings").replaceChildren(...titles.map(row));
  $("earlier-recordings").replaceChildren(...earlier().map(earlierRow));
  $("earlier").hidden = !earlier().length;
  say($("cassette"), titles.length ? `Cassette (${titles.length})…` : "Cassette…");
}

function row(title) {
  const cassette = titled(recordings(), title);
  const size = `${figures(bytesOf(cassette))} bytes`;
  const more = `${cassette.length > 1 ? ` in ${cassette.length} recordings` : ""}${cassette.some(({ fault }) => fault) ? ", damaged" : ""}`;
  const name = `${title?.match(/"(.*)"/)?.[1].replace(/\W/g, "_") ?? "untitled"}.wav`;
  const save = () => telling(async () => download(await (await post("wav", { cassette })).blob(), name));
  return make(
    "li",
    {},
    make("span", {}, title, make("small", {}, size + more)),
    make("button", { click: save }, "Save WAV"),
    removeButton("Erase", () => keep(without(title))),
  );
}

function earlierRow({ title, saved, cassette }) {
  const remove = () => {
    shared.set("cassette-earlier", earlier().filter((each) => each.title !== title || each.saved !== saved));
    show();
  };
  const putBack = () => {
    remove();
    replace([...without(title), ...cassette]);
  };
  return make(
    "li",
    {},
    make("span", {}, title, make("small", {}, `${figures(bytesOf(cassette))} bytes, until ${when(saved)}`)),
    make("button", { click: putBack }, "Put back"),
    removeButton("Delete", remove),
  );
}

/** The page's own notice would lie behind the dialog. */
async function telling(work) {
  say($("cassette-notice"), "Working…");
  say($("cassette-notice"), (await work().catch(({ message }) => message)) ?? "");
}

async function add(file) {
  const { cassette, notes, limits } = await upload("cassette", file);
  const titles = new Set(cassette.map(({ title }) => title));
  const twin = recordings().find(({ title }) => titles.has(title));
  if (twin) return `The cassette already has a ${twin.title}. Erase that one first.`;
  const all = [...recordings(), ...cassette];
  if (all.length > limits[0] || bytesOf(all) > limits[1])
    return "The cassette has no room for this. Erase something first.";
  keep(all);
  return notes.join("\n");
}

$("cassette").addEventListener("click", () => {
  say($("cassette-notice"), "");
  $("cassette-dialog").showModal();
});
$("open-cassette").addEventListener("click", () => chooseFile((file) => telling(() => add(file))));
onSetElsewhere((name) => name.startsWith("cassette") && show());
show();
