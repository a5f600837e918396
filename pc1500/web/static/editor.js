// The program editor: a plain textarea with unseen letters, over a mirror that has the colours and marks.

import { $, make, scrollWithin } from "./dom.js";
import { kept } from "./kept.js";
import { chosen } from "./settings.js";
import { Shelf } from "./shelf.js";

const NUMBERED = /^\s*(\d+)\s*:?/;
const MOST_COLOURED = 3000; // rows; no program that fits the machine has more

export class Editor {
  constructor(keywords, firstText) {
    const names = keywords.map((name) => name.replace(/\W/g, "\\$&")).join("|");
    this.words = new RegExp(
      `(?<string>"[^"]*"?)|(?<remark>REM.*|^\\s*(?:'|//|#).*)|(?<number>^\\s*\\d+)|(?<keyword>${names})`,
      "gi",
    );
    const { text = firstText, breakpoints = [], own = false, machine } = kept.get("editor", {});
    Object.assign(this, { area: $("source"), drawn: [], marks: {}, findings: [], isOwn: own });
    this.breakpoints = new Set(breakpoints);
    this.machine = machine ?? chosen(); // the kind of machine that this program runs on
    this.shelf = new Shelf("program", () => ({ machine: this.machine }));
    this.area.value = text;
    this.shelf.turnTo(this.text, own);
    this.area.addEventListener("beforeinput", () => this.isAllSelected && this.putBy());
    this.area.addEventListener("input", () => {
      this.isOwn = true;
      this.shelf.save(this.text);
      this.changed();
    });
    $("mirror").addEventListener("click", ({ target }) =>
      this.toggle([...$("mirror").children].indexOf(target)),
    );
    this.changed();
  }

  get text() {
    return this.area.value;
  }

  get isAllSelected() {
    return this.area.selectionEnd - this.area.selectionStart >= this.text.trim().length;
  }

  get rowAtCursor() {
    return this.text.slice(0, this.area.selectionStart).split("\n").length - 1;
  }

  get lineAtCursor() {
    return this.numbers[this.rowAtCursor] || null;
  }

  get keywordAtCursor() {
    const cursor = this.area.selectionStart,
      start = this.text.slice(0, cursor).lastIndexOf("\n") + 1;
    const words = [...this.text.slice(start).split("\n", 1)[0].matchAll(this.words)];
    const word = words.findLast(
      ({ 0: text, index }) => index <= cursor - start && cursor - start <= index + text.length,
    );
    return word?.groups.keyword?.toUpperCase() ?? "";
  }

  /** The user's text stays on the shelf as it is, and whatever comes next gets a record of its own. */
  putBy() {
    const isWorthKeeping = this.isOwn && this.text.trim() !== "";
    if (isWorthKeeping) kept.set("own-text", this.text);
    this.shelf.turnTo("", false);
    return isWorthKeeping;
  }

  /** It stays the same piece of work only if every row stays. Returns whether the user's text was put by. */
  replace(text, { isAnother = false, isOwn = false, machine = this.machine } = {}) {
    const fresh = new Set(text.split("\n")),
      losesRows = this.text.split("\n").some((row) => row.trim() && !fresh.has(row));
    const isSameWork = isOwn && !isAnother && !losesRows,
      isPutBy = !isSameWork && text !== this.text && this.putBy();
    [this.area.value, this.isOwn, this.machine] = [text, isOwn, machine];
    if (isSameWork) this.shelf.save(this.text);
    else this.shelf.turnTo(this.text, isOwn);
    if (isAnother) {
      this.breakpoints.clear();
      this.area.setSelectionRange(0, 0);
      $("editor").scrollTop = 0;
    }
    this.changed();
    return isPutBy;
  }

  useMachine(machine) {
    this.machine = machine;
    if (this.isOwn) this.shelf.write();
    this.keep();
  }

  /** Whoever follows the text listens to the textarea for `changed`. */
  changed() {
    this.keep();
    $("undo").hidden = [this.text, ""].includes(kept.get("own-text", ""));
    this.mark({});
    this.area.dispatchEvent(new Event("changed"));
  }

  keep() {
    const { text, breakpoints, isOwn, machine } = this;
    kept.set("editor", { text, breakpoints: [...breakpoints], own: isOwn, machine });
  }

  /** Puts the cursor at a finding: a statement of a line, or a row from 1. */
  goTo(finding) {
    const rows = this.text.split("\n"),
      index = finding.line ? this.numbers.indexOf(finding.line) : finding.row - 1;
    if (!(index in rows)) return;
    const at =
      rows.slice(0, index).join("").length + index + (finding.line ? extentOf(rows[index], finding)[0] : 0);
    this.area.setSelectionRange(at, at);
    this.area.focus({ preventScroll: true });
    this.area.click();
    scrollWithin($("editor"), $("mirror").children[index]);
  }

  /** Shows which line is meant, and leaves the focus where it is. */
  reveal(line) {
    this.mark({ ...this.marks, shaded: [[line, line]], isAboutShaded: true }, true);
  }

  underline(findings) {
    this.findings = findings;
    this.draw();
  }

  /** Sets or clears the breakpoint of a row, by default the cursor's. Returns what it did, in words. */
  toggle(row = this.rowAtCursor) {
    const line = this.numbers[row];
    if (!line) return "A breakpoint needs a numbered line.";
    const isSet = !this.breakpoints.delete(line);
    if (isSet) this.breakpoints.add(line);
    this.keep();
    this.draw();
    return `Breakpoint ${isSet ? "set" : "cleared"} at line ${line}.`;
  }

  /** `upcoming` is a statement; `faultLine` a BASIC line, `faultRow` a row from 1; `shaded` ranges of lines. */
  mark(marks, scroll = false) {
    this.marks = marks;
    this.draw();
    const row = scroll && $("mirror").querySelector(marks.isAboutShaded ? ".shaded" : ".fault, .upcoming");
    if (row) scrollWithin($("editor"), row, marks.isAboutShaded);
  }

  draw() {
    const rows = this.text.split("\n"),
      { upcoming, faultLine, faultRow, shaded = [] } = this.marks;
    this.numbers = rows.map((row) => Number(row.match(NUMBERED)?.[1]));
    const looks = rows.map((text, index) => {
      const line = this.numbers[index],
        isUpcoming = line === upcoming?.line;
      const classes = {
        numbered: line,
        breakpoint: this.breakpoints.has(line),
        upcoming: isUpcoming,
        fault: line === faultLine || index + 1 === faultRow,
        shaded: shaded.some(([first, last]) => first <= line && line <= last),
      };
      const kind = Object.keys(classes)
        .filter((name) => classes[name])
        .join(" ");
      const found = this.findings.filter((finding) => finding.line === line || finding.row === index + 1);
      const spans = found.map((finding) => [
        ...(finding.line ? extentOf(text, finding) : [0, text.length]),
        "u",
        finding.is_error && "error",
      ]);
      if (isUpcoming) spans.unshift([...extentOf(text, upcoming), "mark"]);
      return JSON.stringify([text, kind, spans.sort(([a], [b]) => a - b)]);
    });
    // Only the rows between the unchanged head and tail are made again.
    let head = 0,
      tail = 0;
    const shared = Math.min(looks.length, this.drawn.length),
      nodes = [...$("mirror").children];
    while (head < shared && looks[head] === this.drawn[head]) head++;
    while (tail < shared - head && looks.at(-1 - tail) === this.drawn.at(-1 - tail)) tail++;
    const fresh = document.createDocumentFragment(),
      isPlain = rows.length > MOST_COLOURED;
    for (const look of looks.slice(head, looks.length - tail))
      fresh.append(this.row(...JSON.parse(look), isPlain));
    for (const node of nodes.slice(head, nodes.length - tail)) node.remove();
    $("mirror").insertBefore(fresh, nodes[nodes.length - tail] ?? null);
    this.drawn = looks;
  }

  /** Each span is its columns, a tag and a class. Of two that overlap, the first is shown. */
  row(text, kind, spans, isPlain) {
    const paint = (from, to) => (isPlain ? [text.slice(from, to)] : this.coloured(text, from, to));
    const node = make("div", { class: kind });
    let at = 0;
    for (const [start, end, tag, name] of spans) {
      if (start < at || start >= end) continue;
      node.append(...paint(at, start), make(tag, { class: name }, ...paint(start, end)));
      at = end;
    }
    node.append(...paint(at, text.length));
    return node;
  }

  /** Like the machine, this finds keywords inside names too, which shows why TOTAL is no variable. */
  coloured(text, from, to) {
    const parts = [];
    let at = from;
    for (const { 0: word, index, groups } of text.matchAll(this.words)) {
      const start = Math.max(index, from),
        end = Math.min(index + word.length, to);
      if (start >= end) continue;
      const kind = Object.keys(groups).find((name) => groups[name]);
      parts.push(text.slice(at, start), make("span", { class: kind }, text.slice(start, end)));
      at = end;
    }
    return [...parts, text.slice(at, to)];
  }
}

/** The columns of a statement that lies after `first` colons of its line and ends after `last`. */
function extentOf(text, { first, last }) {
  const margin = text.match(NUMBERED)[0].length;
  const marks = [...text.matchAll(/"[^"]*"?|:/g)].filter((mark) => mark[0] === ":" && mark.index >= margin);
  const colons = [margin - 1, ...marks.map((mark) => mark.index)];
  return [(colons[first] ?? margin - 1) + 1, colons[last + 1] ?? text.length];
}
