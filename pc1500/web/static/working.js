// Stepping through an expression: one row for each part, until the statement has only values left.

import { command, machine } from "./app.js";
import { $, make, onPress } from "./dom.js";

let rows = null; // those that are not shown yet

function row({ before, part, after, value: [kept, guard, exponent], is_rounding: isRounding }) {
  return make(
    "li",
    { class: isRounding && "rounding" },
    make("code", {}, before, make("mark", {}, part), after),
    make(
      "span",
      {},
      isRounding ? "is rounded to ten digits: " : "is ",
      make("code", {}, kept, guard && make("b", { title: "past the tenth digit" }, guard), exponent),
    ),
  );
}

function lastRow({ stages, outcome, fault }) {
  const words = fault || (stages.length ? "is the result" : "has nothing to work out");
  return make(
    "li",
    { class: fault ? "error" : "outcome" },
    make("code", {}, outcome),
    make("span", {}, words),
  );
}

function clear() {
  rows = null;
  $("stages").replaceChildren();
}

/** After the last row it begins again. */
async function show(count) {
  if (!rows?.length) {
    clear();
    await command("working", () => ({ expression: $("expression").value }));
  }
  $("stages").append(...(rows?.splice(0, count) ?? []));
  $("stages").lastChild?.scrollIntoView({ block: "nearest" });
}

machine.on("report", ({ working, sent }) => {
  if (working) rows = [...working.stages.map(row), lastRow(working)];
  else if (sent.action !== "look" || "source" in sent) clear();
});
onPress($("next-part"), () => show(1));
onPress($("all-parts"), () => show(Infinity));
$("expression").addEventListener("input", clear);
$("expression").addEventListener("keydown", (event) => event.key === "Enter" && !event.ctrlKey && show(1));
