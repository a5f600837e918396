// The Python tab: the port of the editor's program, lit where the machine is, and the two compared.

import { following } from "./api.js";
import { editor, machine, run } from "./app.js";
import { $, allow, download, make, onPress, say, scrollWithin } from "./dom.js";
import { aboutProgram, partAt } from "./notes.js";

const WORDS = new RegExp(
  [
    String.raw`(?<string>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')`,
    "(?<remark>#.*)",
    String.raw`(?<keyword>\b(?:and|break|continue|def|elif|else|except|for|from|global|if|import|in|not|or|raise|return|try|while)\b)`,
  ].join("|"),
  "g",
);

let port = {}; // `of` is the text that it was made from
let litLine = null;

const update = following("port", () => ($("python").hidden ? undefined : aboutProgram()), showPort);

function showPort({ python = "", lines = {}, notices = [], refusal }) {
  port = { python, of: editor.text };
  let isInDocstring = false;
  const rows = python.split("\n").map((text, index) => {
    const opens = !isInDocstring && /^ *"""/.test(text),
      isProse = isInDocstring || opens;
    isInDocstring = isProse && !(opens ? /""".*"""$/ : /"""$/).test(text);
    return row(text, lines[index + 1], isProse);
  });
  $("port").replaceChildren(...rows);
  $("port").classList.remove("stale");
  const words = refusal ? [`There is no Python yet: ${refusal.reason ?? refusal.message}.`] : notices;
  $("port-notices").replaceChildren(...words.map((text) => make("li", {}, text)));
  for (const id of ["compare", "save-port"]) allow($(id), python !== "");
  light(machineLine() ?? litLine ?? editor.lineAtCursor);
}

/** A row that wraps goes on under its own indent. */
function row(text, line, isProse) {
  const node = make("div", { "data-line": line, class: isProse && "string" }),
    code = text.trimStart();
  let at = 0;
  for (const { 0: word, index, groups } of isProse ? [] : code.matchAll(WORDS)) {
    const kind = Object.keys(groups).find((name) => groups[name]);
    node.append(code.slice(at, index), make("span", { class: kind }, word));
    at = index + word.length;
  }
  node.append(code.slice(at));
  node.prepend(make("i", {}, text.slice(0, text.length - code.length)));
  node.style.setProperty("--indent", text.length - code.length);
  return node;
}

const machineLine = () => (editor.text === run.loaded ? (machine.report.error ?? machine.report.upcoming)?.line : null);

/** The BASIC stands above its Python, since on a phone the editor is out of sight. */
function light(line, { scroll = true } = {}) {
  litLine = line;
  for (const node of $("port").querySelectorAll(".lit")) node.classList.remove("lit");
  const index = port.python && port.of === editor.text ? editor.numbers.indexOf(line) : -1;
  $("lit-line").hidden = index < 0;
  if (index < 0) return;
  const rows = $("port").querySelectorAll(`[data-line="${line}"]`),
    part = partAt(line);
  for (const node of rows) node.classList.add("lit");
  $("lit-basic").replaceChildren(...$("mirror").children[index].cloneNode(true).childNodes);
  say($("lit-part"), [part?.title, part?.formula].filter(Boolean).join(": "));
  $("no-python").hidden = rows.length > 0;
  if (scroll && rows.length) scrollWithin($("port"), rows[0]);
}

async function compare() {
  const about = aboutProgram();
  showComparison({ verdict: "Comparing…" });
  const answer = await machine.compare(about).catch(({ message }) => ({ verdict: message }));
  if (about.source !== editor.text || !$("agreement").hasChildNodes()) return;
  showComparison(answer);
  if (answer.line) point(answer.line);
  else light(litLine); // the verdict has taken some of its room
}

function showComparison({ verdict, outcome = "", keys, account = [], details = [], rows = [] }) {
  const paragraphs = (texts) => texts.map((text) => make("p", {}, text));
  const pair = ([basic, python, mark]) =>
    make("tr", { class: mark === "≠" && "differs" }, ...[basic, mark, python].map((text) => make("td", {}, text)));
  $("agreement").className = outcome;
  $("agreement").replaceChildren(make("strong", {}, verdict), ...paragraphs(account));
  if (!keys) return;
  const heads = make("thead", {}, make("tr", {}, make("th", {}, "PC-1500"), make("td"), make("th", {}, "Python")));
  $("agreement").append(
    make("p", {}, "Both ran afresh on these keys: ", make("code", {}, keys)),
    make(
      "details",
      { open: outcome === "differ" },
      make("summary", {}, "Both outputs, and what was not compared"),
      make("table", {}, heads, make("tbody", {}, ...rows.map(pair))),
      ...paragraphs(details),
    ),
  );
}

function point(line, options) {
  editor.reveal(line);
  light(line, options);
}

onPress($("compare"), compare);
onPress($("save-port"), () => download(new Blob([port.python], { type: "text/x-python" }), "program.py"));
$("port").addEventListener("click", ({ target }) => {
  const line = Number(target.closest("[data-line]")?.dataset.line);
  if (line) point(line, { scroll: false });
});
$("python").addEventListener("shown", () => {
  update(0);
  light(machineLine() ?? editor.lineAtCursor);
});
$("source").addEventListener("changed", () => {
  $("agreement").replaceChildren();
  $("port").classList.toggle("stale", port.of !== editor.text);
  light(null);
  update();
});
for (const name of ["keyup", "click"])
  $("source").addEventListener(name, ({ key }) => /^F\d/.test(key) || light(editor.lineAtCursor));

/** A verdict is about the keys typed so far, so it goes when the machine does. */
export function followMachine({ sent }) {
  if (!["look", "working", "tear"].includes(sent.action)) $("agreement").replaceChildren();
  if (sent.action === "look" && "source" in sent) update(0); // perhaps for another kind of machine
  light(machineLine() ?? null);
}
