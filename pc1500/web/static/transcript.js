// What was typed and shown, with the cause of each error. The display holds only the last 26 characters.

import { $, make, withCaret } from "./dom.js";

const MOST_ROWS = 1000;

/** Rows are numbered from the machine's first. Any from `from` on are there again only if they are sent again. */
export function showTranscript({ transcript, transcript_from: from }) {
  const list = $("rows"),
    isFollowing = transcript.length > 0 && list.scrollHeight - list.scrollTop - list.clientHeight < 30;
  while (Number(list.lastChild?.dataset.number) >= from) list.lastChild.remove();
  list.append(
    ...transcript.map(([kind, text], at) =>
      make("li", { class: kind, "data-number": from + at }, ...withCaret(text)),
    ),
  );
  while (list.childNodes.length > MOST_ROWS) list.firstChild.remove();
  if (isFollowing || transcript.some(([kind]) => kind === "typed")) list.scrollTop = list.scrollHeight;
}
