// On a narrow screen the paper and the variables are often out of sight. A strip then says what is new there.

import { $, say } from "./dom.js";
import { showTab } from "./tabs.js";

const BEHIND_BARS = "-90px 0px"; // the display above and the buttons below cover so much of the window

/** Gives a function that shows words on the button, unless `place` can be seen. The button leads there. */
function announcer(button, place, reveal) {
  let isInSight = false;
  const observe = (entries) => {
    isInSight = entries.at(-1).isIntersecting;
    button.hidden ||= isInSight;
  };
  new IntersectionObserver(observe, { rootMargin: BEHIND_BARS }).observe(place);
  button.addEventListener("click", reveal);
  return (words) => {
    say(button, words);
    button.hidden = isInSight || !words;
  };
}

const ofPaper = announcer($("paper-news"), $("plotter"), () => $("printer").scrollIntoView({ block: "end" }));
const ofVariables = announcer($("variables-news"), $("values"), () => {
  showTab("watch");
  ($("variables").querySelector(".changed") ?? $("values")).scrollIntoView({ block: "center" });
});
let paperName;

export function showNews({ tape, variables }) {
  if (tape.name !== paperName) for (const announce of [ofPaper, ofVariables]) announce("");
  paperName = tape.name;
  const row = tape.rows.findLast((text) => text.trim());
  if (row || tape.paths.length) ofPaper(`Paper: ${row?.trim() ?? "new ink"}`);
  if (!variables) return;
  const changes = [...$("variables").querySelectorAll(".changed")].map(
    ({ cells: [name, value] }) => `${name.textContent}=${value.textContent}`,
  );
  if (changes.length) ofVariables(`Variables: ${changes.join(" ")}`);
}
