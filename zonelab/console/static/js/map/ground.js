// The map's backdrop: grid, coverage and the crowd of simulated radios. It is a layer of its own, and is
// painted again only when it changes, so thousands of radios cost nothing from frame to frame.

import { fill, set, svg } from "../dom.js";

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((step) => step * power >= least);
}

export function ground(layout, camera) {
  const grid = svg("path.grid");
  const crowd = svg("path.crowd");
  const ruler = svg("g.ruler");
  const circles = new Map(
    layout.sites.map((site) => {
      const [cx, cy] = camera.places.get(site.name);
      return [site.name, svg("circle.coverage", { cx, cy, r: site.range_km })];
    }),
  );
  const world = svg("g", [...circles.values()], crowd);

  return {
    element: svg("svg.ground", { "aria-hidden": true }, grid, world, ruler),

    place() {
      const { x, y, scale, width, height } = camera;
      const km = roundStep(44 / scale);
      const step = km * scale;
      const lines = [];
      for (let at = x % step; at < width; at += step) lines.push(`M${Math.round(at) + 0.5} 0V${height}`);
      for (let at = y % step; at < height; at += step) lines.push(`M0 ${Math.round(at) + 0.5}H${width}`);
      set(grid, { d: lines.join("") });
      set(world, { transform: `translate(${x} ${y}) scale(${scale})` });
      set(ruler, { transform: `translate(14.5 ${height - 14.5})` });
      fill(ruler, svg("path", { d: `M0-5V0H${step}V-5` }), svg("text", { x: step + 6 }, `${km} km`));
    },

    sites(sites, allowed) {
      for (const { name, mode } of sites) {
        set(circles.get(name), { "data-mode": mode, "data-access": allowed && (allowed.has(name) ? "yes" : "no") });
      }
    },

    crowd(places) {
      set(crowd, { d: places.map((place) => `M${camera.km(place).map((km) => km.toFixed(2))}h0`).join("") });
    },
  };
}
