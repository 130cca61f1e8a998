// Each unit's status, and a call alert to any radio.

import { h, list, set, write } from "../dom.js";
import { button, panel, picker, spoken } from "../widgets.js";

const STATUSES = ["available", "dispatched", "in_service", "en_route", "on_scene", "out_of_service"];

export function statusPanel(lab, unit) {
  const { layout, link } = lab;
  const rows = h("ol.rows", { "data-empty": "No unit has given a status." });
  const choices = STATUSES.map((status) => [status, spoken(status)]);
  const radio = picker("Radio", layout.radios.map(({ id, name }) => [id, name]));
  const status = picker("Status to log", choices);
  const act = (action, keys) => link.act(action, { radio: Number(radio.value), ...keys });

  function row(each) {
    const change = picker(`Status of ${layout.unitName(each.radio)}`, choices, (to) => link.act("set_status", { radio: each.radio, status: to }));
    return h("li", h(".what", h("b", layout.unitName(each.radio)), h("small")), change);
  }

  lab.on("frame", ({ desk }) => {
    if (!desk) return;
    list(rows, desk.units, (each) => each.radio, row, (line, each) => {
      write(line.querySelector("small"), [each.time, each.incident && `incident ${each.incident}`].filter(Boolean).join(" · "));
      if (line.dataset.status !== each.status) line.lastChild.value = each.status;
      set(line, { "data-status": each.status });
    });
  });
  const log = button("Log", () => act("set_status", { status: status.value }));
  const alert = layout.unit.get(unit).kind === "wireline" && button("Call alert", () => act("console_alert", { console: unit }));
  return panel("statuses", "Unit status", null, layout.radios.length > 0 && h(".form", h(".controls", radio, status, log, alert)), rows);
}
