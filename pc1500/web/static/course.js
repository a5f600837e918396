// The course: its lessons and exercises, in the Course tab. Python reads them from their Markdown.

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
  if (/^https?:\/\//.test(target)) return make("a", { href: target, target: "_blank", rel: "noreferrer" }, ...children);
  const index = lessons.findIndex(({ file }) => file === target);
  if (index >= 0) return button(make("span", {}, ...children), () => show(index), { class: "link" });
  const page = target.match(/^\.\.(\/[\w-]+\.md)/);
  return make("span", {}, ...children, make("small", {}, page ? ` (docs${page[1]} in the manual)` : ` (${target})`));
}

function load(program, machine) {
  shortcut.hidden = true;
  return useProgram(program, { machine });
}

/** On a narrow screen the editor is out of sight while one reads. */
async function edit(program, machine) {
  await load(program, machine);
  $("program").scrollIntoView({ block: "nearest" });
}

function loadButtons(program, machine) {
  const run = async () => {
    await load(program, machine);
    await start("run");
    $("line").focus({ preventScroll: true });
  };
  return bar(button("Load and run", run, { class: "primary" }), button("Load", () => edit(program, machine)));
}

/** Text, with buttons under each program in it. */
function prose(nodes, machine) {
  const withButtons = (node) => (node.matches("pre.basic") ? [node, loadButtons(node.textContent, machine)] : [node]);
  return nodes.map(build).flatMap(withButtons);
}

function exerciseCard(exercise) {
  const { name, title, machine, task, starter, explanation, answer } = exercise;
  const verdict = make("div", { class: "verdict", role: "status" });
  const card = make("section", { class: "exercise", "aria-label": title, "data-solved": isSolved(exercise) });

  async function begin(program) {
    verdict.replaceChildren();
    await edit(program, machine);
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
    chooser.options[index].textContent = exercises.length && exercises.every(isSolved) ? `${title} ✓` : title;
  });
}

function draw(index) {
  const { title, text, exercises, listing, machine } = lessons[index],
    next = lessons[index + 1];
  chooser.selectedIndex = index;
  shortcut.hidden = true;
  article.replaceChildren(
    make("h2", { tabindex: -1 }, title),
    listing && loadButtons(listing, machine),
    ...prose(text, machine),
    ...exercises.flatMap((exercise) => [exerciseCard(exercise), ...prose(exercise.after, machine)]),
  );
  if (next && !article.lastChild.querySelector?.(".link"))
    article.append(bar(button("Next lesson", () => show(index + 1))));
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

/** For a link. False if no lesson's file has this stem. */
export function openLesson(stem) {
  const index = lessons.findIndex(({ file }) => file.replace(/\.[^.]*$/, "") === stem);
  if (index < 0) return false;
  showTab("course");
  show(index);
  return true;
}

chooser.append(...lessons.map(() => make("option")));
$("transport").append(shortcut);
$("course").append(bar(chooser, tally), article);
const last = kept.get("course-lesson", null);
draw(Math.max(lessons.findIndex(({ file }) => file === last), 0));
