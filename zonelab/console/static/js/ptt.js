// A press-and-hold key. Whatever takes the user away from it lets it go.

import { set } from "./dom.js";

const REMINDER_PERIOD = 1000; // the lab lets go of a key that it has heard nothing about
const TAKES_SPACE = "input, textarea, dialog *";

/** `space` says whether the space bar works this key just now. */
export function holdToTalk(lab, key, { press, release, space = () => true }) {
  const { signal } = lab;
  const state = { held: false };
  let reminder = 0;

  function hold(held) {
    if (held === state.held || (held && (key.disabled || !lab.link.up))) return;
    state.held = held;
    set(key, { "aria-pressed": held });
    clearInterval(reminder);
    if (held) reminder = setInterval(() => lab.link.send("holding"), REMINDER_PERIOD);
    (held ? press : release)();
  }

  function onKey(event) {
    const down = event.type === "keydown";
    const ours = event.code === "Space" ? space() && !event.target.matches(TAKES_SPACE) : event.key === "Enter" && event.target === key;
    if (ours) event.preventDefault();
    if (down ? ours && !event.repeat : event.code === "Space" || ours) hold(down);
  }

  set(key, {
    "aria-pressed": false,
    onpointerdown(event) {
      if (event.button !== 0) return;
      key.setPointerCapture(event.pointerId);
      hold(true);
    },
    onpointerup: () => hold(false),
    onlostpointercapture: () => hold(false),
    oncontextmenu: (event) => event.preventDefault(),
  });
  addEventListener("keydown", onKey, { signal });
  addEventListener("keyup", onKey, { signal });
  addEventListener("blur", () => hold(false), { signal });
  document.addEventListener("visibilitychange", () => hold(false), { signal });
  signal.addEventListener("abort", () => hold(false));
  lab.on("down", () => hold(false));
  return state;
}
