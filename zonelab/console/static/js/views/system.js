// The system view, which everyone may watch.

import { h } from "../dom.js";
import { mapPanel } from "../map/map.js";
import { alarmPanel } from "../panels/alarms.js";
import { channelPanel } from "../panels/channels.js";
import { feedPanel } from "../panels/feed.js";
import { figures } from "../panels/figures.js";
import { queuePanel } from "../panels/queue.js";

export function systemView(lab) {
  lab.look();
  return [
    figures(lab),
    h(".column.wide", mapPanel(lab).element, channelPanel(lab, "Channels", (frame) => frame.system?.sites)),
    h(".column", queuePanel(lab), alarmPanel(lab), feedPanel(lab)),
  ];
}
