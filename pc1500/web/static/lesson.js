// What the gravity lesson shows: a routine beside its formula and its port, and the two tapes.

import { $, make, whenChanged } from "./dom.js";

const MARKS = { "!": ["≠", "differs"], "~": ["≈", "boundary"] };
const PROGRAMS = { edition: "Our edition ran", original: "The 1984 original ran" };
const NARROW = matchMedia("(max-width: 859px)");

export const showRoutines = whenChanged((routines) => {
  $("routines").replaceChildren(...routines.map(card));
  if (!routines.length) return;
  $("lesson").scrollTop = 0;
  if (NARROW.matches) $("lesson").scrollIntoView({ block: "nearest" });
});

export const offerRoutines = whenChanged((titles) => {
  $("until").replaceChildren(
    make("option", { value: "" }, "each in turn"),
    ...titles.map((title) => make("option", {}, title)),
  );
});

function card({ title, finished, lines, basic, formula, function: name, python, station, results }) {
  const ranges = lines.map(([first, last]) => (first === last ? first : `${first}–${last}`)).join(", ");
  const where = `lines ${ranges}${station === null ? "" : ` · station ${station}`}`;
  const rows = results.map(([quantity, variable, machine, port]) => {
    const hasBoth = finished && machine !== null && port !== null;
    const value = (text) => make("td", {}, ...digits(text ?? "—", hasBoth ? shared(machine, port) : 0));
    const apart = make("td", { class: "aside" }, hasBoth && gap(machine, port));
    const name = make("th", { scope: "row" }, quantity);
    return make("tr", {}, name, make("td", {}, variable), value(machine), value(port), apart);
  });
  const headings = ["", "BASIC", "PC-1500", "NumPy", finished ? "apart" : ""].map((text) =>
    make(text ? "th" : "td", {}, text),
  );
  return make(
    "article",
    { class: finished ? "routine finished" : "routine" },
    make("h2", {}, title, make("small", {}, `${where} · ${finished ? "finished" : "under way"}`)),
    make("pre", { class: "basic", tabindex: 0, "aria-label": "BASIC" }, basic),
    make("p", { class: "formula" }, formula),
    make("table", {}, make("thead", {}, make("tr", {}, ...headings)), make("tbody", {}, ...rows)),
    !finished &&
      make("p", { class: "aside" }, "Until its line has run, a variable holds what it held before."),
    make("p", { class: "function" }, name),
    make("pre", { class: "python", tabindex: 0, "aria-label": "Python" }, python),
  );
}

/** How many characters two numbers begin with in common. */
function shared(one, other) {
  let count = 0;
  while (count < one.length && one[count] === other[count]) count++;
  return count;
}

const digits = (text, count) => [make("b", {}, text.slice(0, count)), text.slice(count)];

function gap(one, other) {
  const distance = Math.abs(one - other);
  return distance ? distance.toExponential(0) : "0";
}

/** With null, takes the comparison away: it no longer belongs to the program or the field book. */
export function showComparison(comparison) {
  $("both").hidden = !comparison;
  $("verdict").className = comparison ? colourOf(comparison) : "";
  if (!comparison) return $("verdict").replaceChildren();
  const { cautions, numbering, is_edited: isEdited } = comparison;
  const [verdict, ...details] = comparison.words;
  const ran = `${PROGRAMS[comparison.program]}${isEdited ? ", with changes" : ""}.`;
  const summary = [ran, ...details].map((words) => words.trim());
  const but = cautions.length > 1 ? ` But there are ${cautions.length} cautions.` : " But there is a caution.";
  const more =
    summary.length > 2 &&
    make(
      "details",
      {},
      make("summary", {}, "More"),
      ...summary.slice(2).map((words) => make("p", {}, words)),
    );
  const jump = make("button", { click: showDifference }, comparison.agree ? "Show tapes" : "Show where");
  $("verdict").replaceChildren(
    jump,
    make("strong", {}, verdict, comparison.agree && cautions.length > 0 && but),
    ...cautions.map((words) => make("p", { class: "caution" }, words)),
    make("p", {}, summary.slice(0, 2).join(" ")),
    make("p", {}, numbering),
    more || "",
  );
  $("tapes").tBodies[0].replaceChildren(
    ...comparison.rows.map(([machine, port, mark]) => {
      const [sign, kind] = MARKS[mark] ?? ["", false];
      const cell = (row, other) =>
        make("td", {}, ...(mark && row && other ? unlike(row, other) : [row ?? ""]));
      return make(
        "tr",
        { class: kind },
        cell(machine, port),
        make("td", { title: kind }, sign),
        cell(port, machine),
      );
    }),
  );
}

const colourOf = ({ agree, cautions }) => (!agree ? "differ" : cautions.length ? "doubtful" : "agree");

/** In place of a verdict on what is no longer on the page. */
export function showOutdated(what) {
  showComparison(null);
  $("verdict").className = "doubtful";
  $("verdict").append(
    make("strong", {}, `${what} has been edited since this run began.`),
    make("p", {}, "The run goes by what it began with, so it gets no verdict. Press Run survey to start again."),
  );
}

/** Cautions are read before the tapes, so they keep their place. */
export function showResult() {
  if ($("verdict").matches(".doubtful, :has(.caution)")) {
    $("lesson").scrollTop = 0;
    $("verdict").scrollIntoView({ block: "nearest" });
  } else if (!$("errata").matches(":focus-within")) showDifference();
}

function showDifference() {
  $("both").open = true;
  ($("tapes").querySelector(".differs, .boundary") ?? $("tapes").tFoot).scrollIntoView({ block: "center" });
}

const unlike = (row, other) =>
  [...row].map((letter, at) => (letter === other[at] ? letter : make("mark", {}, letter)));
