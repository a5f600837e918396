// The program editor: a plain textarea with unseen letters, over a mirror that has the colours and marks.

import { $, kept, make } from "./dom.js";

const NUMBERED = /^\s*(\d+)\s*:?/;
const MOST_COLOURED = 3000; // rows; no program that fits the machine has more

export class Editor {
  constructor(keywords, firstText, onChange) {
    const names = keywords.map((name) => name.replace(/\W/g, "\\$&")).join("|");
    this.words = new RegExp(
      `(?<string>"[^"]*"?)|(?<remark>REM.*|^\\s*(?:'|//|#).*)|(?<number>^\\s*\\d+)|(?<keyword>${names})`,
      "gi",
    );
    Object.assign(this, { onChange, area: $("source"), drawn: [], marks: {} });
    this.breakpoints = new Set(kept.get("breakpoints", []));
    this.area.value = kept.get("source", firstText);
    this.area.addEventListener("input", () => {
      kept.set("is-own", true);
      this.changed();
    });
    $("mirror").addEventListener("click", ({ target }) =>
      this.toggle([...$("mirror").children].indexOf(target)),
    );
    $("undo").hidden = !kept.get("own-text", "");
    this.draw();
  }

  get text() {
    return this.area.value;
  }

  /** What the user has typed is put by, so that nothing which replaces it can lose it. */
  replace(text, { isAnother = false, isOwn = false } = {}) {
    if (kept.get("is-own", false) && this.text.trim() && text !== this.text) kept.set("own-text", this.text);
    kept.set("is-own", isOwn);
    $("undo").hidden = !kept.get("own-text", "");
    this.area.value = text;
    if (isAnother) {
      this.breakpoints.clear();
      this.area.setSelectionRange(0, 0);
      $("editor").scrollTop = 0;
    }
    this.changed();
  }

  bringBack() {
    const text = kept.get("own-text", "");
    kept.set("own-text", "");
    this.replace(text, { isAnother: true, isOwn: true });
  }

  changed() {
    kept.set("source", this.text);
    kept.set("breakpoints", [...this.breakpoints]);
    this.mark({});
    this.onChange();
  }

  /** Sets or clears the breakpoint of a row, by default the cursor's. Returns what it did, in words. */
  toggle(row = this.text.slice(0, this.area.selectionStart).split("\n").length - 1) {
    const line = this.numbers[row];
    if (!line) return "A breakpoint needs a numbered line.";
    const isSet = !this.breakpoints.delete(line);
    if (isSet) this.breakpoints.add(line);
    kept.set("breakpoints", [...this.breakpoints]);
    this.draw();
    return `Breakpoint ${isSet ? "set" : "cleared"} at line ${line}.`;
  }

  /** `upcoming` is a statement; `faultLine` a BASIC line, `faultRow` a row from 1; `shaded` ranges of lines. */
  mark(marks, scroll = false) {
    this.marks = marks;
    this.draw();
    const row = scroll && $("mirror").querySelector(marks.isAboutShaded ? ".shaded" : ".fault, .upcoming");
    if (row) bringIntoView(row, marks.isAboutShaded);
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
      return JSON.stringify([text, kind, isUpcoming && extentOf(text, upcoming)]);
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

  row(text, kind, extent, isPlain) {
    const paint = (from, to) => (isPlain ? [text.slice(from, to)] : this.coloured(text, from, to));
    if (!extent) return make("div", { class: kind }, ...paint(0, text.length));
    const [start, end] = extent,
      statement = make("mark", {}, ...paint(start, end));
    return make("div", { class: kind }, ...paint(0, start), statement, ...paint(end, text.length));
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

function bringIntoView(row, isAtTop) {
  const view = $("editor"),
    above = row.offsetTop - view.scrollTop;
  const isSeen = above >= 0 && above < view.clientHeight - 2 * row.offsetHeight;
  if (isAtTop || !isSeen) view.scrollTop = row.offsetTop - view.clientHeight * (isAtTop ? 0.15 : 0.35);
}

/** The columns of a statement that lies after `first` colons of its line and ends after `last`. */
function extentOf(text, { first, last }) {
  const margin = text.match(NUMBERED)[0].length;
  const marks = [...text.matchAll(/"[^"]*"?|:/g)].filter((mark) => mark[0] === ":" && mark.index >= margin);
  const colons = [margin - 1, ...marks.map((mark) => mark.index)];
  return [(colons[first] ?? margin - 1) + 1, colons[last + 1] ?? text.length];
}
