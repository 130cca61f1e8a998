"""Radios that load sites far from home: a site carries a talkgroup's calls only because they are there."""

from collections import Counter, defaultdict
from functools import cache

from trunking.coverage import distance_km
from trunking.events.base import Event
from trunking.events.calls import Affiliated, CallGranted, Deregistered
from trunking.events.sites import ControllerState
from trunking.fleetmap.plan import Plan, Site
from zonelab.records.call_log import Carried

Visit = tuple[int, int, str]  # radio, talkgroup and site


class Visitors:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.airtime: defaultdict[Visit, float] = defaultdict(float)
        self.calls: Counter[Visit] = Counter()
        self._sites = {site.name: site for site in plan.sites}
        self._first_seen: dict[int, Site] = {}
        self._where: dict[int, tuple[int, str]] = {}
        self._locals: Counter[tuple[int, str]] = Counter()
        self._visiting: defaultdict[tuple[int, str], set[int]] = defaultdict(set)
        self._home_of_talkgroup = cache(self._talkgroup_home)

    def _talkgroup_home(self, talkgroup: int) -> list[Site]:
        entry = self.plan.talkgroups.get(talkgroup)
        return (entry and (self.plan.in_counties(entry.home) or self.plan.core_sites(entry.access))) or []

    def homes(self, radio: int, talkgroup: int) -> list[Site]:
        """Its own and its talkgroup's. With neither, home is where it was first seen."""
        entry, own = self.plan.radios.get(radio), []
        if entry and entry.near is not None:
            own = [self.plan.site(entry.near)]
        elif entry and entry.position:
            own = [site for km, site in self.plan.grid.near(entry.position) if km <= site.range_km]
        return own + self._home_of_talkgroup(talkgroup) or [self._first_seen[radio]]

    def nearest_home(self, visit: Visit) -> tuple[str, int | None]:
        here, homes = self._sites[visit[2]].position, self.homes(*visit[:2])
        spans = [
            (home.name, round(distance_km(here, home.position))) for home in homes if here and home.position
        ]
        return min(spans, key=lambda span: span[1]) if spans else (homes[0].name, None)

    def on_event(self, event: Event, counted: bool) -> None:
        if isinstance(event, Affiliated):
            self._leave(event.radio)
            if site := self._sites.get(event.site):
                self._arrive(event.radio, event.talkgroup, site)
        elif isinstance(event, Deregistered):
            self._leave(event.radio)
        elif isinstance(event, ControllerState):
            for radio in list(self._where):
                self._leave(radio)
        elif counted and isinstance(event, CallGranted):
            self.calls.update(self._blamed(event.talkgroup, event.sites))

    def on_airtime(self, call: Carried, seconds: float) -> None:
        for visit in self._blamed(call.talkgroup, call.sites):
            self.airtime[visit] += seconds

    def _blamed(self, talkgroup: int, sites: list[str]) -> list[Visit]:
        return [
            (radio, talkgroup, site)
            for site in sites
            if not self._locals[talkgroup, site]
            for radio in self._visiting.get((talkgroup, site), ())
        ]

    def _arrive(self, radio: int, talkgroup: int, site: Site) -> None:
        self._first_seen.setdefault(radio, site)
        place = self._where[radio] = talkgroup, site.name
        entry = self.plan.talkgroups.get(talkgroup)
        carried_anyway = entry and site in map(self.plan.site, entry.requested_sites)
        if carried_anyway or any(
            site is home or site in home.neighbours for home in self.homes(radio, talkgroup)
        ):
            self._locals[place] += 1
        else:
            self._visiting[place].add(radio)

    def _leave(self, radio: int) -> None:
        place = self._where.pop(radio, None)
        if place and radio in self._visiting.get(place, ()):
            self._visiting[place].remove(radio)
        elif place:
            self._locals[place] -= 1
