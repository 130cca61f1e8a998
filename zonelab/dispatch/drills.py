"""Failsoft drills, by the calendar or on demand."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo
from itertools import count
from typing import TYPE_CHECKING, Any, get_args

from trunking.actions.dispatch import DrillSite, EndDrill, StartDrill
from trunking.errors import BadInput
from trunking.events.dispatch import DrillEnded, DrillStarted
from trunking.events.sites import SiteMode
from trunking.fleetmap.dispatch import Drill, Weekday
from trunking.modes import TRUNKING, Mode
from trunking.node.timers import Timer

if TYPE_CHECKING:
    from zonelab.systems.overseer import Overseer

WEEKDAYS = get_args(Weekday)
EARLIEST = 2.0  # a lab that starts during a drill lets its sites come up first
RECOVERY = 5.0  # how long after a drill a site's failsoft is still put down to it


def drill_times(drill: Drill, zone: tzinfo, after: float) -> Iterator[float]:
    """The Unix time at which each exercise begins, from the first that is not over by `after`."""
    today = datetime.fromtimestamp(after - drill.duration, zone)
    times = sorted((WEEKDAYS.index(each.day), each.at) for each in drill.times)
    for months in count(today.year * 12 + today.month - 1):
        first = date(months // 12, months % 12 + 1, 1)
        # The week's earliest day is the first of its name in the month, so the later ones fall in it too.
        monday = first + timedelta((times[0][0] - first.weekday()) % 7 - times[0][0])
        for weekday, at in times:
            start = datetime.combine(monday + timedelta(weekday), time.fromisoformat(at), zone).timestamp()
            if start + drill.duration > after:
                yield start


@dataclass(slots=True)
class _Exercise:
    sites: list[str]
    end: float
    timer: Timer


class Drills:
    def __init__(self, lab: Overseer) -> None:
        self.lab = lab
        self._running: _Exercise | None = None
        self._recovering: set[str] = set()
        self._next: dict[int, float] = {}
        lab.subscribe(SiteMode, self._on_site)
        lab.on(StartDrill, self._start_by_hand)
        lab.on(EndDrill, self._end_by_hand)

    def excuses(self, site: str) -> bool:
        """Whether a site's failsoft is planned, and so no outage."""
        return site in self._recovering or bool(self._running and site in self._running.sites)

    def schedule(self) -> None:
        for number, drill in enumerate(self.lab.plan.fleetmap.dispatch.drills):
            self._wait(number, drill, drill_times(drill, self.lab.time_zone, self.lab.unix_time + EARLIEST))

    def _wait(self, number: int, drill: Drill, times: Iterator[float]) -> None:
        self._next[number] = next(times)
        self.lab.after(
            max(EARLIEST, self._next[number] - self.lab.unix_time), self._due, number, drill, times
        )

    def _due(self, number: int, drill: Drill, times: Iterator[float]) -> None:
        sites, left = self._fit(drill.sites), self._next[number] + drill.duration - self.lab.unix_time
        if sites and left > 0 and not self._running:
            self._start(sites, left, scheduled=True)
        self._wait(number, drill, times)

    def _fit(self, refs: list[int | str] | None) -> list[str]:
        """A site that is really broken is left out, so that its outage stays open."""
        plan = self.lab.plan
        sites = plan.sites if refs is None else dict.fromkeys(map(plan.site, refs))
        return [s.name for s in sites if self.lab.modes[s.name] in TRUNKING or s.name in self._recovering]

    def _start_by_hand(self, action: StartDrill) -> None:
        if self._running:
            raise BadInput("a drill is running already")
        if not (sites := self._fit(action.sites)):
            raise BadInput("none of the drill's sites is trunking")
        self._start(sites, action.duration, scheduled=False)

    def _start(self, sites: list[str], duration: float, scheduled: bool) -> None:
        lab = self.lab
        self._running = _Exercise(sites, lab.now + duration, lab.after(duration, self._end, "completed"))
        lab.emit(DrillStarted(lab.now, list(sites), lab.local_time(duration), scheduled))
        lab.requests += [DrillSite(site=site) for site in sites]

    def _on_site(self, event: SiteMode) -> None:
        running = self._running
        if event.mode != Mode.FAILSOFT and event.site in self._recovering:
            self._recovering.remove(event.site)
        elif running and event.site in running.sites and event.mode == Mode.OFF:
            running.sites.remove(event.site)

    def _end_by_hand(self, action: EndDrill) -> None:
        if self._running is None:
            raise BadInput("no drill is running")
        self._end(action.reason)

    def _end(self, reason: str) -> None:
        lab, running, self._running = self.lab, self._running, None
        assert running is not None
        running.timer.cancel()
        self._recovering.update(running.sites)
        lab.after(RECOVERY, self._recovered, running.sites)
        lab.emit(DrillEnded(lab.now, running.sites, reason))
        lab.requests += [DrillSite(site=site, on=False) for site in running.sites]

    def _recovered(self, sites: list[str]) -> None:
        self._recovering.difference_update(sites)
        self.lab.failures.review_soon()

    def describe(self) -> dict[str, Any]:
        lab, running = self.lab, self._running
        left = running.end - lab.now if running else 0
        return {
            "drill": running
            and {"sites": list(running.sites), "until": lab.local_time(left), "left": round(left, 3)},
            "next_drill": lab.local_time(min(self._next.values()) - lab.unix_time) if self._next else None,
        }
