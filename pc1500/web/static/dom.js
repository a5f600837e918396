// Building the page. Text only ever enters it as text nodes, never as markup.

export const $ = (id) => document.getElementById(id);

export function make(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.filter((child) => child != null && child !== false));
  return node;
}

/** Unchanged text is left alone, or a screen reader would read it out again. */
export function say(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** An error's text. Its caret would be lost if the line wrapped, so those two rows scroll instead. */
export function withCaret(text) {
  const [, before, line, caret, after] = text.match(/^(.*?)\n([^\n]*)\n( *\^)(?:\n|$)(.*)/s) ?? [];
  if (!caret) return [text];
  const rows = make("code", { class: "pointed" }, `${line}\n${caret}`);
  requestAnimationFrame(() => {
    rows.scrollLeft = (rows.scrollWidth * caret.length) / line.length - rows.clientWidth * 0.7;
  });
  return [before, rows, after];
}

/** Unlike `disabled`, this lets a button keep the focus. */
export function allow(button, isAllowed) {
  button.setAttribute("aria-disabled", !isAllowed);
}

export function onPress(button, action) {
  button.addEventListener("click", () => button.getAttribute("aria-disabled") === "true" || action());
}

/** Wraps a drawing function so that it runs only when its data differs from the last. */
export function whenChanged(draw) {
  let last;
  return (data) => {
    const now = JSON.stringify(data);
    if (now !== last) draw(data);
    last = now;
  };
}

export const figures = (number) => number.toLocaleString("en");
export const when = (time) => new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

export function chooseFile(use) {
  const chooser = make("input", { type: "file", change: () => use(chooser.files[0]) });
  chooser.click();
}

export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** For what cannot be undone: the first press only asks. */
export function removeButton(label, remove) {
  const arm = (isArmed) => {
    button.classList.toggle("armed", isArmed);
    button.textContent = isArmed ? `${label} for good?` : label;
  };
  const button = make(
    "button",
    { click: () => (button.matches(".armed") ? remove() : arm(true)), blur: () => arm(false) },
    label,
  );
  return button;
}

/** Scrolls `view` alone, and not the page around it. A row that is in sight stays, unless it is to be at the top. */
export function scrollWithin(view, row, isAtTop = false) {
  const above = row.offsetTop - view.scrollTop;
  const isSeen = above >= 0 && above < view.clientHeight - 2 * row.offsetHeight;
  if (isAtTop || !isSeen) view.scrollTop = row.offsetTop - view.clientHeight * (isAtTop ? 0.15 : 0.35);
}
