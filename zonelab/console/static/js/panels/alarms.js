// What is wrong just now, worst first.

import { h, list, set, write } from "../dom.js";
import { minutes, panel } from "../widgets.js";

export function alarmPanel(lab) {
  const rows = h("ol.rows", { "data-empty": "No alarms." });
  const total = h("span.pill");
  const row = (alarm) =>
    h(
      "li",
      h("span.priority", { "data-level": alarm.level }, alarm.tag),
      h(".what", h("b", alarm.title), h("small", alarm.detail)),
      h("span.age"),
    );

  lab.on("frame", ({ system }) => {
    if (!system) return;
    const { alarms } = system;
    write(set(total, { hidden: !alarms.length, "data-level": alarms[0]?.level }), `${alarms.length} open`);
    list(rows, alarms, ({ tag, title, detail }) => tag + title + detail, row, (element, { age }) => {
      write(element.lastChild, age === null ? "" : minutes(age));
    });
  });
  return panel("alarms", "Alarms", total, rows);
}
