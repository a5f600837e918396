// The 156 by 7 dots and the signs above them. A line being typed is echoed here, before the machine has it.

import { $ } from "./dom.js";

const COLUMNS = 156,
  ROWS = 7,
  CELL = 6;
const TALLNESS = 1.2,
  FILL = 0.86; // of a dot, against the distance between columns
const LIT = "#20261d",
  UNLIT = "#20261d12";
const CODES = { "√": 0x5b, "¥": 0x5c, π: 0x5d };
const SETTINGS = ["DEG", "RAD", "GRAD", "RUN", "PRO", "RESERVE", "I", "II", "III"];
const CURSOR = 0x5f,
  BLOCK = 0x7f;

export class Display {
  constructor(glyphs) {
    this.glyphs = glyphs;
    this.pen = $("dots").getContext("2d");
    this.report = { dots: [], entry: { column: 0, prompt: [] } };
    this.fit();
    // Fitting changes the height of the glass, which an observer may not do within its own call.
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe($("glass"));
  }

  /** Dots are evenest on whole pixels of the screen. Where that would waste the glass, they are scaled. */
  fit() {
    const room = $("glass").clientWidth * devicePixelRatio,
      whole = Math.floor(room / COLUMNS);
    const fits = whole * COLUMNS > 0.86 * room;
    this.across = fits ? whole : 10;
    this.down = Math.round(this.across * TALLNESS);
    Object.assign($("dots"), { width: COLUMNS * this.across, height: ROWS * this.down });
    $("dots").style.width = fits ? `${$("dots").width / devicePixelRatio}px` : "100%";
    this.draw();
  }

  show(report) {
    this.report = report;
    $("dots").setAttribute("aria-label", `Display: ${report.text?.trim() ?? "graphics"}`);
    for (const sign of SETTINGS) this.light(sign, [...report.signs, report.group].includes(sign));
    this.light("BUSY", report.state === "running");
    this.light("♪", report.state === "running" && report.beeps.length > 0);
    this.draw();
  }

  light(sign, isLit) {
    [...$("signs").children].find((span) => span.textContent === sign).classList.toggle("lit", isLit);
  }

  draw() {
    const dots = $("line").value && this.report.state !== "running" ? this.withDraft() : this.report.dots;
    const { across, down } = this,
      gap = across * (1 - FILL);
    this.pen.clearRect(0, 0, COLUMNS * across, ROWS * down);
    for (let column = 0; column < COLUMNS; column++) {
      for (let row = 0; row < ROWS; row++) {
        this.pen.fillStyle = (dots[column] >> row) & 1 ? LIT : UNLIT;
        this.pen.fillRect(column * across, row * down, across - gap, down - gap);
      }
    }
  }

  withDraft() {
    const { value, selectionStart } = $("line"),
      { column, prompt } = this.report.entry;
    const codes = [...prompt, ...value.split("").map((letter) => CODES[letter] ?? letter.charCodeAt(0))];
    const cursor = prompt.length + selectionStart,
      room = Math.floor((COLUMNS - column) / CELL);
    if (cursor === codes.length) codes.push(CURSOR);
    const cells = codes.map((code) => [...(this.glyphs[code] ?? this.glyphs[BLOCK]), 0]);
    if (selectionStart < value.length) cells[cursor] = cells[cursor].map((dots) => ~dots);
    const first = Math.max(0, cursor + 1 - room);
    return [...this.report.dots.slice(0, column), ...cells.slice(first, first + room).flat()];
  }
}
