// A call's messages, as a ladder between the radio, its sites and the controller.

import { fill, h, svg } from "../dom.js";
import { button, dialog } from "../widgets.js";

const LANE = 230;
const LEFT = 190;
const ROW = 42;

function rung(row, n, lanes, start) {
  const [from, to] = [row.source, row.target].map((name) => LEFT + LANE * lanes.indexOf(name));
  const [y, way] = [30 + ROW * n, Math.sign(to - from)];
  const x = Math.min(from, to) + 12;
  return svg(
    "g.rung",
    { "data-path": row.path },
    svg("title", `${row.name} ${row.fields}`),
    svg("text.when", { x: 84, y: y + 4 }, `+${(1000 * (row.t - start)).toFixed(1)} ms`),
    svg("path", { d: `M${from} ${y}H${to - way * 2}m${-way * 7} -4l${way * 7} 4l${-way * 7} 4` }),
    svg("text.message", { x, y: y - 6 }, row.name),
    svg("text.detail", { x, y: y + 14 }, row.caption.length > 56 ? `${row.caption.slice(0, 55)}…` : row.caption),
  );
}

function diagram({ lanes, rows }) {
  const [width, height] = [LEFT + LANE * (lanes.length - 1) + 240, 20 + ROW * rows.length];
  const heads = lanes.map((name, n) =>
    svg("g.head", { transform: `translate(${LEFT + LANE * n} 20)` }, svg("rect", { x: -80, y: -13, width: 160, height: 26, rx: 5 }), svg("text", { y: 4 }, name.slice(0, 20).toUpperCase())),
  );
  return [
    svg("svg.heads", { width, height: 36 }, heads),
    svg("svg", { width, height }, lanes.map((_, n) => svg("path.lane", { d: `M${LEFT + LANE * n} 0V${height}` })), rows.map((row, n) => rung(row, n, lanes, rows[0].t))),
  ];
}

/** Opens the ladder of a talker's call at time `t`, or else of its latest. */
export function askForLadder(lab, { talker, talkgroup = 0, t = null }) {
  const { layout, link } = lab;
  const ask = () => link.send("ladder", { radio: talker, talkgroup, t });
  const drawing = h(".drawing", h("p.hint", "Fetching…"));
  const title = `${layout.unitName(talker)}${talkgroup ? ` on ${layout.talkgroupName(talkgroup)}` : ""}: message ladder`;
  const box = dialog("ladder", title, drawing);
  const closed = new AbortController();
  box.querySelector("header button").before(button("Refresh", ask));
  box.addEventListener("close", () => closed.abort());
  const draw = (ladder) => {
    t ??= ladder.t;
    fill(drawing, ladder.rows.length > 0 && diagram(ladder), ladder.note && h("p.hint", ladder.note));
  };
  link.on("ladder", draw, closed.signal);
  ask();
}
