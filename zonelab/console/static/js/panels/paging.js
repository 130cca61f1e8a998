// Paging departments, and the incidents that are open.

import { fill, h, list, show, write } from "../dom.js";
import { button, field, minutes, panel, picker, spoken } from "../widgets.js";

const named = (...values) => values.map((value) => [value, value === "ems" ? "EMS" : spoken(value)]);

function pageForm(lab, unit) {
  const { layout, link } = lab;
  const boxes = h(".controls");
  const department = picker("Department", layout.departments.map(({ name }) => [name, name]), offer);
  const call = picker("Kind of call", named("fire", "ems"));
  const response = picker("Response", named("normal", "full", "water_rescue"));
  const ticked = (kind) => [...boxes.querySelectorAll(`[name=${kind}]:checked`)].map((box) => box.value);

  function offer() {
    const { stations, units } = layout.departments.find(({ name }) => name === department.value);
    const box = (name, value, text) => h("label.check", h("input", { type: "checkbox", name, value, checked: name === "station" }), text);
    fill(boxes, stations.map((name) => box("station", name, `Station ${name}`)), units.map((id) => box("unit", id, layout.unitName(id))));
  }

  function page() {
    const keys = { department: department.value, call: call.value, response: response.value };
    link.act("page", { console: unit, ...keys, stations: ticked("station"), units: ticked("unit").map(Number) });
  }

  offer();
  return h(".form", h(".controls", department, call, response, button("Page", page, "primary")), field("Send", boxes));
}

export function pagingPanel(lab, unit) {
  const { layout, link } = lab;
  const rows = h("ol.rows", { "data-empty": "No open incident." });

  function keys({ name: incident, pages, channels }) {
    const tactical = pages.map(({ department }) => layout.departments.find(({ name }) => name === department)).find((each) => each?.tactical);
    const waiting = pages.find((page) => !page.acknowledged);
    return [
      waiting && button("Answered", () => link.act("acknowledge_page", { incident, department: waiting.department })),
      tactical && !channels.length && button("Tactical", () => link.act("assign_tactical", { incident, department: tactical.name })),
      button("Close", () => link.act("close_incident", { incident })),
    ];
  }

  lab.on("frame", ({ desk }) => {
    if (!desk) return;
    list(rows, desk.incidents, ({ name }) => name, () => h("li", h(".what", h("b"), h("small")), h(".controls")), (row, { age, ...incident }) => {
      const pages = incident.pages.map((page) => `${page.department}: ${page.acknowledged ? "answered" : "no answer yet"}`);
      write(row.querySelector("b"), `Incident ${incident.name} · ${minutes(age)}`);
      write(row.querySelector("small"), [...pages, ...incident.channels].join(" · "));
      show(row.lastChild, incident, keys);
    });
  });
  const none = h("p.hint", "This fleetmap has no department to page. They go under dispatch.departments.");
  return panel("paging", "Paging", null, layout.departments.length ? [pageForm(lab, unit), rows] : h(".form", none));
}
