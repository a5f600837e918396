// Typing: a line is put together in an unseen input over the display, and sent on ENTER.

import { $, make } from "./dom.js";
import { CODES, KEYS, OWN_KEYS, PLACES, ROWS, SPOKEN, isFigure } from "./keys.js";

const SHORTEST_PRESS = 0.1; // seconds of the machine's time; a program that polls INKEY$ would miss a quicker tap
const FUNCTION_KEY = /^F[1-6]$/;
const MOVES = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

export class Keyboard {
  /** `machine` has `report()`, `type(line)` and `pressBreak()`. */
  constructor(display, machine) {
    Object.assign(this, {
      display,
      machine,
      line: $("line"),
      history: [],
      recalled: 0,
      chosen: "",
      modifiers: new Set(),
    });
    this.buttons = ROWS.map((row) => this.buildRow(row));
    this.buttons[0][0].tabIndex = 0;
    $("keys").addEventListener("keydown", (event) => this.moveFocus(event));
    this.line.addEventListener("keydown", (event) => this.ownKey(event));
    this.line.addEventListener("input", (event) => this.capitalise(event));
    for (const name of ["keyup", "pointerup", "pointercancel", "blur"])
      addEventListener(name, () => this.release());
    for (const name of ["input", "keyup", "selectionchange"])
      this.line.addEventListener(name, () => display.draw());
    // A phone's own keyboard would cover these keys, so it comes up only for a tap on the display.
    const useOwn = (isUsed) => (this.line.inputMode = isUsed ? "text" : "none");
    this.line.addEventListener("pointerdown", () => useOwn(true));
    $("keys").addEventListener("pointerdown", () => useOwn(false));
    $("run").addEventListener("pointerdown", () => useOwn(!$("show-keys").checked));
  }

  get mode() {
    return this.machine.report().signs?.[0];
  }

  /** The code for INKEY$. A tap lasts until the machine has had time to see it, however slow the server. */
  held({ state, seconds }) {
    const key = this.down;
    if (!key) return 0;
    key.since ??= seconds;
    const isSeen = state !== "running" || Math.abs(seconds - key.since) > SHORTEST_PRESS;
    if (key.isReleased && isSeen) this.down = null;
    return this.down ? key.code : 0;
  }

  hold(face) {
    const code = CODES[face] ?? face.toUpperCase().charCodeAt(0);
    if (code < 0x80) this.down = { code };
  }

  release() {
    if (this.down) this.down.isReleased = true;
  }

  buildRow(row) {
    return row.map(({ above, face }) => {
      const button = make(
        "button",
        {
          tabindex: -1,
          "data-key": face,
          "data-above": above,
          "aria-label": SPOKEN[face] ?? face,
          "aria-pressed": ["SHIFT", "DEF", "SML"].includes(face) && "false",
          "data-long": face.length > 2,
          class: isFigure(face) && "figure",
          mousedown: (event) => event.preventDefault(), // the focus belongs on the display
          pointerdown: () => {
            this.wasHeld = this.isRunning(face);
            if (this.wasHeld) this.hold(face);
          },
          click: (event) => this.clicked(face, event.detail > 0),
        },
        face,
      );
      for (const [layout, places] of Object.entries(PLACES))
        button.style.setProperty(`--${layout}`, places[face]);
      $("keys").append(button);
      return button;
    });
  }

  isRunning(face) {
    return this.machine.report().state === "running" && face !== "BREAK";
  }

  clicked(face, byPointer) {
    if (byPointer) this.line.focus({ preventScroll: true });
    if (byPointer && this.wasHeld) return; // INKEY$ has had it
    if (!this.isRunning(face)) return this.press(face);
    this.hold(face);
    this.release();
  }

  /** The keys are one stop for Tab, and arrows move among them. */
  moveFocus(event) {
    if (!(event.key in MOVES)) return;
    const [down, right] = MOVES[event.key],
      row = this.buttons.findIndex((keys) => keys.includes(event.target));
    const keys = this.buttons[row + down] ?? [];
    const distance = (key) => Math.abs(key.offsetLeft - event.target.offsetLeft);
    const next = down
      ? keys.toSorted((a, b) => distance(a) - distance(b))[0]
      : keys[keys.indexOf(event.target) + right];
    event.preventDefault();
    if (!next) return;
    [event.target.tabIndex, next.tabIndex] = [-1, 0];
    next.focus();
  }

  ownKey(event) {
    if (event.ctrlKey || event.metaKey || event.isComposing) return;
    const isRunning = this.machine.report().state === "running",
      figure = event.altKey && event.key.match(/^[1-6]$/)?.[0];
    // While a program runs, the user's own F1 to F6 are the machine's.
    const face = figure
      ? `F${figure}`
      : isRunning && FUNCTION_KEY.test(event.key)
        ? event.key
        : OWN_KEYS[event.key];
    const character = event.key.length === 1 ? event.key.toUpperCase() : null;
    if (isRunning && (face || character)) this.hold(face ?? character);
    else if (face === "MODE" && event.shiftKey) this.send("<RESERVE>");
    else if (face && !"◀▶".includes(face)) this.press(face);
    else if (character && this.modifiers.has("DEF")) this.press(character === " " ? "SPACE" : character);
    else return;
    event.preventDefault();
  }

  /** The machine types capitals unless SML is on. */
  capitalise({ data }) {
    if (!data || this.modifiers.has("SML")) return;
    const end = this.line.selectionStart,
      start = Math.max(0, end - data.length);
    const capitals = this.line.value.slice(start, end).replace(/[a-z]/g, (letter) => letter.toUpperCase());
    this.line.setRangeText(capitals, start, end, "end");
  }

  press(face) {
    const [isShifted, isDefined] = ["SHIFT", "DEF"].map((name) => this.modifiers.has(name));
    const above = KEYS[face]?.above,
      isLetter = /^[A-Z]$/.test(face),
      character = face === "SPACE" ? " " : face;
    const cursor = this.line.selectionStart,
      left = Math.max(0, cursor - 1);
    const actions = {
      ENTER: () => this.send(this.line.value),
      CL: () => this.send("<CL>"),
      MODE: () => this.send(isShifted ? "<RESERVE>" : "<MODE>"),
      BREAK: () => this.machine.pressBreak(),
      "↑": () => this.recall(-1),
      RCL: () => this.machine.type("<RCL>"),
      "↓": () => this.recall(1),
      "◀": () => this.line.setRangeText("", left, isShifted ? cursor : left, "start"),
      "▶": () => this.line.setSelectionRange(cursor + 1, cursor + 1),
      "⇕": () => this.send("<SELECT>"),
    };
    for (const name of ["SHIFT", "DEF", "SML"]) {
      this.set(name, name === face ? !this.modifiers.has(name) : name === "SML" && this.modifiers.has(name));
    }
    if (isDefined && isLetter && above) this.insert(`${above} `);
    else if (isDefined && /^[A-Z =]$/.test(character) && this.mode === "RUN") {
      this.send(`${this.line.value}<DEF>${character}`);
    } else if (isShifted && above?.length === 1) this.insert(above);
    else if (FUNCTION_KEY.test(face)) this.pressFunctionKey(face, above);
    else if (face in actions) actions[face]();
    else if (character.length === 1) {
      this.insert(isShifted === this.modifiers.has("SML") ? character : character.toLowerCase());
    }
    this.display.draw();
  }

  /** It types its sign if it has no text, inside a string, and within the text that RESERVE mode is given. */
  pressFunctionKey(face, sign) {
    const { has_text: hasText = [], wants_string: wantsString } = this.machine.report(),
      typed = this.line.value;
    const isInString = typed && (wantsString || typed.split('"').length % 2 === 0 || typed.includes("REM"));
    if (this.mode === "RESERVE" ? typed : isInString || !hasText[face[1] - 1]) return this.insert(sign);
    this.send(`${typed}<${face}>`);
    if (this.mode === "RESERVE") this.chosen = `<${face}>`;
  }

  set(modifier, isOn) {
    this.modifiers[isOn ? "add" : "delete"](modifier);
    this.display.light(modifier === "SML" ? "SMALL" : modifier, isOn);
    $("keys").querySelector(`[data-key="${modifier}"]`).setAttribute("aria-pressed", isOn);
  }

  /** What is half typed belongs to the prompt that it was typed at, and must not join the next answer. */
  dropDraft() {
    this.line.value = this.chosen = "";
    for (const modifier of ["SHIFT", "DEF"]) this.set(modifier, false);
    this.display.draw();
  }

  insert(text) {
    const { value, maxLength, selectionStart, selectionEnd } = this.line;
    if (value.length + text.length <= maxLength)
      this.line.setRangeText(text, selectionStart, selectionEnd, "end");
  }

  recall(direction) {
    this.recalled = Math.max(0, Math.min(this.recalled + direction, this.history.length));
    this.line.value = this.history[this.recalled] ?? "";
  }

  /** In RESERVE mode, what is typed after a function key becomes that key's text. */
  send(line) {
    const isTyped = line && line === this.line.value;
    if (isTyped && line !== this.history.at(-1)) this.history.push(line);
    const isForKey = isTyped && this.mode === "RESERVE" && !this.machine.report().entry.prompt.length;
    this.machine.type(isForKey ? this.chosen + line : line);
    Object.assign(this, { recalled: this.history.length, chosen: "" });
    this.line.value = "";
  }
}
