// Where each part of the machine's report goes.

import * as cassette from "./cassette.js";
import {
  book,
  catalogue,
  display,
  editor,
  errata,
  notify,
  run,
  sound,
  tape,
  updateStatus,
  watch,
} from "./app.js";
import { $ } from "./dom.js";
import { offerRoutines, showComparison, showOutdated, showResult, showRoutines } from "./lesson.js";
import { showTab } from "./tabs.js";
import { showTranscript } from "./transcript.js";

let last = {};

$("source").addEventListener("changed", () => showComparison(null));

export function showReport(report) {
  const { sent, beeps } = report;
  const notes = [...report.notes, ...followProgram(report), ...followCassette(report)];
  if (notes.length) notify(notes.join("\n"));
  if (beeps.length && $("sound").checked) sound.play(beeps, sent.real_speed || sent.pauses);
  display.show(report);
  tape.show(report.tape, report.ahead);
  showTranscript(report);
  offerVariables(report);
  watch.show(report);
  updateStatus();
  markProgram(report, showLesson(report));
  offerKeys(report);
  last = report;
}

/** PRO mode, CLOAD, POKE or Back may have changed it. Edits that are not loaded yet come first. */
function followProgram({ sent, source }) {
  run.loaded = sent.source ?? run.loaded;
  if (source === undefined) return [];
  const isPutBy = editor.text === run.loaded && editor.replace(source, { isOwn: true });
  run.loaded = source;
  if (!isPutBy) return [];
  const cause = sent.action === "back" ? "Back has undone a change to" : "The machine has changed";
  return [`${cause} the program. Your text as it was is kept under My programs.`];
}

function followCassette(report) {
  const fate = report.sent.action === "back" ? "undone" : "recorded over";
  return cassette.takeBack(report).map((title) => `The ${title} was ${fate}. Cassette can put it back.`);
}

/** At a breakpoint and at the first step. Later steps leave the view alone, unless it is the idle lesson. */
function offerVariables(report) {
  const { state, sent, memory, upcoming } = report;
  const { in_lesson: inLesson, at_breakpoint: atBreakpoint, can_go_back: canGoBack } = report;
  if (sent.action === "look" && last.state !== "running") return;
  const hasStopped = !inLesson && upcoming && (state === "held" || state === "ready");
  const isWanted = atBreakpoint || (state === "held" && !canGoBack) || !$("lesson").hidden;
  if ((hasStopped && isWanted && $("python").hidden) || memory?.refused) showTab("watch");
}

/** Returns the routine that is shown first. */
function showLesson({
  sent,
  gravity,
  routines,
  comparison,
  memory,
  in_lesson: inLesson,
  at_breakpoint: atBreakpoint,
}) {
  if (gravity && "source" in sent) $("which").value = gravity;
  offerRoutines(catalogue.routines[$("which").value]);
  // A breakpoint is set to see what comes; Next routine is pressed to see what has been done.
  const shown = routines.filter(({ finished }) =>
    atBreakpoint ? !finished : finished || run.pace !== "routine",
  );
  showRoutines(shown);
  const edited = editedSince(comparison ?? routines[0]);
  if (edited) showOutdated(edited);
  else if (comparison || inLesson) showComparison(comparison);
  if (comparison && !memory.refused) showTab("lesson");
  if (comparison) showResult();
  return shown[0];
}

/** What is no longer as it was when the run of this verdict or routine began. */
function editedSince(result) {
  if (!result) return null;
  const { settings, rows, more = [] } = book.cells;
  if (JSON.stringify(result.book) !== JSON.stringify([settings, rows, more])) return "The field book";
  return editor.text === run.loaded ? null : "The program";
}

/** Shaded are the lines of the routine on show or, between runs, those that lack an erratum. */
function markProgram({ upcoming, error, gravity }, routine) {
  const shaded = routine?.lines ?? (gravity === "original" && !upcoming ? errata.faultyLines() : []);
  const isAboutShaded = !error && (routine ? routine.finished && run.pace === "routine" : !upcoming);
  const marks = { upcoming, faultLine: error?.line, shaded, isAboutShaded };
  if (editor.text === run.loaded && JSON.stringify(marks) !== JSON.stringify(editor.marks))
    editor.mark(marks, true);
}

/** The display takes the focus when the program wants keys, unless the user is writing elsewhere. */
function offerKeys({ state, sent, in_lesson: inLesson }) {
  const isPressed = sent.action !== "look",
    isNew = isPressed || state !== last.state;
  const wantsKeys = {
    input: true,
    paused: !["step", "over", "back"].includes(run.pace),
    running: ["run", "continue"].includes(sent.action) && !inLesson,
  }[state];
  const isElsewhere = document.activeElement.matches(
    isPressed && sent.action !== "working" ? "#keys *" : "#keys *, #side *, textarea",
  );
  if (isNew && wantsKeys && !isElsewhere) $("line").focus({ preventScroll: true });
}

export function showRefusal({ message, reason, file, row }) {
  updateStatus();
  if (file === "field book") {
    showTab("lesson");
    book.fault(reason, row);
  } else if (file === "program") {
    notify(`The program cannot be loaded${row ? `, at row ${row}` : ""}: ${reason}`);
    editor.mark({ faultRow: row }, true);
  } else notify(message);
}
