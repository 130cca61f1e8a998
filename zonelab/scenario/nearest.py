"""Explaining a failed expectation: the events that came closest to it, in the fleetmap's names."""

from typing import Any

from trunking.events.base import Event
from trunking.fleetmap.plan import Plan
from zonelab.ladder import Message, caption
from zonelab.scenario.patterns import RADIO_KEYS, TALKGROUP_KEYS, Pattern

MOST_SHOWN = 4


def show(event: Event, plan: Plan) -> str:
    if isinstance(event, Message):
        return f"{event.t:9.3f}  {event.name} {event.source} > {event.target}: {caption(event, plan)}"
    keys = {key: value for key, value in event.as_dict().items() if key not in ("t", "event")}
    words = (f"{key}={named(key, value, plan)}" for key, value in keys.items() if value is not None)
    return f"{event.t:9.3f}  {event.event} {' '.join(words)}"


def named(key: str, value: Any, plan: Plan) -> Any:
    if isinstance(value, list):
        return ",".join(str(named(key, item, plan)) for item in value)
    if key in RADIO_KEYS and value in plan.radios:
        return plan.radios[value].alias or value
    if key in TALKGROUP_KEYS and value in plan.talkgroups:
        return plan.talkgroups[value].name
    return round(value, 6) if isinstance(value, float) else value


class Nearest:
    """Keeps the few events that differ from a pattern in the fewest keys, and then least in time."""

    def __init__(self, pattern: Pattern, start: float, end: float, fitting: str = "") -> None:
        """`fitting` says why an event that has the right values and time still did not do."""
        self._pattern, self._start, self._end, self._fitting = pattern, start, end, fitting
        self._best: list[tuple[int, float, Event]] = []

    def see(self, event: Event) -> None:
        pattern = self._pattern
        if type(event) is not pattern.kind:
            return
        if type(event) is Message and event.name != pattern.values["name"]:
            return
        score = len(pattern.differences(event)), max(0.0, self._start - event.t, event.t - self._end)
        if len(self._best) < MOST_SHOWN or score < self._best[-1][:2]:
            self._best = sorted([*self._best, (*score, event)], key=lambda kept: kept[:2])[:MOST_SHOWN]

    def lines(self, plan: Plan) -> list[str]:
        if not self._best:
            return [f"there was no {self._pattern.text.split()[0]} at all"]
        events = sorted((event for _, _, event in self._best), key=lambda event: event.t)
        return [show(event, plan) + self._remark(event) for event in events]

    def _remark(self, event: Event) -> str:
        if differences := self._pattern.differences(event):
            return f"  <- other {', '.join(differences)}"
        if not self._start <= event.t <= self._end:
            return "  <- too early" if event.t < self._start else "  <- too late"
        return f"  <- {self._fitting}" if self._fitting else ""
