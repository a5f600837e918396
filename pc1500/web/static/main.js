// Gives each button, key and menu its job, and switches the machine on.

import { advise } from "./advice.js";
import { Refusal } from "./api.js";
import { forgetLent } from "./cassette.js";
import * as app from "./app.js";
import { $, chooseFile, download, make, onPress } from "./dom.js";
import { kept } from "./kept.js";
import { showNews } from "./news.js";
import { fetchNotes, showPart } from "./notes.js";
import { followMachine } from "./python.js";
import { showRefusal, showReport } from "./reports.js";
import * as settings from "./settings.js";
import { showWords } from "./status.js";
import { restoreTab } from "./tabs.js";
import { followLink } from "./work.js";
import "./working.js";

const { catalogue, editor, machine, run, sound } = app;

const BUTTONS = {
  run: () => app.start("run"),
  step: () => app.start("step"),
  back: () => app.start("back"),
  over: () => app.start("over"),
  continue: () => (machine.report.state === "running" ? app.command("hold") : app.start("continue")),
  break: app.pressBreak,
  breakpoint: () => showWords(editor.toggle()),
  survey: () => app.startLesson("run"),
  routine: () => app.startLesson("routine"),
  tear: () => app.command("tear"),
  reset: app.reset,
  "choose-machine": () => $("machine-dialog").showModal(),
  new: () => {
    app.useProgram("");
    $("source").focus();
  },
  undo: () => {
    app.useProgram(kept.get("own-text", ""), { isOwn: true });
    $("source").focus();
  },
  save: () => download(new Blob([editor.text], { type: "text/plain" }), "program.bas"),
  open: () => chooseFile((file) => app.openFile("program", file)),
  "open-paper": () => chooseFile((file) => app.openFile("original", file)),
};
const SHORTCUTS = {
  F1: "explain",
  F7: "step",
  ShiftF7: "back",
  F8: "continue",
  F9: "breakpoint",
  F10: "over",
};

for (const [id, action] of Object.entries(BUTTONS)) onPress($(id), action);
for (const button of document.querySelectorAll("[data-format]")) {
  const { format } = button.dataset;
  onPress(button, async () => download(await machine.picture(format), `tape.${format}`));
}

addEventListener("keydown", (event) => {
  if (event.defaultPrevented || document.querySelector("dialog[open]")) return;
  const isRun = event.key === "Enter" && (event.ctrlKey || event.metaKey);
  const button = isRun ? "run" : SHORTCUTS[`${event.shiftKey ? "Shift" : ""}${event.key}`];
  if (button) {
    event.preventDefault();
    $(button).click();
  } else if (event.key === "Escape") escape(event.target === $("line"));
});

/** Esc is BREAK while there is a program to stop, and CL when there is something on the display to clear. */
function escape(isOnDisplay) {
  const { state, error } = machine.report;
  sound.hush();
  if (isOnDisplay && state !== "running" && (state === "ready" || error || $("line").value))
    app.keyboard.press("CL");
  else if (state !== "ready") app.pressBreak();
}

// A notice is about what was done last, so it goes with whatever is done next.
for (const name of ["click", "input"])
  addEventListener(
    name,
    ({ target }) => (name === "input" || target.matches("button, #notice")) && app.notify(""),
    true,
  );

// Menus and switches

const options = (names) => names.map((name) => make("option", {}, name));
$("bundled").append(...options(Object.keys(catalogue.programs)));
$("bundled").addEventListener("change", ({ target }) => target.value && app.useExample(target.value));
$("source").addEventListener("input", () => ($("bundled").value = ""));
$("source").addEventListener("changed", app.updateStatus);
$("which").addEventListener("change", ({ target }) => app.useGravity(target.value));
$("module").append(...options(catalogue.memories));
$("sound").addEventListener("change", () => sound.hush());
settings.showMachine(editor.machine);
settings.restoreSettings(() => {
  editor.useMachine(settings.machine());
  app.reset();
  advise(0);
});

// Dropped and pasted files

function takeFile(event, { files: [file] }) {
  if (!file) return;
  event.preventDefault();
  app.openFile("program", file);
}

addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => takeFile(event, event.dataTransfer));
$("source").addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!text.trim().includes("\n")) takeFile(event, event.clipboardData);
  else if (editor.isAllSelected) setTimeout(app.readPasted);
});

// Switching on

machine.on("fresh", () => {
  run.loaded = null;
  app.watch.values.clear();
  forgetLent();
});
for (const show of [showReport, showNews, showPart, followMachine]) machine.on("report", show);
machine.on("refusal", showRefusal);
addEventListener("unhandledrejection", (event) => {
  if (!(event.reason instanceof Refusal)) return;
  event.preventDefault();
  showRefusal(event.reason);
});

restoreTab();
await app.load();
await followLink();
advise(0);
fetchNotes(0);
document.querySelector("main").removeAttribute("aria-busy");
