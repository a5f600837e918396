// The user's own work: the list of what is kept, and links that carry a program.

import { book, books, catalogue, editor, notify, useExample, useProgram } from "./app.js";
import { openLesson } from "./course.js";
import { $, make, onPress, removeButton, say, when } from "./dom.js";
import { linkTo, readLink } from "./link.js";
import * as settings from "./settings.js";
import { showTab } from "./tabs.js";

const count = (number, word) => `${number} ${word}${number === 1 ? "" : "s"}`;

function describeProgram(text) {
  const rows = text.trim().split("\n");
  return [rows[0].slice(0, 60), count(rows.length, "line")];
}

function describeBook(text) {
  const {
    settings: [date],
    rows,
  } = JSON.parse(text);
  return [`Field book of ${date}`, count(rows.length, "row")];
}

function openBook(text) {
  book.use(JSON.parse(text));
  showTab("lesson");
}

function items(shelf, describe, open) {
  return shelf.records().map(({ name, text, saved }) => {
    const [title, size] = describe(text),
      isOpen = name === shelf.name;
    const choose = () => {
      $("work-dialog").close();
      open(text);
    };
    const remove = () => {
      shelf.remove(name);
      showWork();
    };
    return make(
      "li",
      {},
      make(
        "span",
        {},
        make("code", {}, title),
        make("small", {}, `${size}, ${when(saved)}`),
      ),
      isOpen ? make("small", {}, "open here") : make("button", { click: choose }, "Open"),
      !isOpen && removeButton("Delete", remove),
    );
  });
}

function showWork() {
  const programs = items(editor.shelf, describeProgram, (text) => useProgram(text, { isOwn: true }));
  $("work-list").replaceChildren(...programs, ...items(books, describeBook, openBook));
}

onPress($("work"), () => {
  showWork();
  $("work-dialog").showModal();
});

onPress($("link"), async () => {
  const address = await linkTo(editor.text, settings.unusual()).catch(({ message }) => notify(message));
  if (!address) return;
  $("address").value = address;
  say($("copied"), "");
  $("link-dialog").showModal();
  $("address").select();
  navigator.clipboard?.writeText(address).then(
    () => say($("copied"), "It has been copied."),
    () => {},
  );
});

const KEPT = " Your own program is kept under My programs, with its machine.";

/** The fragment is then taken off the address, or a reload would undo the user's edits. */
export async function followLink() {
  const { study, lesson } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  const link = await readLink(location.hash).catch((refusal) => ({ refusal }));
  if (!link && !study && !lesson) return;
  history.replaceState(null, "", location.pathname + location.search);
  if (link?.refusal) return notify(link.refusal.message);
  const own = editor.isOwn && editor.text.trim() && editor.text;
  const words = [link ? await openProgram(link) : study && (await openStudy(study))];
  if (own && own !== editor.text) words[0] += KEPT;
  if (lesson && !openLesson(lesson)) words.push(`This page has no lesson called ${lesson}.`);
  if (study || lesson) $("tabs").scrollIntoView({ block: "nearest" });
  notify([...words, $("notice").textContent].filter(Boolean).join("\n"));
}

async function openProgram({ text, machine }) {
  await useProgram(text, { machine });
  return "This program came with the link. It has not been run: read it, and then press Run.";
}

async function openStudy(wanted) {
  const study = catalogue.studies.find(({ name }) => name === wanted);
  if (!study) return `This page has no study called ${wanted}.`;
  await useExample(study.program);
  showTab("python");
  return `${study.title || study.name} is in the editor. Press Run or Step.`;
}

addEventListener("hashchange", followLink);
