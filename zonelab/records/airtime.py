"""Airtime and busies, by site, by talkgroup and by agency."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from trunking.events.base import Event
from trunking.events.calls import CallDenied, CallDequeued, CallGranted, CallJoined, CallQueued
from trunking.fleetmap.plan import Plan
from zonelab.records.call_log import Carried

COLUMNS = ("calls", "airtime_s", "busies", "abandoned", "denied", "mean_wait_s", "longest_wait_s")


@dataclass(slots=True)
class Tally:
    calls: int = 0
    airtime: float = 0.0
    busies: int = 0
    abandoned: int = 0
    denied: int = 0
    waits: int = 0
    waited: float = 0.0
    longest_wait: float = 0.0

    def figures(self) -> list[Any]:
        counts = [self.calls, round(self.airtime, 2), self.busies, self.abandoned, self.denied]
        waits = (
            [round(self.waited / self.waits, 2), round(self.longest_wait, 2)] if self.waits else [None] * 2
        )
        return counts + waits


class Airtime:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.sites: defaultdict[str, Tally] = defaultdict(Tally, {site.name: Tally() for site in plan.sites})
        self.talkgroups: defaultdict[int, Tally] = defaultdict(Tally)
        self.agencies: defaultdict[str, Tally] = defaultdict(Tally)
        self._consoles = {console.id: console.centre or "dispatch" for console in plan.fleetmap.consoles}
        self._waiting: dict[tuple[int, int], list[str]] = {}  # the sites that each queued call found busy

    def agency(self, radio: int, talkgroup: int) -> str:
        """A radio that has no agency is put down to its talkgroup's owner."""
        entry, group = self.plan.radios.get(radio), self.plan.talkgroups.get(talkgroup)
        own = entry.agency if entry else self._consoles.get(radio)
        return own or (group.owner if group else None) or "(none)"

    def _tallies(self, radio: int, talkgroup: int, sites: Iterable[str]) -> list[Tally]:
        return [
            self.talkgroups[talkgroup],
            self.agencies[self.agency(radio, talkgroup)],
            *map(self.sites.__getitem__, sites),
        ]

    def on_event(self, event: Event, counted: bool) -> None:
        if not counted:
            return
        if isinstance(event, CallGranted):
            for tally in self._tallies(event.radio, event.talkgroup, event.sites):
                tally.calls += 1
            self._end_wait(event)
        elif isinstance(event, CallDequeued):
            self._end_wait(event)
        elif isinstance(event, CallJoined):
            self.sites[event.site].calls += 1
        elif isinstance(event, CallQueued):
            self._waiting[event.radio, event.talkgroup] = event.busy_sites
            for tally in self._tallies(event.radio, event.talkgroup, event.busy_sites):
                tally.busies += 1
        elif isinstance(event, CallDenied):
            for tally in self._tallies(event.radio, event.talkgroup, filter(None, [event.site])):
                tally.denied += 1

    def _end_wait(self, event: CallGranted | CallDequeued) -> None:
        sites = self._waiting.pop((event.radio, event.talkgroup), None)
        if sites is None or (isinstance(event, CallGranted) and not event.wait):
            return
        for tally in self._tallies(event.radio, event.talkgroup, sites):
            tally.abandoned += isinstance(event, CallDequeued)
            tally.waits += 1
            tally.waited += event.wait
            tally.longest_wait = max(tally.longest_wait, event.wait)

    def on_airtime(self, call: Carried, seconds: float) -> None:
        for site in call.sites:
            self.sites[site].airtime += seconds
        for tally in self._tallies(call.talker, call.talkgroup, ()):
            tally.airtime += seconds * len(call.sites)
