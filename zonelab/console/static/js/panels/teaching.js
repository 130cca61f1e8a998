// The instructor's list of exercises, and the links that trainees join by.

import { h, svg } from "../dom.js";
import { button, dialog, panel, picker } from "../widgets.js";

const QUIET_ZONE = 4;
const LOOPBACK = /^(localhost|127\..*|\[::1\])$/;

export function exercisePanel({ hello, layout, link }) {
  const rows = hello.exercises.map(({ title, description, cast, advice }) =>
    h(
      "li",
      h(".what", h("b", title), h("small", advice ?? `${description} For ${cast.map((unit) => layout.unitName(unit)).join(" and ")}.`)),
      !advice && button("Demo", () => link.send("start", { title, demonstration: true }), "quiet"),
      !advice && button("Start", () => link.send("start", { title })),
    ),
  );
  return panel("exercises", "Exercises", h("span.hint", "Starting one resets the lab"), h("ol.rows", rows));
}

function qrCode(rows) {
  const size = rows.length + 2 * QUIET_ZONE;
  const d = rows.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x + QUIET_ZONE} ${y + QUIET_ZONE}h1v1h-1z` : ""))).join("");
  return svg("svg.qr", { viewBox: `0 0 ${size} ${size}`, role: "img", "aria-label": "QR code of the link" }, svg("path", { d }));
}

export function invitations(lab) {
  const { layout, link, hello } = lab;
  const units = [...layout.radios, ...layout.consoles];
  const choice = picker("Trainee's radio or console", units.map(({ id, name }) => [id, name]));
  const ask = () => link.send("invite", { unit: Number(choice.value), base_url: new URL(".", location.href).href });

  function caution() {
    if (hello.open) return "This lab is for this computer only, and its HTTP API asks for no token. To share it, set ZONECTL_TOKEN and start it with --host.";
    return LOOPBACK.test(location.hostname) && "This link works only on this computer. Open this page by the computer's network address to make links for others.";
  }

  lab.on("invitation", ({ unit, link: address, code }) => {
    const text = h("input", { readonly: true, value: address, "aria-label": "Link", onfocus: () => text.select() });
    const open = h("a", { href: address, target: "_blank", rel: "noopener" }, "Open it in a new tab");
    dialog("invitation", `Join as ${layout.unitName(unit)}`, qrCode(code), text, open, h("p.hint", caution()));
  });
  return units.length > 0 && [choice, button("Show link", ask)];
}
