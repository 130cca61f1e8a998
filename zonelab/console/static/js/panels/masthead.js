// The bar across the top: the views, the system's health, and the clock.

import { h, set, write } from "../dom.js";

const TABS = { system: "System", radio: "Radio", dispatch: "Dispatch", instructor: "Instructor" };
const ROLES = { instructor: "Instructor", observer: "Watching only: join by a link to take part" };

function health({ controller, modes }) {
  const sites = (mode) => `${modes[mode]} ${modes[mode] === 1 ? "site" : "sites"}`;
  if (modes.failsoft) return ["bad", `${sites("failsoft")} in failsoft`];
  if (!controller) return ["bad", "Controller down"];
  if (modes.off) return ["bad", `${sites("off")} off the air`];
  if (modes.site_trunking) return ["warn", `${sites("site_trunking")} in site trunking`];
  return ["good", "All sites wide area"];
}

export function masthead({ layout, hello, on }) {
  const status = h("span.pill.health");
  const clock = h("time", { title: layout.time_zone });
  on("frame", ({ t, summary }) => {
    const [level, text] = health(summary);
    write(set(status, { "data-level": level }), text);
    write(clock, layout.time(t));
  });
  const tabs = Object.keys(TABS).filter((view) => hello.views.includes(view));
  return h(
    "header.masthead",
    h(".brand", h("img", { src: "console/icon.svg", alt: "" }), h("b", "zonelab"), h("span", layout.name)),
    h("nav", tabs.map((view) => h("a", { href: `#${view}` }, TABS[view]))),
    h(".status", status, h("span.role", ROLES[hello.role] ?? layout.unitName(hello.unit)), clock),
  );
}
