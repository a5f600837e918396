// The two views at the right.

import { $, kept } from "./dom.js";

const NAMES = ["watch", "lesson"];

export function showTab(chosen) {
  for (const name of NAMES) {
    $(name).hidden = name !== chosen;
    $(`${name}-tab`).setAttribute("aria-selected", name === chosen);
    $(`${name}-tab`).tabIndex = name === chosen ? 0 : -1;
  }
  document.body.dataset.tab = chosen;
  kept.set("tab", chosen);
}

NAMES.forEach((name, index) => {
  $(`${name}-tab`).addEventListener("click", () => showTab(name));
  $(`${name}-tab`).addEventListener("keydown", ({ key }) => {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    showTab(NAMES[1 - index]);
    $(`${NAMES[1 - index]}-tab`).focus();
  });
});
showTab(kept.get("tab", "watch"));
