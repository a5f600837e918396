// What `check` finds as the user types, what `explain` says of the cursor's line, and what each keyword does.

import { ask, following } from "./api.js";
import { editor } from "./app.js";
import { $, make, onPress, say } from "./dom.js";
import * as settings from "./settings.js";
import { showTab } from "./tabs.js";

const check = following("check", () => ({ source: editor.text, ...settings.machine() }), showFindings);

function showFindings({ findings = [], count = 0 }) {
  const item = (finding) => {
    const { line, row, verdict, message, hint } = finding,
      where = line ? `Line ${line}: ` : row ? `Row ${row}: ` : "";
    const words = [make("b", {}, where, verdict), `: ${message}`, hint && make("i", {}, ` (${hint})`)];
    return make(
      "li",
      { class: finding.is_error ? "error" : "doubt" },
      make("button", { click: () => editor.goTo(finding) }, ...words),
    );
  };
  const rest = count - findings.length;
  $("findings").replaceChildren(
    ...findings.map(item),
    ...(rest ? [make("li", {}, `And ${rest} more.`)] : []),
  );
  editor.underline(findings);
}

function explainable() {
  if ($("help").hidden) return undefined;
  const width = Math.floor($("explanation").clientWidth / $("letter").getBoundingClientRect().width);
  return { source: editor.text, line: editor.lineAtCursor ?? 0, width };
}

const explain = following("explain", explainable, ({ text, refusal }) => {
  const why = refusal?.file
    ? `The program cannot be read yet: ${refusal.reason}.`
    : refusal?.status === 400
      ? ""
      : refusal?.message;
  say($("explanation"), text ?? (why || "Put the cursor on a numbered line of the program."));
});

let keywords;

/** Names that begin with what is sought come first, and then meanings that mention it. */
async function showKeywords() {
  keywords ??= (await ask("keywords")).keywords;
  const sought = $("keyword").value.trim().toUpperCase();
  const named = keywords.filter(
    ({ name, abbreviation }) => name.startsWith(sought) || abbreviation === sought,
  );
  const found = new Set([
    ...named,
    ...keywords.filter(({ meaning, group }) => `${group} ${meaning}`.toUpperCase().includes(sought)),
  ]);
  const entries = [...found].flatMap(({ name, form, meaning, abbreviation }) => [
    make("dt", {}, make("b", {}, name), make("code", {}, form)),
    make("dd", {}, `${meaning}.`, abbreviation && make("small", {}, ` Short: ${abbreviation}`)),
  ]);
  $("keywords").replaceChildren(...(entries.length ? entries : [make("dd", {}, "No keyword is like that.")]));
}

export function advise(delay) {
  check(delay);
  explain(delay);
}

onPress($("explain"), () => {
  $("keyword").value = editor.keywordAtCursor;
  showTab("help");
  $("help").scrollIntoView({ block: "nearest" });
});
$("help").addEventListener("shown", () => {
  explain(0);
  showKeywords();
});
$("keyword").addEventListener("input", showKeywords);
$("source").addEventListener("changed", () => advise());
for (const name of ["keyup", "click"]) $("source").addEventListener(name, () => explain());
