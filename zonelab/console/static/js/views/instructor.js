// The instructor's panel.

import { h, set, write } from "../dom.js";
import { mapPanel } from "../map/map.js";
import { alarmPanel } from "../panels/alarms.js";
import { radioFaults, siteFaults, zoneFaults } from "../panels/faults.js";
import { exercisePanel, invitations } from "../panels/teaching.js";
import { button, count, field, panel } from "../widgets.js";

const TALK_TIME = 4;
const MOST_CALLS_A_CHANNEL = 600; // an hour: enough to swamp any site

/** The scale is a square, to be fine at the low end. */
function trafficSlider({ layout, link, on }) {
  const most = MOST_CALLS_A_CHANNEL * Math.min(200, layout.sites.reduce((sum, site) => sum + site.channels.length, 0));
  const rate = () => 50 * Math.round((most * (slider.value / 100) ** 2) / 50);
  const reading = h("output");
  const label = (calls) => write(reading, `${count(Math.round(calls))} calls/h`);
  let sliding = false;
  const slider = h("input", { type: "range", max: 100, "aria-label": "Random calls an hour" });
  set(slider, {
    oninput: () => ((sliding = true), label(rate())),
    onchange: () => ((sliding = false), link.act("traffic", { calls_per_hour: rate(), talk_time: TALK_TIME })),
  });
  on("frame", ({ summary }) => {
    if (sliding) return;
    label(summary.calls_per_hour);
    if (document.activeElement !== slider) slider.value = 100 * Math.sqrt(summary.calls_per_hour / most);
  });
  return [slider, reading];
}

export function instructorView(lab) {
  lab.look();
  const choose = (kind, controls) => (value) => {
    controls().choice.value = value;
    map.select(kind, value);
  };
  const [onSite, onRadio] = [choose("site", () => site), choose("radio", () => radio)];
  const map = mapPanel(lab, { onSite, onRadio });
  const [site, radio] = [siteFaults(lab, onSite), radioFaults(lab, onRadio)];
  const links = invitations(lab);
  const reset = button("Reset the lab", () => lab.link.send("reset"), "danger");
  onSite(lab.layout.sites[0].name);
  return [
    h(".column.wide", map.element, exercisePanel(lab)),
    h(
      ".column",
      panel("padded", "Lab", reset, links && field("Trainees", links), field("Traffic", trafficSlider(lab)), zoneFaults(lab)),
      site.element,
      radio.element,
      alarmPanel(lab),
    ),
  ];
}
