// Sites on the map, their links to the controller, and the calls between them.

import { list, set, show, svg, write } from "../dom.js";
import { MODES, modeShape } from "../widgets.js";

const MOST_LINKS_DRAWN = 6;
const MOST_CALLS_NAMED = 3;
const IN_USE = new Set(["call", "hang", "data"]);

export const inUse = (channel) => IN_USE.has(channel.use) || Boolean(channel.talker);

export function siteLayer(layout, camera, onSelect) {
  const at = (name) => camera.pixel(camera.places.get(name));
  const [links, arcs, markers] = [svg("g.links"), svg("g.arcs"), svg("g")];
  const controller = svg("g.controller", svg("rect", { x: -68, y: -12, width: 136, height: 24, rx: 5 }), svg("text", { y: 4 }));
  const linksDrawn = layout.sites.length <= MOST_LINKS_DRAWN;

  function marker({ name }) {
    const choose = { onclick: () => onSelect(name), onkeydown: (event) => event.key === "Enter" && onSelect(name) };
    return svg(
      "g.site",
      { "data-site": name, ...(onSelect && { ...choose, role: "button", tabindex: 0 }) },
      [svg("title"), svg("circle.glow", { r: 22 }), svg("circle.ring", { r: 17 }), svg("g.badge")],
      [svg("text.name", name), svg("text.note"), svg("g.calls")],
    );
  }

  function updateMarker(element, site, allowed, selected) {
    const [title, , , badge, , note, calls] = element.children;
    const busy = site.channels.filter(inUse);
    const barred = allowed && !allowed.has(site.name);
    set(element, {
      transform: `translate(${at(site.name)})`,
      "data-mode": site.mode,
      "data-call": busy.length > 0 && (busy.some((channel) => channel.emergency) ? "emergency" : "call"),
      "data-access": allowed && (barred ? "no" : "yes"),
      "data-selected": site.name === selected,
    });
    write(title, `${site.name}: ${MODES[site.mode].name}, ${site.radios} radios, ${busy.length} calls`);
    write(note, barred ? "Not in profile" : `${MODES[site.mode].name} · ${site.radios} radios`);
    show(badge, site.mode, modeShape);
    const named = camera.close ? busy.filter((channel) => channel.talkgroup).slice(0, MOST_CALLS_NAMED) : [];
    show(calls, named.map(({ talkgroup, emergency }) => [talkgroup, emergency]), (tags) => tags.map(callTag));
  }

  function callTag([talkgroup, emergency], row) {
    const name = layout.talkgroupName(talkgroup).slice(0, 18);
    const width = 16 + 7 * name.length;
    return svg(
      "g.call-tag",
      { transform: `translate(0 ${-64 - 20 * row})`, "data-emergency": Boolean(emergency) },
      svg("rect", { x: -width / 2, y: -9, width, height: 17, rx: 8.5 }),
      svg("text", { y: 3.5 }, name),
    );
  }

  /** Each site is joined to the nearest that is joined already, starting from the talker's. */
  function arc(call) {
    const [first, ...others] = call.sites.map(at);
    const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    const joined = [first];
    const bow = 0.03 * (call.call % 5) - 0.06;
    const hop = (to) => {
      const from = joined.reduce((best, each) => (apart(each, to) < apart(best, to) ? each : best));
      joined.push(to);
      return `M${from}Q${(from[0] + to[0]) / 2} ${(from[1] + to[1]) / 2 + bow * Math.abs(to[0] - from[0])} ${to}`;
    };
    return others.sort((a, b) => apart(a, first) - apart(b, first)).map(hop).join("");
  }

  function updateLinks({ sites, controller: { up, linked } }) {
    const [[left, right], [top]] = camera.bounds;
    const [x, y] = camera.pixel([(left + right) / 2, top]);
    const hub = [x, camera.moved ? y - 14 : Math.max(y - 34, 20)];
    set(controller, { transform: `translate(${hub})`, "data-up": up });
    write(controller.lastChild, up ? "ZONE CONTROLLER" : "CONTROLLER DOWN");
    list(links, sites, (site) => site.name, () => svg("path"), (path, site) => {
      const [siteX, siteY] = at(site.name);
      const turn = Math.sign(siteX - hub[0]) * Math.min(12, Math.abs(siteX - hub[0]));
      const d = `M${hub}H${siteX - turn}q${turn} 0 ${turn} 12V${siteY - (camera.close ? 52 : 34)}`;
      set(path, { d, "data-up": linked.includes(site.name) });
    });
  }

  return {
    element: svg("g", linksDrawn && [links, controller], arcs, markers),

    update(system, allowed, selected) {
      const inSight = system.sites.filter((site) => camera.sees(camera.places.get(site.name)));
      list(markers, inSight, (site) => site.name, marker, (element, site) => updateMarker(element, site, allowed, selected));
      list(arcs, system.controller.calls, (call) => call.call, () => svg("path"), (path, call) => set(path, { d: arc(call), "data-emergency": call.emergency }));
      if (linksDrawn) updateLinks(system);
    },
  };
}
