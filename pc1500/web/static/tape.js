// The paper, which grows upward out of the plotter. Units are the motor's steps of 0.2 mm.

import { $, make } from "./dom.js";

const WIDTH = 248,
  LEADER = 40,
  TRAILER = 22;

export class Tape {
  constructor(pens) {
    this.pens = pens;
    for (const colour of pens) $("pens").appendChild(make("i")).style.background = colour;
  }

  /** Adds new ink, drawn out over `seconds` if the real pen would still be at it. */
  show({ name, top, bottom, paths, rows }, seconds) {
    if (name !== this.name) {
      $("ink").replaceChildren();
      $("tape-text").replaceChildren();
    } else if (!paths.length && !rows.length && top === this.top && bottom === this.bottom) return;
    const roll = $("roll"),
      isFollowing = roll.scrollHeight - roll.scrollTop - roll.clientHeight < 40;
    Object.assign(this, { name, top, bottom });
    $("paper").style.aspectRatio = `${WIDTH} / ${bottom - top + LEADER + TRAILER}`;
    $("ink").viewBox.baseVal.y = top - LEADER;
    $("tape-text").append(rows.map((row) => `${row}\n`).join(""));
    const drawn = paths.map(([colour, data]) => {
      const path = document.createElementNS($("ink").namespaceURI, "path");
      path.setAttribute("stroke", this.pens[colour]);
      path.setAttribute("d", data);
      return $("ink").appendChild(path);
    });
    if (seconds > 0.1 && drawn.length) drawSlowly(drawn, seconds);
    if (isFollowing) roll.scrollTop = roll.scrollHeight;
  }
}

function drawSlowly(paths, seconds) {
  const strokes = paths.map((path) => path.getAttribute("d").split(/(?=M)/));
  const total = strokes.flat().length,
    start = performance.now();
  const frame = () => {
    const share = (performance.now() - start) / 1000 / seconds;
    let left = Math.ceil(share * total);
    paths.forEach((path, index) => {
      path.setAttribute("d", strokes[index].slice(0, Math.max(0, left)).join(""));
      left -= strokes[index].length;
    });
    if (share < 1) requestAnimationFrame(frame);
  };
  frame();
}
