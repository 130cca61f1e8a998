// The events of the radio or console on show, newest first.

import { h } from "../dom.js";
import { panel } from "../widgets.js";
import { feedLine } from "./feed.js";

const MOST_LINES = 60;

export function logPanel(lab, title) {
  const lines = h("ol.lines", { "data-empty": "Nothing yet." });
  lab.on("lines", (message) => {
    if (message.afresh) lines.replaceChildren();
    lines.prepend(...message.lines.toReversed().map((line) => feedLine(lab, line)));
    while (lines.childElementCount > MOST_LINES) lines.lastChild.remove();
  });
  return panel("log", title, null, lines);
}
