// The cassette. There is one for all tabs, and the browser keeps it; each machine is lent a copy.

import { post, upload } from "./api.js";
import { $, chooseFile, download, figures, make, removeButton, say } from "./dom.js";
import { onSetElsewhere, shared } from "./kept.js";

const recordings = () => shared.get("cassette", []);
const bytesOf = (cassette) => cassette.reduce((sum, { data }) => sum + data?.length / 2, 0);
let lent = "[]"; // what the machine has

/** The cassette, for a request, if the machine does not have it as it is. */
export function lend() {
  const cassette = recordings(),
    before = lent;
  lent = JSON.stringify(cassette);
  return lent === before ? {} : { cassette };
}

export function forgetLent() {
  lent = "[]";
}

export function takeBack({ cassette }) {
  if (!cassette) return;
  lent = JSON.stringify(cassette);
  keep(cassette);
}

function keep(cassette) {
  shared.set("cassette", cassette);
  show();
}

/** Data files of one name follow each other, and so go on one WAV. */
function show() {
  const titles = [...new Set(recordings().map(({ title }) => title))];
  $("recordings").replaceChildren(...titles.map(row));
  say($("cassette"), titles.length ? `Cassette (${titles.length})…` : "Cassette…");
}

function row(title) {
  const cassette = recordings().filter((each) => each.title === title);
  const size = `${figures(bytesOf(cassette))} bytes`;
  const more = `${cassette.length > 1 ? ` in ${cassette.length} recordings` : ""}${cassette.some(({ fault }) => fault) ? ", damaged" : ""}`;
  const name = `${title?.match(/"(.*)"/)?.[1].replace(/\W/g, "_") ?? "untitled"}.wav`;
  const save = () => telling(async () => download(await (await post("wav", { cassette })).blob(), name));
  return make(
    "li",
    {},
    make("span", {}, title, make("small", {}, size + more)),
    make("button", { click: save }, "Save WAV"),
    removeButton("Erase", () => keep(recordings().filter((each) => each.title !== title))),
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
onSetElsewhere((name) => name === "cassette" && show());
show();
