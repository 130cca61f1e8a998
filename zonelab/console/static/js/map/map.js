// The map panel: its layers, its controls and its key.

import { h, set, svg, write } from "../dom.js";
import { MODES, button, modeIcon, panel, picker } from "../widgets.js";
import { Camera } from "./camera.js";
import { ground } from "./ground.js";
import { radioLayer } from "./radios.js";
import { siteLayer } from "./sites.js";

const SNAP = 14;

/** With `onSite` and `onRadio`, sites can be chosen and radios dragged. */
export function mapPanel(lab, { onSite, onRadio } = {}) {
  const { layout } = lab;
  const camera = new Camera(layout.sites);
  const backdrop = ground(layout, camera);
  const sites = siteLayer(layout, camera, onSite);
  const radios = radioLayer(layout, camera, { onSelect: onRadio, onDrop: onRadio && move });
  const caption = h(".map-caption", { hidden: true });
  const surface = h(".surface", backdrop.element, svg("svg.markers", sites.element, radios.element));
  const selected = { site: null, radio: null, talkgroup: null };
  let system = null;
  let pending = 0;

  function move(radio, [x, y]) {
    const away = (site) => Math.hypot(...camera.pixel(camera.places.get(site.name)).map((value, axis) => value - [x, y][axis]));
    const near = layout.sites.find((site) => away(site) < (site.position ? SNAP : site.range_km * camera.scale));
    lab.link.act("move", near ? { radio, near: near.name } : { radio, position: camera.degrees([x, y]) });
  }

  function allowedSites() {
    const group = selected.talkgroup;
    set(caption, { hidden: !group });
    if (!group) return null;
    const extra = system.access[group.id];
    const names = group.sites && extra !== null ? [...group.sites, ...(extra ?? [])] : layout.site.keys();
    const allowed = new Set(names);
    const profile = extra === undefined ? group.profile : `${group.profile}, with temporary access`;
    write(caption, `${group.name} · ${profile} · ${allowed.size} of ${layout.sites.length} sites`);
    return allowed;
  }

  function draw() {
    if (!system || !camera.width) return;
    const allowed = allowedSites();
    backdrop.sites(system.sites, allowed);
    sites.update(system, allowed, selected.site);
    radios.update(system.radios, selected.radio);
  }

  function replace() {
    cancelAnimationFrame(pending);
    pending = requestAnimationFrame(() => {
      set(surface, { "data-detail": camera.detail });
      backdrop.place();
      draw();
    });
  }

  function select(kind, value) {
    selected[kind] = value;
    draw();
  }

  function control(label, name, change) {
    return set(button(label, () => (change(), replace())), { "aria-label": name, title: name });
  }

  camera.attach(surface, replace, lab.signal);
  lab.on("places", ({ places }) => backdrop.crowd(places));
  lab.on("frame", (frame) => {
    system = frame.system ?? system;
    draw();
  });

  const groups = [["", "Site access of…"], ...layout.talkgroups.map((group) => [group.id, group.name])];
  const element = panel(
    "map",
    "Coverage",
    [
      h(".key", Object.entries(MODES).map(([mode, { name }]) => h("span", modeIcon(mode), name))),
      picker("Talkgroup whose sites to show", groups, (id) => select("talkgroup", layout.talkgroup.get(Number(id)))),
    ],
    surface,
    caption,
    onRadio && h(".map-hint.hint", "Click a site. Drag a radio."),
    h(".zoom", control("+", "Zoom in", () => camera.zoom(1.6)), control("−", "Zoom out", () => camera.zoom(1 / 1.6)), control("⌂", "Show all", () => camera.fit())),
  );
  return { element, select };
}
