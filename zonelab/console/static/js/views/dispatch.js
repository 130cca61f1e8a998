// The dispatcher's console, with the backup radio that stands on its desk.

import { h, set, show, write } from "../dom.js";
import { emergencyPanel } from "../panels/emergencies.js";
import { handset } from "../panels/handset.js";
import { logPanel } from "../panels/log.js";
import { pagingPanel } from "../panels/paging.js";
import { statusPanel } from "../panels/statuses.js";
import { tilePanel } from "../panels/tiles.js";
import { unitPicker } from "../panels/units.js";
import { sound } from "../tones.js";
import { button } from "../widgets.js";

export function dispatchView(lab) {
  const { unit, chooser, missing } = unitPicker(lab, "dispatch", lab.layout.consoles);
  lab.look(unit);
  if (missing) return missing;
  const { backup, name, kind } = lab.layout.unit.get(unit);
  const message = h(".what", { role: "status" });
  const spare = h(".backup", { hidden: true }, backup && handset(lab, backup, () => !spare.hidden));
  const toggle = button("Use the backup radio", () => pickUp(spare.hidden));
  const banner = h(".banner", message, chooser, backup && toggle);

  function pickUp(wanted) {
    spare.hidden = !wanted;
    write(toggle, wanted ? "Put the backup radio down" : "Use the backup radio");
    if (wanted) spare.scrollIntoView({ block: "nearest" });
  }

  lab.on("desk_tone", ({ tone }) => sound(tone));
  lab.on("frame", ({ desk }) => {
    if (!desk) return;
    const level = desk.trouble?.level;
    const none = level === "bad" && !backup && " The fleetmap gives this console no backup radio.";
    set(banner, { "data-level": level });
    toggle.classList.toggle("primary", level === "bad" && spare.hidden);
    show(message, desk.trouble, (trouble) =>
      trouble ? [h("b", trouble.title), h("small", trouble.advice, none)] : [h("b", name), h("small", `A ${kind} console, in service.`)],
    );
  });
  return [
    banner,
    h(".column.wide", tilePanel(lab, unit, () => spare.hidden), h(".pair", pagingPanel(lab, unit), statusPanel(lab, unit))),
    h(".column", spare, emergencyPanel(lab, unit), logPanel(lab, "Activity")),
  ];
}
