// What a study says of the editor's program: the part that the machine is in, and what each variable means.

import { following } from "./api.js";
import { editor, machine, watch } from "./app.js";
import { $, make, whenChanged } from "./dom.js";
import { kept } from "./kept.js";

let parts = [];

/** Python knows a study's program by its lines. Of two studies of one program, it takes the one last opened. */
export const aboutProgram = () => ({ source: editor.text, study: kept.get("study", ""), ...editor.machine });

const size = ({ lines }) => lines.reduce((sum, [first, last]) => sum + last - first + 1, 0);
const holds = ({ lines }, line) => lines.some(([first, last]) => first <= line && line <= last);

/** Parts may nest, and the narrowest says most. */
export const partAt = (line) => parts.filter((part) => holds(part, line)).sort((a, b) => size(a) - size(b))[0];

export const fetchNotes = following("notes", aboutProgram, (notes) => {
  parts = notes.parts ?? [];
  watch.explain(notes.names ?? {});
  showPart();
});

const drawPart = whenChanged((part) => {
  $("part").hidden = !part;
  if (!part) return;
  const { title, span, note, formula } = part;
  $("part").replaceChildren(
    make("h2", {}, title, make("small", {}, `${/\D/.test(span) ? "lines" : "line"} ${span}`)),
    ...(formula ? [make("p", { class: "formula" }, formula)] : []),
    ...(note ? [make("p", {}, note)] : []),
  );
});

/** Where the machine has stopped or, between runs, at the cursor. */
export function showPart() {
  const { state, error, upcoming } = machine.report;
  if (state !== "running") drawPart(partAt((error ?? upcoming)?.line ?? editor.lineAtCursor) ?? null);
}

$("source").addEventListener("changed", () => fetchNotes());
for (const name of ["keyup", "click"]) $("source").addEventListener(name, showPart);
