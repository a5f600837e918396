// The user's copy of the 1984 listing, and a switch for each of its errata.

import { ask } from "./api.js";
import { $, make, say } from "./dom.js";
import { kept, ofTab } from "./kept.js";

const HELP = {
  absent:
    "The listing is its author's, so it does not come with pc1500. Open your copy of the paper's text to run it.",
  mended: "This copy has been mended already. Open the paper's text to switch errata off.",
  scanned: "The scan misread these places. Switch one off, and the survey runs again with that fault in it.",
};

export class Errata {
  constructor(errata, original, onSwitch) {
    Object.assign(this, { errata, onSwitch });
    $("all-errata").addEventListener("click", () => this.switchOff([]));
    $("no-errata").addEventListener("click", () => this.switchOff(this.original.needed));
    this.use(ofTab.get("original") ?? original ?? kept.get("original"), kept.get("errata-off", []));
    if (this.original) $("which").value = "original";
  }

  use(original, off = []) {
    Object.assign(this, { original, off: new Set(off.filter((index) => original?.needed.includes(index))) });
    kept.set("errata-off", off);
    const needed = original?.needed ?? [];
    $("which").options[1].disabled = !original;
    $("all-errata").hidden = $("no-errata").hidden = !needed.length;
    say($("errata-help"), HELP[!original ? "absent" : needed.length ? "scanned" : "mended"]);
    $("errata-list").replaceChildren(...needed.map((index) => this.item(index)));
    this.update();
  }

  item(index) {
    const { line, scanned, restored, evidence } = this.errata[index];
    const change = ({ target }) =>
      this.switchOff(
        target.checked ? [...this.off].filter((other) => other !== index) : [...this.off, index],
      );
    const code = make("code", {}, `${line}  `, make("del", {}, scanned), " → ", make("ins", {}, restored));
    const box = make("input", { type: "checkbox", value: index, change });
    return make("li", {}, make("label", {}, box, code, make("span", { class: "aside" }, evidence)));
  }

  switchOff(off) {
    this.off = new Set(off);
    kept.set("errata-off", off);
    this.update();
    this.onSwitch();
  }

  update() {
    const { original, off } = this,
      count = original?.needed.length;
    for (const box of $("errata-list").querySelectorAll("input")) box.checked = !off.has(Number(box.value));
    say(
      $("errata-count"),
      !original ? "not opened" : count ? `${count - off.size} of ${count} on` : original.name,
    );
  }

  faultyLines() {
    return [...this.off].map((index) => this.errata[index].line).map((line) => [line, line]);
  }

  /** The listing, with the errata that are on. */
  async source() {
    const errata = this.original.needed.filter((index) => !this.off.has(index));
    return (await ask("restore", { copy: this.original.copy, errata })).source;
  }
}
