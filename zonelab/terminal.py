"""The live view of a lab in a terminal: sites, their channels, and the busy queue."""

from collections import Counter, deque
from typing import Any

from rich.columns import Columns
from rich.console import Console, ConsoleDimensions, Group, RenderableType
from rich.live import Live
from rich.table import Table
from rich.text import Text

from trunking.events.base import Event
from trunking.events.calls import CallGranted
from trunking.fleetmap.plan import Plan
from zonelab.systems.base import System

REDRAW_PERIOD = 0.5
LINE_PERIOD = 5.0

_MODES = {"wide_area": "green", "site_trunking": "yellow", "failsoft": "red", "off": "bright_black"}
_CHANNELS = {
    "control": ("C", "cyan"),
    "spare": ("c", "bright_black"),
    "idle": ("·", "bright_black"),
    "call": ("█", "green"),
    "hang": ("▒", "green"),
    "data": ("D", "blue"),
    "repeater": ("R", "red"),
    "failed": ("x", "red"),
    "off": (" ", ""),
}
_KEY = "C control  c spare  █ call  ▒ hang  E emergency  D data  R repeater  x failed"
_NAME_WIDTH = 14
_ROWS = 5


class TerminalView:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._counts: Counter[str] = Counter()
        self._recent: deque[CallGranted] = deque(maxlen=_ROWS)

    def add(self, events: list[Event]) -> None:
        self._counts.update(event.event for event in events)
        self._recent.extend(event for event in events if isinstance(event, CallGranted))

    async def watch(self, lab: System, end: float, lines_above: int) -> None:
        """Until that time. Where the output is no terminal, it gets a line now and then."""
        console = Console()
        if not console.is_terminal:
            while lab.now < end - 0.01:
                await lab.run_until(min(end, lab.now + LINE_PERIOD))
                print(self.summary(await lab.state()), flush=True)
            return
        with Live(console=console, auto_refresh=False) as live:
            while lab.now < end - 0.01:
                room = ConsoleDimensions(console.width, console.height - lines_above)  # those stay in sight
                live.update(self.render(await lab.state(), room), refresh=True)
                await lab.run_until(min(end, lab.now + REDRAW_PERIOD))

    def totals(self) -> str:
        counts = self._counts
        granted, queued, denied = counts["call_granted"], counts["call_queued"], counts["call_denied"]
        return f"{granted} calls granted, {queued} queued, {denied} denied"

    def summary(self, state: dict[str, Any]) -> str:
        modes = Counter(site["mode"] for site in state["sites"])
        sites = ", ".join(f"{count} {mode.replace('_', ' ')}" for mode, count in modes.items())
        serving = state["radios"]["states"].get("in_service", 0)
        down = "" if state["controller"]["up"] else "CONTROLLER DOWN | "
        return f"{state['t']:.0f} s | {down}sites: {sites} | {serving} radios in service | {self.totals()}"

    def render(self, state: dict[str, Any], size: ConsoleDimensions) -> RenderableType:
        sites = state["sites"]
        width = _NAME_WIDTH + 2 + max(len(site["channels"]) for site in sites)
        room = max(1, size.width // (width + 1)) * max(1, size.height - _ROWS - 9)
        key = _KEY
        if len(sites) > room:  # those in trouble, then those with calls
            ranked = sorted(
                sites, key=lambda s: (s["mode"] == "wide_area", all("call" not in c for c in s["channels"]))
            )
            sites, key = sorted(ranked[:room], key=sites.index), f"{room} of {len(sites)} sites\n{_KEY}"
        return Group(
            Text(self.summary(state), "bold"),
            Columns([self._site(site) for site in sites], width=width, column_first=True),
            Text(key, "bright_black", no_wrap=True),
            Columns([self._calls(), self._queue(state)], padding=(0, 3)),
        )

    @staticmethod
    def _site(site: dict[str, Any]) -> Text:
        mark = {"site_trunking": "T ", "failsoft": "F ", "off": "- "}.get(site["mode"], "")
        line = Text(f"{mark + site['name']:{_NAME_WIDTH}.{_NAME_WIDTH}} ", _MODES[site["mode"]], no_wrap=True)
        for channel in site["channels"]:
            line.append(*(("E", "bold red") if channel.get("emergency") else _CHANNELS[channel["use"]]))
        return line

    def _names(self, radio: int, talkgroup: int) -> tuple[Text, Text]:
        entry, group = self._plan.radios.get(radio), self._plan.talkgroups.get(talkgroup)
        return Text(f"{(entry and entry.alias) or radio!s:.12}"), Text(f"{group.name if group else '':.14}")

    def _calls(self) -> Table:
        table = Table("Granted", "Talkgroup", "Sites", box=None, pad_edge=False)
        for call in reversed(self._recent):
            table.add_row(*self._names(call.radio, call.talkgroup), str(len(call.sites)))
        return table

    def _queue(self, state: dict[str, Any]) -> Table:
        zones = [state["controller"], *(site["local"] for site in state["sites"] if site["local"])]
        table = Table(
            f"Queue ({sum(zone['queued'] for zone in zones)})",
            "Talkgroup",
            "Pri",
            "Wait",
            box=None,
            pad_edge=False,
        )
        for waiting in [entry for zone in zones for entry in zone["queue"]][:_ROWS]:
            table.add_row(
                *self._names(waiting["radio"], waiting["talkgroup"]),
                str(waiting["priority"]),
                f"{waiting['wait']:.0f} s",
            )
        return table
