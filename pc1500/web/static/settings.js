// The choice of machine, and the switches at the top of the page.

import { $, say } from "./dom.js";
import { kept } from "./kept.js";

const USUAL = { model: "pc1500", memory: "8K", rom: "a03" };
const SPEEDS = ["real", "quick", "full"];
const PARTS = Object.keys(USUAL);
const menu = (part) => $(part === "memory" ? "module" : part);

export const machine = () => Object.fromEntries(PARTS.map((part) => [part, menu(part).value]));
/** The last choice made by hand. A link or an exercise brings a machine for its own program only. */
export const chosen = () => kept.get("machine", USUAL);
export const speed = () => SPEEDS.find((name) => $(`${name}-speed`).checked);
export const unusual = () =>
  Object.fromEntries(Object.entries(machine()).filter(([part, value]) => value !== USUAL[part]));

/** Any part that is not given, or not known, is the usual one. */
export function showMachine(wanted) {
  for (const part of PARTS) {
    menu(part).value = wanted[part];
    menu(part).value ||= USUAL[part];
  }
  if (($("rom").disabled = $("model").value === "pc1500a")) $("rom").value = "a04";
  const name = $("model").selectedOptions[0].text;
  say($("model-name"), name);
  say($("choose-machine"), `Machine: ${name}, ${$("module").value}, ${$("rom").value.toUpperCase()}…`);
}

export function restoreSettings(onAnotherMachine) {
  for (const part of PARTS)
    menu(part).addEventListener("change", () => {
      showMachine(machine());
      kept.set("machine", machine());
      onAnotherMachine();
    });
  for (const name of SPEEDS) {
    $(`${name}-speed`).checked ||= name === kept.get("speed", "quick");
    $(`${name}-speed`).addEventListener("change", () => kept.set("speed", name));
  }
  for (const box of [$("sound"), $("show-keys")]) {
    box.checked = kept.get(box.id, box.checked);
    box.addEventListener("change", () => kept.set(box.id, box.checked));
  }
}
