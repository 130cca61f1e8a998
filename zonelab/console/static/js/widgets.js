// The parts that every view is made of.

import { h, svg } from "./dom.js";

export const MODES = {
  wide_area: { name: "Wide area", shape: "M0-9A9 9 0 110 9 9 9 0 110-9z", mark: "M-4 0l3 3 5-6" },
  site_trunking: { name: "Site trunking", shape: "M0-11L11 8.5H-11z", mark: "M-3-1H3M0-1V5.5" },
  failsoft: { name: "Failsoft", shape: "M0-11.5L11.5 0 0 11.5-11.5 0z", mark: "M3-4H-2V4.5M-2 0H2" },
  off: { name: "Off the air", shape: "M-8.5-8.5h17v17h-17z", mark: "M-4-4l8 8M4-4l-8 8" },
};

/** Each mode has a shape and a mark as well as a colour. */
export function modeShape(mode) {
  const { shape, mark } = MODES[mode];
  return svg("g.mode", { "data-mode": mode }, svg("path.shape", { d: shape }), svg("path.mark", { d: mark }));
}

export function modeIcon(mode) {
  return svg("svg.mode-icon", { viewBox: "-12 -12 24 24", role: "img", "aria-label": MODES[mode].name }, modeShape(mode));
}

export function panel(name, title, tools, ...body) {
  return h(
    `section.panel.${name}`,
    { "aria-label": title },
    h("header", h("h2", title), h(".tools", tools)),
    h(".body", body),
  );
}

export function button(label, onclick, ...classes) {
  return h(["button", ...classes].join("."), { type: "button", onclick }, label);
}

export function picker(label, choices, onchange = () => {}) {
  const options = choices.map(([value, text]) => h("option", { value }, text));
  return h("select", { "aria-label": label, onchange: (event) => onchange(event.target.value) }, options);
}

export function field(label, ...controls) {
  return h(".field", h("span.caption", label), h(".controls", controls));
}

export function dialog(name, title, ...body) {
  const close = button("Close", () => box.close());
  const box = h(`dialog.${name}`, { "aria-label": title, onclose: () => box.remove() }, h("header", h("h2", title), close), h(".body", body));
  box.addEventListener("click", (event) => event.target === box && box.close());
  document.body.append(box);
  box.showModal();
  return box;
}

export function toast(text, level = "bad") {
  const note = h(".toast", { role: "alert", "data-level": level }, text);
  (document.querySelector(".toasts") ?? document.body.appendChild(h(".toasts"))).append(note);
  setTimeout(() => note.remove(), 6000);
}

export const count = (number) => number.toLocaleString("en-US");

export function minutes(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

/** `en_route` as "En route". */
export const spoken = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
