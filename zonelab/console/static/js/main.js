// Joins the lab, and shows the view that the address names.

import { fill, h, set } from "./dom.js";
import { Layout } from "./layout.js";
import { Link } from "./link.js";
import { exerciseBar } from "./panels/exercise.js";
import { masthead } from "./panels/masthead.js";
import { dispatchView } from "./views/dispatch.js";
import { instructorView } from "./views/instructor.js";
import { radioView } from "./views/radio.js";
import { systemView } from "./views/system.js";
import { toast } from "./widgets.js";

const VIEWS = { system: systemView, radio: radioView, dispatch: dispatchView, instructor: instructorView };

/** The token moves from the address to the tab's storage, so that a projected screen does not show it. */
function takeToken() {
  const token = new URLSearchParams(location.hash.slice(1)).get("join");
  if (token !== null) {
    sessionStorage.setItem("token", token);
    history.replaceState(null, "", location.pathname);
  }
  return token;
}

function notice(title, text) {
  fill(document.body, h("main.notice", h("img", { src: "console/icon.svg", alt: "" }), h("h1", title), h("p", text)));
}

const link = new Link(takeToken() ?? sessionStorage.getItem("token") ?? "");
const stage = h("main");
let hello, layout, session, visit;

function route() {
  const [name, unit] = location.hash.slice(1).split("/");
  const view = hello.views.includes(name) ? name : hello.views[0];
  visit?.abort();
  visit = new AbortController();
  const lab = { link, layout, hello, signal: visit.signal, unit: hello.unit ?? (Number(unit) || null) };
  lab.on = (type, handler) => link.on(type, handler, lab.signal);
  lab.look = (at = null) => link.keep("look", { view, unit: at });
  set(stage, { class: `view ${view}-view` });
  fill(stage, VIEWS[view](lab));
  for (const tab of document.querySelectorAll("nav a")) set(tab, { "aria-current": tab.hash === `#${view}` ? "page" : null });
}

link.on("hello", (message) => {
  set(document.body, { "data-link": "up" });
  if (JSON.stringify(message) === JSON.stringify(hello)) return; // back at the same lab: the view stays as it is
  hello = message;
  layout = new Layout(hello.layout);
  session?.abort();
  session = new AbortController();
  const lab = { link, layout, hello, on: (type, handler) => link.on(type, handler, session.signal) };
  const lost = h(".lost", { role: "alert" }, "Connection lost. PTT is released. Reconnecting…");
  document.title = `${hello.unit ? layout.unitName(hello.unit) : layout.name} · zonelab`;
  fill(document.body, masthead(lab), lost, exerciseBar(lab), stage);
  route();
});
link.on("down", () => set(document.body, { "data-link": "down" }));
link.on("notice", ({ text, level }) => toast(text, level));
link.on("refused", ({ text }) => notice("You need a link to join this lab", text));

addEventListener("hashchange", () => (takeToken() === null ? hello && route() : location.reload()));
notice("zonelab", "Connecting to the lab…");
