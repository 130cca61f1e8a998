// The grid of sites by channels.

import { h, list, set, show, sight, write } from "../dom.js";
import { modeIcon, panel } from "../widgets.js";
import { askForLadder } from "./ladder.js";

const ROOMY = { across: 8, rows: 4 }; // the most that are shown with their names
const USES = {
  control: ["Control", "C"],
  spare: ["Spare control", "c"],
  idle: ["Idle", ""],
  call: ["Call", "▶"],
  hang: ["Hang time", "·"],
  data: ["Data", "D"],
  repeater: ["Repeater", "R"],
  failed: ["Failed", "✕"],
  off: ["Off", ""],
};

/** `sitesOf` picks the sites to show from a frame. */
export function channelPanel(lab, title, sitesOf, alone = false) {
  const { layout } = lab;
  const widest = Math.max(...layout.sites.map((site) => site.channels.length));
  const across = Math.min(widest, alone ? 4 : ROOMY.across);
  const roomy = alone || layout.sites.length * Math.ceil(widest / across) <= ROOMY.rows;
  const grid = h(".channel-grid", { "data-roomy": roomy, "data-alone": alone, "data-empty": "No site." });
  const search = h("input", { type: "search", placeholder: "Find a site", "aria-label": "Find a site" });
  const channels = new WeakMap();
  const latest = new WeakMap();
  grid.style.setProperty("--channels", across);

  function cell() {
    const open = ({ currentTarget }) => channels.get(currentTarget).talker && askForLadder(lab, channels.get(currentTarget));
    return h(".channel", { onclick: open }, roomy && [h("b"), h("span"), h("small")]);
  }

  function updateCell(element, channel) {
    const [use, letter] = USES[channel.use] ?? [channel.use, "?"];
    const called = channel.talkgroup ? layout.talkgroupName(channel.talkgroup) : use;
    const talker = channel.use === "hang" ? "hang time" : channel.talker ? layout.unitName(channel.talker) : "";
    channels.set(element, channel);
    set(element, {
      "data-use": channel.use,
      "data-talker": Boolean(channel.talker),
      "data-emergency": Boolean(channel.emergency),
      title: `${channel.frequency} MHz: ${called} ${talker}`,
    });
    if (roomy) [called, talker, channel.frequency.toFixed(4)].forEach((text, n) => write(element.children[n], text));
    else write(element, channel.emergency ? "!" : letter);
  }

  function updateRow(row, site) {
    latest.set(row, site);
    if (row.hasAttribute("data-unseen")) return;
    const [name, cells] = row.children;
    show(name, site.mode, (mode) => [modeIcon(mode), h("span", { title: site.name }, site.name)]);
    list(cells, site.channels, (channel) => channel.frequency, cell, updateCell);
  }

  lab.on("frame", (frame) => {
    const wanted = search.value.trim().toLowerCase();
    const sites = sitesOf(frame)?.filter((site) => site.name.toLowerCase().includes(wanted));
    if (sites) list(grid, sites, (site) => site.name, () => h(".site-row", h(".site-name"), h(".cells")), updateRow);
  });

  const key = ["control", "call", "hang", "failed"].map((use) => h("span", h(".channel", { "data-use": use }, USES[use][1]), USES[use][0]));
  const element = panel("channels", title, roomy ? h("span.hint", "Click a call for its messages") : [h(".key", key), search], grid);
  sight(grid, lab.signal, (row) => updateRow(row, latest.get(row)));
  return element;
}
