"""Calls and registrations as the radios saw them."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from math import ceil, inf
from typing import Any

from trunking.events.base import Event, EventsLost
from trunking.events.calls import CallDenied
from trunking.events.radios import CallMissed, InService, PttPressed, PttResult
from zonelab.load.timings import Timings

EVENTS = ("ptt_pressed", "ptt_result", "call_missed", "in_service", "call_denied")
OUTCOMES = ("granted", "denied", "unanswered", "no_service", "abandoned", "direct")
MOST_STEPS = 120


@dataclass(slots=True)
class Part:
    """The calls of one site, or those offered in one step of time."""

    counts: Counter[str] = field(default_factory=Counter)
    grant: Timings = field(default_factory=lambda: Timings(digits=2))


class CallTally:
    def __init__(self, duration: float) -> None:
        self.duration = duration
        self.step = duration / min(MOST_STEPS, ceil(duration))
        self.start = inf  # of the calls
        self.counts: Counter[str] = Counter()
        self.missed: Counter[str] = Counter()
        self.denials: Counter[str] = Counter()  # only the system knows why
        self.events_lost = 0
        self.last_in_service = 0.0
        self.timings = {name: Timings() for name in ("registration", "affiliation", "grant", "wait", "late")}
        self.sites: defaultdict[str | None, Part] = defaultdict(Part)
        self.steps: defaultdict[int, Part] = defaultdict(Part)
        self.open: dict[int, PttPressed] = {}  # by radio, until the outcome is known
        self._handlers: dict[type[Event], Callable[[Any], None]] = {
            PttPressed: self._pressed,
            PttResult: self._settled,
            CallMissed: self._missed,
            CallDenied: lambda event: self.denials.update([event.reason]),
            InService: self._in_service,
            EventsLost: self._lost,
        }

    def add(self, events: list[Event]) -> None:
        for event in events:
            if handler := self._handlers.get(type(event)):
                handler(event)

    def _step(self, t: float) -> Part:
        return self.steps[int(min(max(0.0, t - self.start), self.duration - self.step / 2) / self.step)]

    def _count(self, press: PttPressed, key: str) -> None:
        self.counts[key] += 1
        self.sites[press.site].counts[key] += 1
        self._step(press.t - press.late).counts[key] += 1

    def _pressed(self, press: PttPressed) -> None:
        self.open[press.radio] = press
        self.timings["late"].add(press.late)
        self._count(press, "offered")

    def _settled(self, result: PttResult) -> None:
        press = self.open.pop(result.radio, None)
        if press is None:
            return
        self._count(press, result.outcome)
        if result.wait is not None:
            self._count(press, "queued")
            self.timings["wait"].add(result.wait)
        elif result.outcome == "granted":
            self.timings["grant"].add(result.latency)
            self.sites[press.site].grant.add(result.latency)
            self._step(press.t - press.late).grant.add(result.latency)

    def _missed(self, event: CallMissed) -> None:
        self.missed[event.reason] += event.count
        self._step(event.t).counts["missed"] += event.count

    def _in_service(self, event: InService) -> None:
        self.last_in_service = event.t
        for name, seconds in (("registration", event.registration), ("affiliation", event.affiliation)):
            if seconds is not None:
                self.timings[name].add(seconds)
        if self.start <= event.t < self.start + self.duration:
            self._step(event.t).counts["registered"] += 1

    def _lost(self, event: EventsLost) -> None:
        self.events_lost += event.count

    def close(self, now: float, longest_asking: float) -> None:
        """Count the calls still open. One that has outlasted all its retries must be in the queue.

        Its wait so far goes in, because leaving out the longest waits would flatter the rest.
        """
        for press in self.open.values():
            self._count(press, "pending")
            if now - press.t > longest_asking and not self.events_lost:
                self._count(press, "queued")
                self.timings["wait"].add(now - press.t)
        self.open.clear()
