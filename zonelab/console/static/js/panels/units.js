// Which radio or console a view works: a trainee's own, or the instructor's choice.

import { h } from "../dom.js";
import { field, picker } from "../widgets.js";

const NOUNS = { radio: "radio", dispatch: "console" };

export function unitPicker(lab, view, units) {
  const noun = NOUNS[view];
  if (!units.length) {
    const advice = `Add one under “${noun}s” in the fleetmap, or start the lab with: zonelab up classroom`;
    return { unit: null, missing: h(".notice", h("h1", `This system lists no ${noun}`), h("p", advice)) };
  }
  if (lab.hello.unit) return { unit: lab.hello.unit };
  const unit = (units.find(({ id }) => id === lab.unit) ?? units[0]).id;
  const choice = picker(`The ${noun} to work`, units.map(({ id, name }) => [id, name]), (id) => (location.hash = `${view}/${id}`));
  choice.value = unit;
  return { unit, chooser: field(`Work ${noun}`, choice) };
}
