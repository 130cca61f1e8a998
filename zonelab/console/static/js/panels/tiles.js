// A console's talkgroup tiles, and the keys that work on those that are selected.

import { h, list, set, show, write } from "../dom.js";
import { holdToTalk } from "../ptt.js";
import { button, panel } from "../widgets.js";

const STATES = { idle: "Quiet", receive: "Receiving", transmit: "Transmitting", queued: "Busy: queued", dead: "No connection" };

/** `space` says whether the space bar is the console's just now. */
export function tilePanel(lab, unit, space) {
  const { layout } = lab;
  const act = (action, keys) => lab.link.act(action, { console: unit, ...keys });
  const nameOf = (tile) => tile.channel ?? layout.talkgroupName(tile.talkgroup);
  const grid = h(".tiles");
  const selected = new Set();
  let desk = null;

  const chosen = () => desk?.tiles.filter((tile) => selected.has(tile.key)) ?? [];
  const talkgroupsOf = (tiles) => tiles.map((tile) => tile.talkgroup).filter(Boolean);

  function keyFor(element, tiles, takesSpace) {
    const press = () => act("console_ptt", { talkgroups: talkgroupsOf(tiles()), channel: tiles().find((tile) => tile.channel)?.channel });
    holdToTalk(lab, element, { press, release: () => act("console_release"), space: takesSpace });
    return element;
  }

  function create(tile) {
    const choose = () => (selected.delete(tile.key) || selected.add(tile.key), draw());
    return h(
      ".tile",
      set(button([h("i.tick"), h("b", nameOf(tile)), h("span.tags")], choose, "select"), { "aria-label": `Select ${nameOf(tile)}` }),
      h(".activity", h(".talker"), h("small.state")),
      h(".repeater"),
      keyFor(h("button.transmit", { type: "button", "aria-label": `Transmit on ${nameOf(tile)}` }, "Transmit"), () => [tile], () => false),
    );
  }

  function tags([patch, notice]) {
    return [
      patch && h("span.pill", { "data-level": "info" }, "Patched"),
      notice && h("span.pill", { "data-level": "warn", title: "Emergency traffic only" }, "Emg only"),
    ];
  }

  function repeaterSwitch([channel, on]) {
    const toggle = () => lab.link.act("switch_repeater", { channel, on: !on });
    return typeof on === "boolean" && set(button(`Repeater ${on ? "on" : "off"}`, toggle, "chip"), { "aria-pressed": on });
  }

  function update(element, tile) {
    const [select, activity, repeater] = element.children;
    const alarm = desk.emergencies.find(({ active, talkgroup }) => active && talkgroup === tile.talkgroup);
    const emergency = Boolean(tile.emergency || alarm);
    const talker = tile.talker ?? alarm?.radio ?? tile.last_talker;
    set(element, { "data-state": tile.state, "data-emergency": emergency });
    set(select, { "aria-pressed": selected.has(tile.key) });
    // The last talker stays, dimmed, as on a real console.
    if (talker) write(activity.firstChild, layout.unitName(talker));
    const where = tile.sites && (tile.sites.length > 2 ? `${tile.sites.length} sites` : tile.sites.join(", "));
    write(activity.lastChild, [emergency && "EMERGENCY", !(emergency && tile.state === "idle") && STATES[tile.state], tile.why ?? where].filter(Boolean).join(" · "));
    show(select.lastChild, [tile.patch, tile.notice], tags);
    show(repeater, [tile.channel, tile.repeater], repeaterSwitch);
  }

  function patchOrUnpatch() {
    const patches = new Set(chosen().map((tile) => tile.patch).filter(Boolean));
    if (patches.size) patches.forEach((talkgroup) => act("unpatch", { talkgroup }));
    else act("patch", { talkgroups: talkgroupsOf(chosen()) });
  }

  function declareOrLift() {
    const on = !chosen().some((tile) => tile.notice);
    for (const tile of chosen()) {
      if (tile.talkgroup && on !== Boolean(tile.notice)) act("emergency_traffic", { talkgroup: tile.talkgroup, on, marker: on && marker.checked });
    }
  }

  const wired = layout.unit.get(unit).kind === "wireline";
  const marker = h("input", { type: "checkbox", checked: wired });
  const patch = button("Patch", patchOrUnpatch);
  const notice = button("Emergency traffic only", declareOrLift);
  const general = keyFor(h("button.transmit.general", { type: "button" }, "Transmit on selected"), chosen, space);

  function draw() {
    const tiles = chosen();
    const patched = tiles.some((tile) => tile.patch);
    list(grid, desk.tiles, (tile) => tile.key, create, update);
    write(set(patch, { disabled: !desk.wireline || (!patched && talkgroupsOf(tiles).length < 2) }), patched ? "Unpatch" : "Patch");
    write(set(notice, { disabled: !talkgroupsOf(tiles).length }), tiles.some((tile) => tile.notice) ? "Lift emergency traffic" : "Emergency traffic only");
    set(general, { disabled: !tiles.length });
  }

  lab.on("frame", (frame) => {
    if (frame.desk?.console !== unit) return;
    if (!desk && frame.desk.tiles.length) selected.add(frame.desk.tiles[0].key);
    desk = frame.desk;
    draw();
  });
  const keys = h(".tile-keys", general, patch, notice, wired && h("label.check", marker, "with marker tone"));
  return panel("talkgroups", "Talkgroups", h("span.hint.keyboard", "The space bar transmits on those selected"), keys, grid);
}
