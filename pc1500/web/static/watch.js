// Variables, the FOR and GOSUB stack, and the memory bar.

import { $, figures, make, say, whenChanged } from "./dom.js";

const LARGEST_NAMED = 3;
const BLANK = ["0", '""'];

export class Watch {
  /** `onOpen` is called when an array is opened, so that its elements can be fetched. */
  constructor(onOpen) {
    Object.assign(this, { onOpen, opened: new Set(), values: new Map(), arrays: new Map(), names: {} });
    $("watch").addEventListener("shown", revealChange);
    this.parts = {
      variables: whenChanged((rows) => this.showVariables(rows)),
      stack: whenChanged(showStack),
      memory: whenChanged(showMemory),
    };
  }

  show(report) {
    if (report.seconds !== this.seconds && report.variables) {
      for (const row of $("variables").querySelectorAll(".changed")) row.classList.remove("changed");
    }
    this.seconds = report.seconds;
    for (const [name, draw] of Object.entries(this.parts)) if (report[name]) draw(report[name]);
    if (report.sent.action === "step") revealChange();
  }

  /** `names` says what each variable means. */
  explain(names = this.names) {
    this.names = names;
    for (const { dataset, cells } of $("variables").tBodies[0].rows)
      if (dataset.name in names) cells[1].dataset.meaning = names[dataset.name];
      else delete cells[1].dataset.meaning;
  }

  showVariables(variables) {
    const before = this.values,
      body = $("variables").tBodies[0],
      known = this.arrays;
    [this.values, this.arrays] = [new Map(), new Map()];
    const row = (name, value, bytes, kind) => {
      this.values.set(name, value);
      const isChanged = before.has(name) ? before.get(name) !== value : !kind && (bytes || !BLANK.includes(value));
      const cells = [make("th", { scope: "row" }, name), make("td", {}, value), make("td", {}, bytes ?? "")];
      return make("tr", { class: `${kind} ${isChanged ? "changed" : ""}`, "data-name": name }, ...cells);
    };
    const rows = variables.flatMap(({ name, value, bytes, shape, elements = [] }) => {
      if (!shape) return [row(name, value, bytes && figures(bytes), "")];
      const id = `${name}${shape}`,
        heading = known.get(id) ?? this.arrayRow(name, shape);
      this.arrays.set(id, heading);
      heading.lastChild.textContent = figures(bytes);
      return [heading, ...elements.map(([element, held]) => row(element, held, null, "element"))];
    });
    // An array's row stays in place, so that it can be clicked or focused while the program runs.
    const staying = new Set(rows);
    for (const old of [...body.children]) if (!staying.has(old)) old.remove();
    let next = body.firstChild;
    for (const node of rows) {
      if (node === next) next = node.nextSibling;
      else body.insertBefore(node, next);
    }
    this.explain();
  }

  arrayRow(name, shape) {
    const count = shape.split(",").reduce((product, bound) => product * (Number(bound) + 1), 1);
    const button = make("button", { "aria-expanded": String(this.opened.has(name)) }, `${name}${shape})`);
    button.addEventListener("click", () => {
      if (!this.opened.delete(name)) this.opened.add(name);
      button.setAttribute("aria-expanded", this.opened.has(name));
      this.onOpen();
    });
    const size = make("td", { class: "aside" }, `${figures(count)} element${count === 1 ? "" : "s"}`);
    return make("tr", { "data-name": name }, make("th", { scope: "row" }, button), size, make("td"));
  }
}

/** Not on a narrow screen, where the whole page would jump. */
function revealChange() {
  if (matchMedia("(min-width: 860px)").matches)
    $("variables").querySelector(".changed")?.scrollIntoView({ block: "nearest" });
}

function showStack({ loops, calls, used, size }) {
  const item = (code, words) =>
    make("li", {}, make("code", {}, code), make("span", { class: "aside" }, words));
  const items = [
    ...loops.map(({ name, value, limit, step, line }) =>
      item(`FOR ${name}=${value} TO ${limit}${step === "1" ? "" : ` STEP ${step}`}`, `in line ${line}`),
    ),
    ...calls.map((line) => item("GOSUB", `from line ${line}`)),
  ];
  $("stack").replaceChildren(
    ...(items.length ? items : [make("li", { class: "aside" }, "No loop or call is open.")]),
  );
  say($("stack-use"), `${used} of ${size} bytes`);
}

/** As in the machine, the program grows from the left and the variables from the right. */
function showMemory({ size, reserved, program, free, variables, refused }) {
  const part = (kind, name, bytes) => {
    const node = make("i", { class: kind, title: `${name}: ${figures(bytes)} bytes` }, make("b", {}, name));
    node.style.width = `${(100 * bytes) / size}%`;
    return node;
  };
  const bar = [
    part("reserved", "reserved", reserved),
    part("program", "program", program),
    part("free", "free", free),
  ];
  bar.push(...variables.map(([name, bytes]) => part(name.endsWith(")") ? "array" : "single", name, bytes)));
  const sum = (isArray) =>
    variables.reduce((total, [name, bytes]) => (name.endsWith(")") === isArray ? total + bytes : total), 0);
  const legend = [
    ["reserved", "reserved", reserved],
    ["program", "program", program],
    ["free", "free", free],
    ["array", "arrays", sum(true)],
    ["single", "variables", sum(false)],
  ];
  const wanted = [];
  let words = "";
  if (refused) {
    // Under the free space and to the same scale, so that the two can be compared.
    const taken = refused.bytes > size - reserved - program ? 0 : reserved + program;
    wanted.push(part("refused", refused.name, refused.bytes));
    wanted[0].style.marginLeft = `${(100 * taken) / size}%`;
    legend.push(["refused", `no room for ${refused.name}`, refused.bytes]);
    const largest = variables.toSorted((a, b) => b[1] - a[1]).slice(0, LARGEST_NAMED);
    words =
      `ERROR 10: ${refused.name} needs ${figures(refused.bytes)} bytes and ${figures(free)} are free, ` +
      `${figures(refused.bytes - free)} too few.` +
      (largest.length
        ? ` Largest so far: ${largest.map(([name, bytes]) => `${name} ${figures(bytes)}`).join(", ")}.`
        : "");
  }
  $("memory-bar").replaceChildren(...bar);
  $("memory-wanted").replaceChildren(...wanted);
  $("memory-bar").setAttribute("aria-label", `${figures(free)} of ${figures(size)} bytes are free`);
  $("legend").replaceChildren(
    ...legend.map(([kind, name, bytes]) =>
      make("li", {}, make("i", { class: kind }), `${name} `, make("b", {}, figures(bytes))),
    ),
  );
  say($("memory-size"), `${figures(size)} bytes`);
  say($("shortage"), words);
}
