// A portable radio: its display, selectors, buttons and PTT.

import { h, set, write } from "../dom.js";
import { holdToTalk } from "../ptt.js";
import { TONES, audible, release, sound } from "../tones.js";
import { button, spoken } from "../widgets.js";

const TONE_SHOWN = 5000;
const FLAGS = { scanning: "SCAN", site_lock: "LOCK", secure: "SEC", low_battery: "LOW BATT" };
const WARNINGS = ["failsoft", "out_of_range", "refused"];

function activity(radio, layout) {
  if (radio.state === "off") return ["off", ""];
  if (radio.ptt === "talking") return ["transmit", "Transmitting"];
  if (radio.ptt === "queued") return ["warn", "Busy: in the queue"];
  if (radio.ptt) return ["idle", "Requesting…"];
  if (radio.hearing) return ["receive", `◀ ${layout.unitName(radio.hearing)}`];
  if (radio.paged_by) return ["warn", `Page from ${layout.unitName(radio.paged_by)}`];
  if (["searching", "holding_off", "registering"].includes(radio.state)) return ["idle", "Finding service…"];
  return ["idle", ""];
}

function backlight(radio) {
  if (radio.state === "off" || radio.inhibited) return "off";
  if (radio.emergency) return "bad";
  return WARNINGS.includes(radio.state) || radio.display === "SITE TRUNKING" ? "warn" : "normal";
}

/** `space` says whether the space bar is this radio's PTT just now. */
export function handset(lab, id, space) {
  const { layout } = lab;
  const act = (action, keys) => lab.link.act(action, { radio: id, ...keys });
  const bars = h(".bars", { role: "img" }, [1, 2, 3, 4].map(() => h("i")));
  const [site, flags, place, text, doing] = [h("span.site-now"), h("span.flags"), h(".place"), h(".display"), h(".doing")];
  const around = h(".around", h("span"), h("span"));
  const screen = h(".screen", { role: "status" }, h(".top", bars, site, flags), place, text, doing, around);
  const [led, heard, why] = [h("i.led"), h(".tone"), h(".why")];
  let radio = null;
  let zones = [];
  let wanted = null; // where the selector has been turned to, until the radio shows it
  let toneTimer = 0;

  function position() {
    if (wanted && performance.now() < wanted.until) return wanted.at;
    const here = (channel) => (radio.channel ? channel.channel === radio.channel : channel.talkgroup === radio.talkgroup);
    const holding = zones.filter((zone) => zone.channels.some(here));
    const zone = holding.find(({ name }) => name === (radio.zone ?? zones[wanted?.at[0]]?.name)) ?? holding[0];
    return zone ? [zones.indexOf(zone), zone.channels.findIndex(here)] : [0, -1];
  }

  function turn(zoneStep, channelStep) {
    if (!radio || !zones.length) return;
    const wrap = (n, length) => (n + length) % length;
    let [z, c] = position();
    z = wrap(z + zoneStep, zones.length);
    c = zoneStep ? 0 : wrap(Math.max(c + channelStep, -1), zones[z].channels.length);
    wanted = { at: [z, c], until: performance.now() + 1000 };
    const { talkgroup, channel } = zones[z].channels[c];
    act("select", zones[z].programmed ? { zone: zones[z].name, channel: c + 1 } : talkgroup ? { talkgroup } : { channel });
  }

  function rocker(name, step) {
    const key = (label, way, word) => set(button(label, () => step(way)), { "aria-label": `${word} ${name.toLowerCase()}` });
    return h(".rocker", key("‹", -1, "Previous"), h("span", name), key("›", 1, "Next"));
  }

  const soft = (label, name) => button(label, () => act("press", { button: name }));
  const toggles = { scanning: soft("Scan", "scan"), site_lock: soft("Site lock", "site_lock"), secure: soft("Secure", "secure") };
  const power = button("Power", () => act(radio?.state === "off" ? "power_on" : "power_off"), "power");
  const emergency = button("Emergency", () => act(radio?.emergency ? "clear_emergency" : "emergency"), "emergency");
  const ptt = h("button.ptt", { type: "button" }, h("b", "PTT"), h("span", "Hold to talk", h("span.keyboard", ", or hold the space bar")));
  const key = holdToTalk(lab, ptt, { space, press: () => act("ptt"), release: () => (release(), act("release_ptt")) });

  lab.on("tone", ({ radio: to, tone }) => {
    if (to !== id) return;
    sound(tone, key.held);
    const meaning = audible() ? TONES[tone].says : "Touch the page to turn sound on";
    write(set(heard, { "data-tone": tone }), `♪ ${spoken(tone)} · ${meaning}`);
    clearTimeout(toneTimer);
    toneTimer = setTimeout(() => write(set(heard, { "data-tone": null }), ""), TONE_SHOWN);
  });
  lab.on("zones", (message) => message.radio === id && (zones = message.zones));
  lab.on("frame", (frame) => {
    if (frame.radio?.radio !== id) return;
    radio = frame.radio;
    const [state, words] = activity(radio, layout);
    const [z, c] = position();
    const selected = radio.channel ?? layout.talkgroupName(radio.talkgroup);
    set(screen, { "data-light": backlight(radio) });
    set(bars, { "data-bars": radio.bars, "aria-label": `Signal: ${radio.bars} of 4 bars`, title: radio.dbm && `${radio.dbm} dBm` });
    write(site, radio.site ?? "");
    write(flags, Object.keys(FLAGS).filter((flag) => radio[flag]).map((flag) => FLAGS[flag]).join(" "));
    write(place, [c >= 0 && `${zones[z].name} · CH ${c + 1}`, radio.display !== selected && selected].filter(Boolean).join(" · "));
    const beside = (step) => zones[z]?.channels.at((c + step) % zones[z].channels.length);
    const label = (channel) => channel.channel ?? layout.talkgroupName(channel.talkgroup);
    write(around.firstChild, c < 0 ? "" : `‹ ${label(beside(-1))}`);
    write(around.lastChild, beside(1) ? `${label(beside(1))} ›` : "");
    write(text, radio.display);
    write(doing, words);
    write(why, radio.why);
    for (const element of [led, ptt]) set(element, { "data-state": state });
    for (const [flag, element] of Object.entries(toggles)) set(element, { "aria-pressed": radio[flag] });
    write(set(emergency, { "aria-pressed": radio.emergency }), radio.emergency ? "Clear emergency" : "Emergency");
    set(power, { "aria-pressed": radio.state !== "off" });
  });

  return h(
    "section.handset",
    { "aria-label": `Radio ${layout.unitName(id)}` },
    h(".crown", power, h(".plate", led, h("b", layout.unitName(id))), emergency),
    screen,
    h(".explanation", { "aria-live": "polite" }, heard, why),
    h(".rockers", rocker("Zone", (way) => turn(way, 0)), rocker("Channel", (way) => turn(0, way))),
    h(".soft-keys", Object.values(toggles), soft("Reset", "reset"), soft("Aux", "aux")),
    ptt,
  );
}
