// The fleetmap's own radios on the map. Those in one place are set out in rows, so that each can be seen.

import { list, set, svg, write } from "../dom.js";
import { drag } from "./camera.js";

const ROWS = {
  close: { across: 90, down: 17, below: 32 },
  named: { across: 10, down: 10, below: 22, most: 6 },
  far: { across: 5, down: 5, below: 11, most: 5 },
};
const MOST_ROWS = 4;

function activity(radio) {
  if (radio.emergency) return "emergency";
  if (radio.ptt === "talking" || radio.ptt === "queued") return radio.ptt;
  if (radio.hearing) return "hearing";
  return ["in_service", "failsoft", "conventional"].includes(radio.state) ? "idle" : "no-service";
}

export function radioLayer(layout, camera, { onDrop, onSelect }) {
  const element = svg("g");
  let dragged = null;

  function spread(radios) {
    const masts = new Set([...camera.places.values()].map((km) => String(camera.pixel(km))));
    const crowds = new Map();
    for (const radio of radios) {
      const km = radio.position ? camera.km(radio.position) : camera.places.get(radio.site);
      const key = km && String(camera.pixel(km));
      if (km) (crowds.get(key) ?? crowds.set(key, []).get(key)).push({ radio, at: camera.pixel(km) });
    }
    return [...crowds].flatMap(([key, crowd]) =>
      crowd.map(({ radio, at: [x, y] }, n) => {
        const { across, down, below, most } = ROWS[camera.detail];
        const columns = camera.close ? Math.min(crowd.length > 16 ? 4 : 2, Math.ceil(crowd.length / MOST_ROWS)) : Math.min(most, crowd.length);
        const indent = camera.close ? 10 : across / 2;
        const [left, top] = masts.has(key) ? [x + indent - (columns * across) / 2, y + below] : [x, y];
        return { radio, at: [left + (n % columns) * across, top + Math.floor(n / columns) * down] };
      }),
    );
  }

  function grab(down, marker, id) {
    down.stopPropagation();
    onSelect(id);
    dragged = marker;
    const follow = (dx, dy, event) => set(marker, { transform: `translate(${camera.pointer(event)})` });
    drag(down, follow, (up) => {
      dragged = null;
      if (up) onDrop(id, camera.pointer(up));
    });
  }

  function create({ radio }) {
    const marker = svg(
      "g.unit",
      { "data-radio": radio.radio, "data-movable": Boolean(onDrop) },
      [svg("title"), svg("circle.grip", { r: 9 }), svg("circle.dot", { r: 4 })],
      svg("text", { x: 11, y: 3.5 }, layout.unitName(radio.radio).slice(0, 11)),
    );
    return onDrop ? set(marker, { onpointerdown: (down) => grab(down, marker, radio.radio) }) : marker;
  }

  return {
    element,

    update(radios, selected) {
      list(element, spread(radios), ({ radio }) => radio.radio, create, (marker, { radio, at }) => {
        if (marker !== dragged) set(marker, { transform: `translate(${at})` });
        set(marker, { "data-activity": activity(radio), "data-selected": radio.radio === selected });
        write(marker.firstChild, `${layout.unitName(radio.radio)}: ${radio.display || "off"}, ${radio.site ?? "no site"}`);
      });
    },
  };
}
