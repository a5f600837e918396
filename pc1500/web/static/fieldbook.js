// The lesson's field book: four settings, and a row for each station.

import { upload } from "./api.js";
import { $, chooseFile, make, say } from "./dom.js";
import { kept } from "./kept.js";

const SETTINGS = ["date", "scale, mGal/div", "first base, mGal", "last base, mGal"];
const COLUMNS = ["station", "y", "x", "height", "time", "reading"];
const FEWEST_ROWS = 3;
const NARROWEST = 5; // characters, for a column's heading
const PREPARED =
  "This site has no NumPy, so the port's values for these field books were worked out when it was built. " +
  "For any other book, use pc1500 serve.";
const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);

/** Both programs have their density and radius built in, so the heading must not claim the book's. */
function qualified(setting) {
  const [name, value] = setting.split(" = "),
    builtIn = { density: 2.67, terrain_radius: 20000 }[name];
  return builtIn && builtIn !== Number(value) ? `the tapes take ${name} ${builtIn}, not its ${value}` : setting;
}

export class FieldBook {
  /** `prepared` is a static site's own books, each as its name and its cells. */
  constructor(table1, onChange, prepared) {
    Object.assign(this, { table1, onChange, prepared });
    if (prepared) this.offer(prepared);
    const headings = COLUMNS.map((name) => make("th", { scope: "col" }, make("span", {}, name)));
    $("stations").tHead.append(make("tr", {}, ...headings, make("td")));
    $("table-1").addEventListener("click", () => this.use(structuredClone(table1)));
    $("add-row").addEventListener("click", () => this.addRow());
    $("open-book").addEventListener("click", () =>
      chooseFile((file) =>
        upload("fieldbook", file).then(
          (cells) => this.use(cells),
          (refusal) => this.fault(refusal.message),
        ),
      ),
    );
    this.use(kept.get("book", structuredClone(table1)));
  }

  offer(books) {
    const change = ({ target }) => this.use(structuredClone(books[target.value][1]));
    const options = books.map(([name], value) => make("option", { value }, name));
    const edited = make("option", { value: -1, disabled: true }, "edited");
    this.menu = make("select", { id: "books", change }, ...options, edited);
    const label = make("label", {}, "This site's field books: ", this.menu);
    $("book").before(make("div", { id: "prepared" }, label, make("p", { class: "aside" }, PREPARED)));
    $("add-row").hidden = $("open-book").hidden = true;
  }

  use(cells) {
    this.cells = cells;
    this.fault("");
    const input = (values, index, label) => {
      const field = make("input", {
        value: values[index],
        "aria-label": label,
        autocomplete: "off",
        size: 1,
      });
      field.addEventListener("input", () => {
        values[index] = field.value;
        this.changed();
      });
      return field;
    };
    const row = (values, at) => {
      const label = `Remove row ${at + 1}`,
        isNeeded = cells.rows.length <= FEWEST_ROWS;
      const remove = make(
        "button",
        { "aria-label": label, title: label, disabled: isNeeded, click: () => this.remove(at) },
        "×",
      );
      const fields = COLUMNS.map((name, index) => input(values, index, `${name}, row ${at + 1}`));
      return make("tr", {}, ...[...fields, remove].map((field) => make("td", {}, field)));
    };
    $("settings").replaceChildren(
      ...SETTINGS.map((name, index) => make("label", {}, name, input(cells.settings, index))),
    );
    $("stations").tBodies[0].replaceChildren(...cells.rows.map(row));
    this.changed();
  }

  /** A copy of the last point, since the last row must stay the base. */
  addRow() {
    const { rows } = this.cells;
    rows.splice(-1, 0, [`${rows.at(-2)[0]}+`, ...rows.at(-2).slice(1)]);
    this.use(this.cells);
  }

  remove(row) {
    this.cells.rows.splice(row, 1);
    this.use(this.cells);
    $("add-row").focus();
  }

  changed() {
    kept.set("book", this.cells);
    const at = this.prepared?.findIndex(([, cells]) => isSame(cells, this.cells));
    if (this.menu) this.menu.value = at;
    const name = this.prepared?.[at]?.[0] ?? "your own";
    const own = [`${name}, ${this.cells.rows.length} rows`, ...(this.cells.more ?? []).map(qualified)].join("; ");
    say($("book-name"), isSame(this.cells, this.table1) ? "the paper's Table 1" : own);
    this.fault("");
    this.fitColumns();
    this.onChange();
  }

  fitColumns() {
    const { settings, rows } = this.cells;
    const longest = (values) => Math.max(NARROWEST, ...values.map((value) => String(value ?? "").length));
    const widths = COLUMNS.map((_, index) => longest(rows.map((row) => row[index])));
    $("settings").style.setProperty("--characters", longest(settings));
    for (const { cells } of $("stations").rows)
      widths.forEach((width, index) => cells[index].style.setProperty("--characters", width));
  }

  /** The refusal stands under the row at fault, or else above the rows. */
  fault(words, row) {
    const [body] = $("stations").tBodies,
      refusal = $("book-fault");
    $("settings").after(refusal);
    body.querySelector(".refusal")?.remove();
    say(refusal, row ? `Row ${row}: ${words}` : words);
    [...body.rows].forEach((node, index) => node.classList.toggle("fault", index + 1 === row));
    body.querySelector(".fault")?.after(make("tr", { class: "refusal" }, make("td", {}, refusal)));
    if (!words) return;
    $("book").open = true;
    refusal.scrollIntoView({ block: "center" });
  }
}
