// The map's backdrop: grid, coverage and the crowd of simulated radios. It is a layer of its own, and is
// painted again only when it changes, so thousands of radios cost nothing from frame to frame.

import { fill, h, set, svg } from "../dom.js";

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((step) => step * power >= least);
}

export function ground(layout, camera) {
  const grid = svg("path.grid");
  const crowd = h("canvas.crowd");
  let places = [];
  const ruler = svg("g.ruler");
  const circles = new Map(
    layout.sites.map((site) => {
      const [cx, cy] = camera.places.get(site.name);
      return [site.name, svg("circle.coverage", { cx, cy, r: site.range_km })];
    }),
  );
  const world = svg("g", [...circles.values()]);

  function paintCrowd() {
    const ratio = devicePixelRatio;
    [crowd.width, crowd.height] = [camera.width * ratio, camera.height * ratio];
    const pen = crowd.getContext("2d");
    const size = ratio * Math.max(1.2, Math.min(3, (camera.spacing * camera.scale) / 60));
    pen.fillStyle = getComputedStyle(crowd).color;
    for (const [x, y] of places) pen.fillRect(ratio * (camera.x + x * camera.scale), ratio * (camera.y + y * camera.scale), size, size);
  }

  return {
    element: [svg("svg.ground", { "aria-hidden": true }, grid, world, ruler), crowd],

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
      paintCrowd();
    },

    sites(sites, allowed) {
      for (const { name, mode } of sites) {
        set(circles.get(name), { "data-mode": mode, "data-access": allowed && (allowed.has(name) ? "yes" : "no") });
      }
    },

    crowd(positions) {
      places = positions.map((position) => camera.km(position));
      paintCrowd();
    },
  };
}
