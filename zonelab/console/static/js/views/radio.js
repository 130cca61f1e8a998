// The trainee's radio, with its log and a guide to its tones.

import { h } from "../dom.js";
import { channelPanel } from "../panels/channels.js";
import { handset } from "../panels/handset.js";
import { logPanel } from "../panels/log.js";
import { unitPicker } from "../panels/units.js";
import { TONES, sound } from "../tones.js";
import { button, field, panel, picker, spoken } from "../widgets.js";

function signalling(lab, radio) {
  const { layout, link } = lab;
  const others = layout.radios.filter(({ id }) => id !== radio).map(({ id, name }) => [id, name]);
  const target = picker("Radio to page", others);
  const statuses = layout.statuses.map(([status, name]) => button(spoken(name), () => link.act("send_status", { radio, status })));
  const page = button("Page", () => link.act("call_alert", { radio, target: Number(target.value) }));
  return panel("padded", "Signalling", null, field("Status", statuses), others.length > 0 && field("Call alert", target, page));
}

function toneGuide() {
  const rows = Object.entries(TONES)
    .filter(([, tone]) => !tone.dispatch)
    .map(([name, { says }]) => h("li", button(`♪ ${spoken(name)}`, () => sound(name)), h("span", says)));
  return panel("padded.tone-guide", "Tones", h("span.hint", "Press one to hear it"), h("ul", rows));
}

export function radioView(lab) {
  const { unit, chooser, missing } = unitPicker(lab, "radio", lab.layout.radios);
  lab.look(unit);
  if (missing) return missing;
  return [
    h(".column.held", chooser, handset(lab, unit)),
    h(".column", channelPanel(lab, "Your site", ({ radio }) => radio?.sites, true), logPanel(lab, "What happened, and why")),
    h(".column", signalling(lab, unit), toneGuide()),
  ];
}
