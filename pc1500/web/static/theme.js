// Light or dark: as the user has chosen, or else as the system is.

import { shared } from "./kept.js";

const system = matchMedia("(prefers-color-scheme: dark)"),
  box = document.getElementById("dark");

function show() {
  box.checked = shared.get("dark", system.matches);
  document.documentElement.classList.toggle("dark", box.checked);
}

box.addEventListener("change", () => {
  shared.set("dark", box.checked === system.matches ? null : box.checked);
  show();
});
system.addEventListener("change", show);
show();
