// The emergency alarms that have reached a console.

import { h, list, set, write } from "../dom.js";
import { button, minutes, panel } from "../widgets.js";

export function emergencyPanel(lab, unit) {
  const { layout } = lab;
  const rows = h("ol.rows", { "data-empty": "No emergency." });
  const element = panel("emergencies", "Emergencies", null, rows);

  function row({ radio }) {
    const key = (label, action, ...classes) => button(label, () => lab.link.act(action, { console: unit, radio }), ...classes);
    return h(
      "li",
      h(".what", h("b", layout.unitName(radio)), h("small")),
      key("Acknowledge", "acknowledge_emergency", "danger"),
      key("Reset", "reset_emergency"),
    );
  }

  lab.on("frame", ({ desk }) => {
    if (!desk) return;
    set(element, { "data-alarm": desk.emergencies.some((alarm) => !alarm.acknowledged_by) });
    list(rows, desk.emergencies, (alarm) => alarm.radio, row, (line, alarm) => {
      const facts = [`${layout.talkgroupName(alarm.talkgroup)} at ${alarm.site}`, minutes(alarm.age)];
      if (alarm.acknowledged_by) facts.push(`taken by ${alarm.acknowledged_by}`);
      if (!alarm.active) facts.push("cleared by the radio");
      write(line.querySelector("small"), facts.join(" · "));
      set(line.children[1], { hidden: Boolean(alarm.acknowledged_by) });
    });
  });
  return element;
}
