// The line of words that says what the machine is doing, and the buttons that fit.

import { $, allow, say, whenChanged, withCaret } from "./dom.js";

export const showWords = whenChanged((text) => $("status").replaceChildren(...withCaret(text)));

export function showStatus(report, isEdited) {
  const { state, error, halt, can_continue: canContinue } = report,
    isRunning = state === "running";
  showWords(
    isEdited && !isRunning && state !== "input"
      ? "Edited. Run or Step loads it and starts again."
      : words(report),
  );
  $("status").className = isEdited ? "" : error ? "fault listing" : halt ? "fault" : "";
  say($("continue"), isRunning ? "Pause" : "Continue");
  allow($("continue"), isRunning || (canContinue && !isEdited && state !== "input"));
  for (const id of ["step", "over"]) allow($(id), state !== "input" || isEdited);
  allow($("back"), Boolean(report.can_go_back) && !isEdited);
  allow($("break"), state !== "ready");
  const seconds = Math.round(report.seconds ?? 0),
    minutes = Math.floor(seconds / 60);
  say($("clock"), `busy ${minutes}:${String(seconds % 60).padStart(2, "0")}`);
}

const MODES = {
  RUN: "Ready. Press Run, or click the display and type, as in 2/3 or SIN 30.",
  PRO: "PRO mode: a numbered line typed on the display goes into the program. MODE leaves it.",
  RESERVE: "RESERVE mode: press one of F1 to F6, type its text, then Enter. MODE leaves it.",
};

function words(report) {
  const { state, error, halt, upcoming, signs: [mode] = ["RUN"] } = report;
  const { at_breakpoint: atBreakpoint, out_of_paper: hasRunOut } = report;
  const next = upcoming ? ` Next, in line ${upcoming.line}: ${upcoming.text}` : "";
  if (error) return error.text.replace("\n ", ":");
  if (halt) return `Stopped: ${halt}.${hasRunOut ? " Tear off puts in a new roll." : ""}`;
  return {
    running: "Running. Break, or Esc, stops it.",
    held: `${atBreakpoint ? "Breakpoint." : "Paused."}${next}`,
    input: "The program waits: type the answer on the display, then Enter.",
    paused: "PRINT waits: press Enter on the display, or Continue.",
    ready: upcoming && mode === "RUN" ? `Stopped.${next}` : MODES[mode],
  }[state];
}
