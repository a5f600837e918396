// The course: its lessons and exercises, in the Course tab. Python reads them from docs/lessons.

import { ask } from "./api.js";
import { editor, start, useProgram } from "./app.js";
import { $, make } from "./dom.js";
import { kept } from "./kept.js";
import { showTab } from "./tabs.js";

const { lessons } = await ask("course");

const chooser = make("select", { "aria-label": "Lesson", change: () => show(chooser.selectedIndex) });
const tally = make("span", { class: "aside" });
const article = make("article");
// Beside Run, for when the exercise is out of sight: behind another tab, or far down a phone's screen.
const shortcut = make("button", { hidden: true, "aria-label": "Check exercise" }, "Check");

const button = (label, click, attributes) => make("button", { click, ...attributes }, label);
const bar = (...children) => make("div", { class: "bar" }, ...children);
const isSolved = ({ name }) => kept.get(`course-solved-${name}`, false);

/** A node is text, or [tag, attributes, ...children]. */
function build(node) {
  if (typeof node === "string") return node;
  const [tag, attributes, ...rest] = node,
    children = rest.map(build);
  if (tag === "a") return link(attributes.href, children);
  return make(tag, tag === "pre" ? { ...attributes, tabindex: 0 } : attributes, ...children);
}

/** The rest of the manual is not in the page, so a link to it only names its file. */
function link(target, children) {
  const index = lessons.findIndex(({ file }) => file === target);
  if (index >= 0) return button(make("span", {}, ...children), () => show(index), { class: "link" });
  const file = target.replace("..", "docs").replace(/#.*/, "");
  return make("span", {}, ...children, make("small", {}, ` (${file} in the manual)`));
}

function load(program, memory = "8K") {
  shortcut.hidden = true;
  return useProgram(program, { machine: { memory } });
}

/** On a narrow screen the editor is out of sight while one reads. */
async function edit(program, memory) {
  await load(program, memory);
  $("program").scrollIntoView({ block: "nearest" });
}

function withButtons(node) {
  if (!node.matches("pre.basic")) return [node];
  const run = async () => {
    await load(node.textContent);
    await start("run");
    $("line").focus({ preventScroll: true });
  };
  const loadOnly = () => edit(node.textContent);
  return [node, bar(button("Load and run", run, { class: "primary" }), button("Load", loadOnly))];
}

function exerciseCard(exercise) {
  const { name, title, memory, task, starter, explanation, answer } = exercise;
  const verdict = make("div", { class: "verdict", role: "status" });
  const card = make("section", { class: "exercise", "aria-label": title, "data-solved": isSolved(exercise) });

  async function begin(program) {
    verdict.replaceChildren();
    await edit(program, memory);
    Object.assign(shortcut, { hidden: false, title, onclick: check });
  }

  async function check() {
    showTab("course");
    verdict.replaceChildren(make("p", {}, "Checking…"));
    try {
      const { is_right, words, detail } = await ask("course/check", { exercise: name, source: editor.text });
      verdict.replaceChildren(
        make("div", { class: is_right ? "right" : "wrong" }, words, detail ? make("pre", {}, detail) : null),
      );
      if (is_right) kept.set(`course-solved-${name}`, true);
    } catch (error) {
      verdict.replaceChildren(make("div", { class: "wrong" }, error.message));
    }
    card.toggleAttribute("data-solved", isSolved(exercise));
    verdict.scrollIntoView({ block: "nearest" });
    showProgress();
  }

  card.append(
    make("h4", {}, title),
    ...task.map(build),
    bar(
      button("Start", () => begin(starter), { title: "Put the starting program into the editor" }),
      button("Check", check, { class: "primary", title: "Check the program that is in the editor" }),
    ),
    verdict,
    make(
      "details",
      {},
      make("summary", {}, "Show the answer"),
      ...explanation.map(build),
      bar(button("Load the answer", () => begin(answer))),
    ),
  );
  return card;
}

function showProgress() {
  const all = lessons.flatMap(({ exercises }) => exercises);
  tally.textContent = `${all.filter(isSolved).length} of ${all.length} solved`;
  lessons.forEach(({ title, exercises }, index) => {
    chooser.options[index].textContent = exercises.every(isSolved) ? `${title} ✓` : title;
  });
}

function draw(index) {
  const { title, text, exercises } = lessons[index],
    next = lessons[index + 1];
  chooser.selectedIndex = index;
  shortcut.hidden = true;
  article.replaceChildren(
    make("h2", { tabindex: -1 }, title),
    ...text.map(build).flatMap(withButtons),
    ...exercises.map(exerciseCard),
    next ? bar(button("Next lesson", () => show(index + 1))) : make("p", {}, "That is the end of the course."),
  );
  showProgress();
}

function show(index) {
  const isChoosing = document.activeElement === chooser;
  kept.set("course-lesson", lessons[index].file);
  draw(index);
  $("course").scrollTop = 0;
  chooser.scrollIntoView({ block: "nearest" });
  if (!isChoosing) article.firstChild.focus({ preventScroll: true });
}

chooser.append(...lessons.map(() => make("option")));
$("transport").append(shortcut);
$("course").append(bar(chooser, tally), article);
const last = kept.get("course-lesson", null);
draw(Math.max(lessons.findIndex(({ file }) => file === last), 0));
