// The row of headline figures.

import { h, set, write } from "../dom.js";
import { count } from "../widgets.js";

/** Each gives its value, a note, and a level if it needs attention. */
const FIGURES = {
  "Sites in wide area": ({ modes, sites }) => [modes.wide_area ?? 0, `of ${sites}`, modes.wide_area !== sites && "warn"],
  "Radios in service": ({ in_service, radios }) => [in_service, `of ${count(radios)}`],
  "Calls in progress": ({ calls, calls_per_hour }) => [calls, calls_per_hour ? `${count(Math.round(calls_per_hour))} an hour` : ""],
  "Channels busy": ({ busy, channels }) => [busy, `of ${count(channels)}`],
  "Calls queued": ({ queued, longest_wait }) => [queued, queued ? `longest ${longest_wait.toFixed(0)} s` : "", queued && "warn"],
  Emergencies: ({ emergencies }) => [emergencies, "", emergencies && "bad"],
};

export function figures(lab) {
  const tiles = Object.entries(FIGURES).map(([name, read]) => {
    const [value, note] = [h("b"), h("span")];
    const tile = h(".figure", h(".caption", name), h(".reading", value, note));
    lab.on("frame", ({ summary }) => {
      const [number, text, level] = read(summary);
      write(value, count(number));
      write(note, text);
      set(tile, { "data-level": level || null });
    });
    return tile;
  });
  return h(".figures", tiles);
}
