// The event feed. The lab does the filtering, so a rare event is found however busy the system is.

import { h, set, sight } from "../dom.js";
import { button, panel } from "../widgets.js";
import { askForLadder } from "./ladder.js";

const TOPICS = { calls: "Calls", busy: "Busy, denied", radios: "Radios", dispatch: "Dispatch", network: "Network" };
const MOST_LINES = 100;

export function feedLine(lab, line) {
  const ladder = line.call && button("Ladder", () => askForLadder(lab, { ...line.call, t: line.t }), "quiet");
  return h("li", { "data-level": line.level }, h("time", lab.layout.time(line.t)), h("span.text", line.text), ladder);
}

export function feedPanel(lab) {
  const topics = new Set(Object.keys(TOPICS).filter((topic) => topic !== "radios"));
  const lines = h("ol.lines", { "data-empty": "No event matches yet." });
  const search = h("input", { type: "search", placeholder: "Filter by any word", "aria-label": "Filter events", maxlength: 100, oninput: filter });
  const paused = h("span.hint", { hidden: true }, "Held while you point");
  let waiting = [];

  function filter() {
    lab.link.keep("filter", { topics: [...topics], text: search.value });
  }

  function chip([topic, name]) {
    const toggle = () => {
      if (!topics.delete(topic)) topics.add(topic);
      set(element, { "aria-pressed": topics.has(topic) });
      filter();
    };
    const element = set(button(name, toggle, "chip"), { "aria-pressed": topics.has(topic) });
    return element;
  }

  function flush() {
    lines.prepend(...waiting.reverse().map((line) => feedLine(lab, line)));
    waiting = [];
    while (lines.childElementCount > MOST_LINES) lines.lastChild.remove();
  }

  // Lines hold still under the pointer, so that one can be read and clicked.
  set(lines, {
    onpointerenter: (event) => (paused.hidden = event.pointerType !== "mouse"),
    onpointerleave: () => ((paused.hidden = true), flush()),
  });
  lab.on("lines", (message) => {
    if (message.afresh) lines.replaceChildren();
    waiting = [...(message.afresh ? [] : waiting), ...message.lines].slice(-MOST_LINES);
    if (paused.hidden || message.afresh) flush();
  });
  filter();
  const feed = panel("feed", "Events", [paused, search], h(".chips", Object.entries(TOPICS).map(chip)), lines);
  sight(lines, lab.signal);
  return feed;
}
