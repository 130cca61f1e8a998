// The instructor's switches: for the zone, for one site, and for one radio.

import { h, list, set, show } from "../dom.js";
import { MODES, button, field, modeIcon, panel, picker, spoken } from "../widgets.js";

const BY = "instructor";
const SITE_ALARMS = { power: "Mains lost", generator: "Generator", hvac: "HVAC", interference: "Interference", coverage: "Coverage" };
const DRIVE_KMH = 3600; // a kilometre a second, so that a class sees the whole journey

/** A button that shows whether something is broken, and breaks or repairs it. */
function faultSwitch(lab, label, isBroken, change) {
  const element = button(label, () => change(element.getAttribute("aria-pressed") !== "true"), "fault");
  lab.on("frame", ({ system }) => system && set(element, { "aria-pressed": Boolean(isBroken(system)) }));
  return element;
}

export function zoneFaults(lab) {
  const { layout, link } = lab;
  const controller = faultSwitch(lab, "Controller down", (system) => !system.controller.up, (on) => link.act(on ? "fail_controller" : "restore_controller"));
  const drill = faultSwitch(lab, "Failsoft drill", (system) => system.drill, (on) => link.act(on ? "start_drill" : "end_drill", { by: BY }));
  const desk = picker("Console", layout.consoles.map(({ id, name }) => [id, name]));
  const isDown = (system) => system.consoles?.some(({ id, working }) => id === Number(desk.value) && !working);
  const down = faultSwitch(lab, "Console down", isDown, (on) => link.act(on ? "fail_console" : "restore_console", { console: Number(desk.value) }));
  return [field("Zone", controller, drill), layout.consoles.length > 0 && field("Console", desk, down)];
}

export function siteFaults(lab, onChosen) {
  const { layout, link } = lab;
  const choice = picker("Site", layout.sites.map(({ name }) => [name, name]), onChosen);
  const act = (action, keys) => link.act(action, { site: choice.value, ...keys });
  const here = (system) => system.sites.find(({ name }) => name === choice.value);
  const fault = (label, isBroken, change) => faultSwitch(lab, label, (system) => isBroken(here(system), system), change);
  const [mode, channels] = [h("span.mode-now"), h(".controls")];

  function channelSwitch({ frequency }) {
    const change = () => act(element.getAttribute("aria-pressed") === "true" ? "restore_channel" : "fail_channel", { frequency });
    const element = button(frequency.toFixed(4), change, "fault", "frequency");
    return element;
  }

  lab.on("frame", ({ system }) => {
    if (!system) return;
    show(mode, here(system).mode, (now) => [modeIcon(now), MODES[now].name]);
    list(channels, here(system).channels, ({ frequency }) => frequency, channelSwitch, (element, { use }) =>
      set(element, { "aria-pressed": use === "failed", "data-use": use, title: spoken(use) }),
    );
  });
  const alarms = Object.entries(SITE_ALARMS).map(([kind, label]) =>
    fault(label, ({ name }, system) => system.site_alarms.some((alarm) => alarm.site === name && alarm.kind === kind), (on) => act("alarm", { kind, on })),
  );
  const element = panel(
    "padded.site-faults",
    "Site",
    [mode, choice],
    field(
      "Break",
      fault("Link cut", (site) => site.link_cut, (on) => act(on ? "cut_link" : "restore_link")),
      fault("Failsoft", (site) => site.mode === "failsoft", (on) => act(on ? "failsoft" : "restore_site")),
      fault("Off the air", (site) => site.mode === "off", (on) => act(on ? "fail_site" : "restore_site")),
      fault("30% loss", (site) => site.impaired, (on) => act("impair", { loss: on ? 0.3 : 0 })),
    ),
    field("Channels", channels),
    field("Alarms", alarms),
    field("Traffic", button("Surge for a minute", () => link.act("traffic", { name: "surge", sites: [choice.value], calls_per_hour: 1200 * layout.site.get(choice.value).channels.length, for: 60 }))),
  );
  return { element, choice };
}

export function radioFaults(lab, onChosen) {
  const { layout, link } = lab;
  const choice = picker("Radio", layout.radios.map(({ id, name }) => [id, name]), (id) => onChosen(Number(id)));
  const act = (action, keys) => link.act(action, { radio: Number(choice.value), ...keys });
  const here = (system) => system.radios.find(({ radio }) => radio === Number(choice.value));
  const fault = (label, isBroken, change) => faultSwitch(lab, label, (system) => here(system) && isBroken(here(system)), change);
  const destination = picker("Destination", layout.sites.map(({ name }) => [name, name]));
  const now = h("span.hint");
  lab.on("frame", ({ system }) => system && show(now, here(system) && [here(system).display, here(system).site], (facts) => facts?.filter(Boolean).join(" at ")));
  const element = panel(
    "padded.radio-faults",
    "Radio",
    [now, choice],
    field(
      "Break",
      fault("Off", (radio) => radio.state === "off", (on) => act(on ? "power_off" : "power_on")),
      fault("Low battery", (radio) => radio.low_battery, (on) => act("low_battery", { on })),
      fault("Inhibited", (radio) => radio.inhibited, (on) => act(on ? "inhibit" : "uninhibit", { by: BY })),
      fault("Emergency", (radio) => radio.emergency, (on) => act(on ? "emergency" : "clear_emergency")),
    ),
    field("Move", destination, button("Drive", () => act("move", { route: [destination.value], speed_kmh: DRIVE_KMH })), button("Jump", () => act("move", { near: destination.value }))),
    field("Talk", button("For 5 s", () => act("ptt", { for: 5 })), button("For 30 s", () => act("ptt", { for: 30 })), button("Stop", () => act("release_ptt"))),
  );
  return { element: layout.radios.length > 0 && element, choice };
}
