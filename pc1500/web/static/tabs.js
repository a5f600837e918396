// The views at the right.

import { $ } from "./dom.js";
import { kept } from "./kept.js";

const NAMES = [...document.querySelectorAll("[role=tabpanel]")].map(({ id }) => id);
const MOVES = { ArrowLeft: -1, ArrowRight: 1 };

/** The view is told so by a `shown` event. */
export function showTab(chosen) {
  for (const name of NAMES) {
    $(name).hidden = name !== chosen;
    $(`${name}-tab`).setAttribute("aria-selected", name === chosen);
    $(`${name}-tab`).tabIndex = name === chosen ? 0 : -1;
  }
  document.body.dataset.tab = chosen;
  kept.set("tab", chosen);
  $(chosen).dispatchEvent(new Event("shown"));
}

export function restoreTab() {
  showTab(NAMES.find((name) => name === kept.get("tab", "")) ?? NAMES[0]);
}

NAMES.forEach((name, index) => {
  $(`${name}-tab`).addEventListener("click", () => {
    showTab(name);
    $("tabs").scrollIntoView({ block: "nearest" });
  });
  $(`${name}-tab`).addEventListener("keydown", ({ key }) => {
    if (!(key in MOVES)) return;
    const next = NAMES.at((index + MOVES[key]) % NAMES.length);
    showTab(next);
    $(`${next}-tab`).focus();
  });
});
