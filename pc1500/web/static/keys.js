// The machine's keys, on the screen and on the user's own keyboard.

/** A row of keys: `shifted|face`, and `*n` for one that is n half-keys wide. */
const LETTERS = [
  'DEF*3 !|F1 "|F2 #|F3 $|F4 %|F5 &|F6 SHIFT*5',
  "INPUT|Q PRINT|W USING|E GOTO|R GOSUB|T RETURN|Y CSAVE|U CLOAD|I MERGE|O LIST|P",
  "A S D F G H J K L ¥|⇕",
  "Z X C V B N M <|( >|) RCL",
  "SML*3 ^|SPACE*8 π|↓ √|↑ ENTER*5",
];
const FIGURES = ["BREAK*10", "7 8 9 ?|/ CL", "4 5 6 :|* MODE", "1 2 3 ,|- DEL|◀", "0 . @|= ;|+ ▶"];

/** On a phone the figures lie under the letters, and BREAK joins the top row. */
const NARROW = [
  "DEF F1 F2 F3 F4 F5 F6 SHIFT*3 BREAK*3",
  ...LETTERS.slice(1),
  "1 2 3 4 5 6 7 8 9 0",
  ". = + - * / ◀ ▶ MODE CL",
];

/** What INKEY$ gives for the keys that are not characters. */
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
  F1: 17,
  F2: 18,
  F3: 19,
  F4: 20,
  F5: 21,
  F6: 22,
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

/** Each key's place in a grid of half-keys, as CSS writes it. A wide row has a gap after the letters. */
function places(rows, gap) {
  const place = (row, index) => {
    let column = 1;
    return row.map(({ face, width }) => {
      if (column === gap) column++;
      return [face, `${index + 1} / ${(column += width) - width} / auto / span ${width}`];
    });
  };
  return Object.fromEntries(rows.flatMap(place));
}

export const PLACES = { wide: places(ROWS, 21), narrow: places(NARROW.map(parse)) };
export const isFigure = (face) => FIGURES.flatMap(parse).some((key) => key.face === face);
