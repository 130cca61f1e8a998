// The busy queue, in the order in which it will be served.

import { h, list, set, write } from "../dom.js";
import { panel } from "../widgets.js";
import { askForLadder } from "./ladder.js";

export function queuePanel(lab) {
  const { layout } = lab;
  const rows = h("ol.rows", { "data-empty": "No call is waiting for a channel." });
  const total = h("span.pill");

  function row(request) {
    const called = request.talkgroup ? layout.talkgroupName(request.talkgroup) : `${request.kind} call`;
    return h(
      "li.clickable",
      { onclick: () => askForLadder(lab, { talker: request.radio, talkgroup: request.talkgroup }) },
      h("span.priority", { title: "Priority: 1 is served first", "data-level": request.priority === 1 && "bad" }, `P${request.priority}`),
      h(".what", h("div", h("b", layout.unitName(request.radio)), " on ", called), h("small")),
      h("span.age"),
    );
  }

  lab.on("frame", ({ system, summary }) => {
    if (!system) return;
    write(set(total, { hidden: !summary.queued, "data-level": "warn" }), `${summary.queued} waiting`);
    list(rows, system.queue, (request) => `${request.radio} ${request.talkgroup} ${request.priority}`, row, (element, request) => {
      write(element.querySelector("small"), request.why);
      write(element.lastChild, `${request.wait.toFixed(1)} s`);
    });
  });
  return panel("queue", "Busy queue", total, rows);
}
