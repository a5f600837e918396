// The line of words that says what the machine is doing, and the buttons that fit.

import { $, allow, say } from "./dom.js";

const WAITS = /PAUSE|WAIT *[1-9A-Z(]/i;

export function showStatus(report, { isEdited, source }) {
  const { state, error, halt, can_continue: canContinue } = report,
    isRunning = state === "running";
  say(
    $("status"),
    isEdited && !isRunning && state !== "input"
      ? "Edited. Run or Step loads it and starts again."
      : words(report, source),
  );
  $("status").className = isEdited ? "" : error ? "fault listing" : halt ? "fault" : "";
  say($("continue"), isRunning ? "Pause" : "Continue");
  allow($("continue"), isRunning || (canContinue && !isEdited && state !== "input"));
  for (const id of ["step", "over"]) allow($(id), state !== "input" || isEdited);
  allow($("break"), state !== "ready");
  const seconds = Math.round(report.seconds ?? 0),
    minutes = Math.floor(seconds / 60);
  say($("clock"), `busy ${minutes}:${String(seconds % 60).padStart(2, "0")}`);
}

function words(
  { state, error, halt, upcoming, at_breakpoint: atBreakpoint, in_lesson: inLesson, signs, sent },
  source,
) {
  const next = upcoming ? ` Next, in line ${upcoming.line}: ${upcoming.text}` : "";
  const hint =
    !sent?.real_speed && !inLesson && WAITS.test(source) ? " Its pauses need Real speed." : "";
  if (error) return error.text.replace("\n ", ":");
  if (halt) return `Stopped: ${halt}.`;
  return {
    running: `Running. Esc is BREAK.${hint}`,
    held: `${atBreakpoint ? "Breakpoint." : "Paused."}${next}`,
    input: "INPUT waits: type the answer on the display, then Enter.",
    paused: "PRINT waits: press Enter on the display, or Continue.",
    ready: upcoming
      ? `Stopped.${next}`
      : signs?.includes("PRO")
        ? "PRO mode: a numbered line typed on the display goes into the program."
        : "Ready. Run the program, or click the display and type, as in 2/3 or SIN 30.",
  }[state];
}
