// Gives each button, key and menu its job, and switches the machine on.

import { advise } from "./advice.js";
import { Refusal } from "./api.js";
import { forgetLent } from "./cassette.js";
import "./course.js";
import * as desk from "./desk.js";
import { $, chooseFile, download, make, onPress } from "./dom.js";
import { kept } from "./kept.js";
import { showNews } from "./news.js";
import { showRefusal, showReport } from "./reports.js";
import * as settings from "./settings.js";
import { showWords } from "./status.js";
import { restoreTab } from "./tabs.js";
import { followLink } from "./work.js";
import "./working.js";

const { catalogue, editor, machine, run, sound } = desk;

const BUTTONS = {
  run: () => desk.start("run"),
  step: () => desk.start("step"),
  back: () => desk.start("back"),
  over: () => desk.start("over"),
  continue: () => (machine.report.state === "running" ? desk.command("hold") : desk.start("continue")),
  break: desk.pressBreak,
  breakpoint: () => showWords(editor.toggle()),
  survey: () => desk.startLesson("run"),
  routine: () => desk.startLesson("routine"),
  tear: () => desk.command("tear"),
  reset: desk.reset,
  "choose-machine": () => $("machine-dialog").showModal(),
  new: () => {
    desk.useProgram("");
    $("source").focus();
  },
  undo: () => {
    desk.useProgram(kept.get("own-text", ""), { isOwn: true });
    $("source").focus();
  },
  save: () => download(new Blob([editor.text], { type: "text/plain" }), "program.bas"),
  open: () => chooseFile((file) => desk.openFile("program", file)),
  "open-paper": () => chooseFile((file) => desk.openFile("original", file)),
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
    desk.keyboard.press("CL");
  else if (state !== "ready") desk.pressBreak();
}

// A notice is about what was done last, so it goes with whatever is done next.
for (const name of ["click", "input"])
  addEventListener(
    name,
    ({ target }) => (name === "input" || target.matches("button, #notice")) && desk.notify(""),
    true,
  );

// Menus and switches

const options = (names) => names.map((name) => make("option", {}, name));
$("bundled").append(...options(Object.keys(catalogue.programs)));
$("bundled").addEventListener(
  "change",
  ({ target }) => target.value && desk.useProgram(catalogue.programs[target.value]),
);
$("source").addEventListener("input", () => ($("bundled").value = ""));
$("source").addEventListener("changed", desk.updateStatus);
$("which").addEventListener("change", ({ target }) => desk.useGravity(target.value));
$("module").append(...options(catalogue.memories));
$("sound").addEventListener("change", () => sound.hush());
settings.showMachine(editor.machine);
settings.restoreSettings(() => {
  editor.useMachine(settings.machine());
  desk.reset();
  advise(0);
});

// Dropped and pasted files

function takeFile(event, { files: [file] }) {
  if (!file) return;
  event.preventDefault();
  desk.openFile("program", file);
}

addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => takeFile(event, event.dataTransfer));
$("source").addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!text.trim().includes("\n")) takeFile(event, event.clipboardData);
  else if (editor.isAllSelected) setTimeout(desk.readPasted);
});

// Switching on

machine.on("fresh", () => {
  run.loaded = null;
  forgetLent();
});
machine.on("report", showReport);
machine.on("report", showNews);
machine.on("refusal", showRefusal);
addEventListener("unhandledrejection", (event) => {
  if (!(event.reason instanceof Refusal)) return;
  event.preventDefault();
  showRefusal(event.reason);
});

restoreTab();
await desk.load();
await followLink();
advise(0);
document.querySelector("main").removeAttribute("aria-busy");
