// The parts of the page, and what can be asked of them together.

import { ask, upload } from "./api.js";
import * as cassette from "./cassette.js";
import { Display } from "./display.js";
import { $, say } from "./dom.js";
import { Editor } from "./editor.js";
import { Errata } from "./errata.js";
import { FieldBook } from "./fieldbook.js";
import { kept } from "./kept.js";
import { Keyboard } from "./keyboard.js";
import { showComparison } from "./lesson.js";
import { Machine } from "./machine.js";
import * as settings from "./settings.js";
import { Shelf } from "./shelf.js";
import { Sound } from "./sound.js";
import { showStatus } from "./status.js";
import { showTab } from "./tabs.js";
import { Tape } from "./tape.js";
import { upgrade } from "./upgrade.js";
import { Watch } from "./watch.js";

const SURVEY_MEMORY = "8K"; // the module that the 1984 program was written for

export const catalogue = await ask("catalogue");
upgrade(catalogue);

/** `loaded` is the text that the machine's program came from; `pace` the last button that set it going. */
export const run = { loaded: null, pace: "run" };

export const machine = new Machine(settings.machine, () => ({
  real_speed: settings.speed() === "real",
  pauses: settings.speed() === "quick",
  ...cassette.lend(),
  breakpoints: [...editor.breakpoints],
  opened: [...watch.opened],
  held: keyboard.held(machine.report),
}));
export const display = new Display(catalogue.glyphs);
export const tape = new Tape(catalogue.pens);
export const sound = new Sound();
export const keyboard = new Keyboard(display, {
  report: () => machine.report,
  type,
  pressBreak,
});
export const editor = new Editor(catalogue.keywords, catalogue.programs["lessons/first.bas"]);
export const watch = new Watch(() => machine.send("look"));
export const books = new Shelf("book");
export const book = new FieldBook(
  catalogue.book,
  () => {
    showComparison(null);
    queueMicrotask(shelveBook); // the first call comes before there is a `book`
  },
  catalogue.prepared,
);
export const errata = new Errata(catalogue.errata, catalogue.original, async () => {
  await useGravity("original");
  start("run");
});

let shelvedCells;

/** A book becomes the user's own when its cells are changed. */
function shelveBook() {
  const text = JSON.stringify(book.cells);
  if (book.cells !== shelvedCells) books.turnTo(text, false);
  else if (text !== books.text) books.save(text);
  shelvedCells = book.cells;
}

export function notify(words) {
  say($("notice"), words);
}

export function updateStatus() {
  showStatus(machine.report, editor.text !== run.loaded);
}

function edits() {
  return editor.text === run.loaded ? {} : { source: editor.text };
}

export function command(action, fields) {
  notify("");
  book.fault("");
  return machine.send(action, fields);
}

/** Gives the machine the editor's text. If that is refused, the machine is still shown. */
export async function load() {
  const isLoaded = await command("look", edits);
  if (!isLoaded) await machine.send("look");
  return isLoaded;
}

/** An answer to INPUT must not load an edited program, which would end the run that asked. */
export function type(line) {
  return command("type", () => ({
    line,
    ...(machine.report.state === "input" || line === "<CL>" ? {} : edits()),
  }));
}

/** The field book goes along, for the case that the program is one of the two gravity programs. */
export function start(action) {
  run.pace = action;
  keyboard.dropDraft();
  if (action === "run") sound.hush();
  return command(action, () => ({ ...edits(), book: book.cells, routine: $("until").value }));
}

export function pressBreak() {
  sound.hush();
  keyboard.dropDraft();
  command("break");
}

export function reset() {
  sound.hush();
  keyboard.dropDraft();
  machine.reset();
  return load();
}

/** Another program gets another machine, so that it meets no GRAPH mode or POKE left by the last. */
export function useProgram(text, { isAnother = true, isOwn = false, machine: wanted } = {}) {
  const itsOwn = isOwn ? editor.shelf.find(text)?.machine : null;
  if (isAnother) settings.showMachine(wanted ?? itsOwn ?? settings.chosen());
  editor.replace(text, { isAnother, isOwn, machine: settings.machine() });
  $("bundled").value =
    Object.keys(catalogue.programs).find((name) => catalogue.programs[name] === text) ?? "";
  showComparison(null);
  return isAnother ? reset() : load();
}

/** A study's program comes with its machine. */
export async function useExample(name) {
  const study = catalogue.studies.find(({ program }) => program === name);
  if (study) kept.set("study", study.name);
  await useProgram(catalogue.programs[name], { machine: study?.machine });
  $("bundled").value = name;
}

export async function useGravity(name) {
  const isAnother = machine.report.gravity !== name;
  const text = name === "original" && errata.original ? await errata.source() : catalogue.edition;
  const kind = settings.chosen(),
    memory = parseInt(kind.memory) > parseInt(SURVEY_MEMORY) ? kind.memory : SURVEY_MEMORY;
  await useProgram(text, { isAnother, machine: { ...kind, memory } });
}

/** A gravity program that the user has edited runs as it is; any other program makes way. */
export async function startLesson(action) {
  const chosen = $("which").value;
  if (editor.text !== run.loaded && !(await load()) && machine.report.gravity) return;
  if (machine.report.gravity !== chosen) await useGravity(chosen);
  await start(action);
}

export async function openFile(kind, file) {
  notify(`Reading ${file.name}…`);
  await useOpened(await upload(kind, file));
}

/** A whole pasted text is read like a file, which joins wrapped lines and knows the paper. */
export async function readPasted() {
  const text = editor.text,
    opened = await upload("program", new File([text], "program"));
  if (editor.text !== text) return;
  await (opened.source === text ? reset() : useOpened(opened, { isOwn: true, machine: editor.machine }));
}

async function useOpened({ original, source, notes }, options) {
  if (original) {
    kept.set("original", original);
    errata.use(original);
    showTab("lesson");
    await useGravity("original");
  } else if (await useProgram(source, options)) notify(notes.join("\n"));
}
