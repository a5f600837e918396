// Gives each button, key and menu its job, and switches the machine on.

import { Refusal } from "./api.js";
import "./course.js";
import * as desk from "./desk.js";
import { $, chooseFile, download, kept, make, onPress, say } from "./dom.js";
import { showRefusal, showReport } from "./reports.js";

const { catalogue, editor, machine, run, sound } = desk;

const BUTTONS = {
  run: () => desk.start("run"),
  step: () => desk.start("step"),
  over: () => desk.start("over"),
  continue: () => (machine.report.state === "running" ? desk.command("hold") : desk.start("continue")),
  break: desk.pressBreak,
  breakpoint: () => say($("status"), editor.toggle()),
  survey: () => desk.startLesson("run"),
  routine: () => desk.startLesson("routine"),
  tear: () => desk.command("tear"),
  reset: desk.reset,
  new: () => {
    desk.useProgram("");
    $("source").focus();
  },
  undo: () => {
    editor.bringBack();
    $("source").focus();
    desk.load();
  },
  save: () => download(new Blob([editor.text], { type: "text/plain" }), "program.bas"),
  open: () => chooseFile((file) => desk.openFile("program", file)),
  "open-paper": () => chooseFile((file) => desk.openFile("original", file)),
};
const SHORTCUTS = { F7: "step", F8: "continue", F9: "breakpoint", F10: "over" };

for (const [id, action] of Object.entries(BUTTONS)) onPress($(id), action);
for (const button of document.querySelectorAll("[data-format]")) {
  const { format } = button.dataset;
  onPress(button, async () => download(await machine.picture(format), `tape.${format}`));
}

addEventListener("keydown", (event) => {
  const button = event.key === "Enter" && (event.ctrlKey || event.metaKey) ? "run" : SHORTCUTS[event.key];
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

// Menus and switches

const options = (names, chosen) => names.map((name) => make("option", { selected: name === chosen }, name));
$("bundled").append(...options(Object.keys(catalogue.programs)));
$("bundled").addEventListener(
  "change",
  ({ target }) => target.value && desk.useProgram(catalogue.programs[target.value]),
);
$("source").addEventListener("input", () => ($("bundled").value = ""));
$("which").addEventListener("change", ({ target }) => desk.useGravity(target.value));
$("module").append(...options(catalogue.memories, kept.get("module", "8K")));
$("module").addEventListener("change", ({ target }) => {
  kept.set("module", target.value);
  desk.reset();
});
$("sound").addEventListener("change", () => sound.hush());
const switches = document.querySelectorAll("header input");
for (const box of switches) {
  box.checked = kept.get(box.id, box.checked);
  box.addEventListener("change", () => switches.forEach(({ id, checked }) => kept.set(id, checked)));
}

// Dropped and pasted files

function takeFile(event, { files: [file] }) {
  if (!file) return;
  event.preventDefault();
  desk.openFile("program", file);
}

addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => takeFile(event, event.dataTransfer));
$("source").addEventListener("paste", (event) => {
  const { selectionStart, selectionEnd, value } = event.target,
    text = event.clipboardData.getData("text/plain");
  const replacesAll = selectionEnd - selectionStart >= value.trim().length;
  if (!text.trim().includes("\n")) takeFile(event, event.clipboardData);
  else if (replacesAll) setTimeout(desk.readPasted);
});

// Switching on

machine.on("fresh", () => (run.loaded = null));
machine.on("report", showReport);
machine.on("refusal", showRefusal);
addEventListener("unhandledrejection", (event) => {
  if (!(event.reason instanceof Refusal)) return;
  event.preventDefault();
  showRefusal(event.reason);
});

await (catalogue.original && kept.get("source", null) === null ? desk.useGravity("original") : desk.load());
document.querySelector("main").removeAttribute("aria-busy");
