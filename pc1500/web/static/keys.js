// The machine's keys, on the screen and on the user's own keyboard.

/** A row of keys: `shifted|face`, and `*n` for one that is n half-keys wide. */
const LETTERS = [
  'DEF*3 ! " # $ % & SHIFT*5',
  "INPUT|Q PRINT|W USING|E GOTO|R GOSUB|T RETURN|Y CSAVE|U CLOAD|I MERGE|O LIST|P",
  "A S D F G H J K L ¥|⇕",
  "Z X C V B N M <|( >|) RCL",
  "SML*3 ^|SPACE*8 π|↓ √|↑ ENTER*5",
];
const FIGURES = ["BREAK*10", "7 8 9 ?|/ CL", "4 5 6 :|* MODE", "1 2 3 ,|- DEL|◀", "0 . @|= ;|+ ▶"];

/** What INKEY$ gives for the keys that are not characters. The six symbols are the function keys. */
export const CODES = {
  SHIFT: 1,
  SML: 2,
  "◀": 8,
  "⇕": 9,
  "↓": 10,
  "↑": 11,
  "▶": 12,
  ENTER: 13,
  CL: 24,
  RCL: 25,
  DEF: 27,
  MODE: 31,
  SPACE: 32,
  "!": 17,
  '"': 18,
  "#": 19,
  $: 20,
  "%": 21,
  "&": 22,
};

/** The user's keys that stand for one of the machine's. */
export const OWN_KEYS = {
  Enter: "ENTER",
  ArrowUp: "↑",
  ArrowDown: "↓",
  ArrowLeft: "◀",
  ArrowRight: "▶",
  F2: "DEF",
  F4: "MODE",
};

export const SPOKEN = { "◀": "left", "▶": "right", "↑": "up", "↓": "down", "⇕": "reserve group" };

const parse = (row) =>
  row.split(" ").map((word) => {
    const [, above, face, width] = word.match(/^(?:(.+)\|)?(.+?)(?:\*(\d+))?$/);
    return { above, face, width: Number(width ?? 2) };
  });

export const ROWS = LETTERS.map((row, index) => [...parse(row), ...parse(FIGURES[index])]);
export const KEYS = Object.fromEntries(ROWS.flat().map((key) => [key.face, key]));
