"""All that is wrong now, with WyoLink's severity for each."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from trunking.actions.outages import Alarm
from trunking.events.dispatch import ConsoleState
from trunking.events.outages import SiteAlarm
from trunking.events.sites import ChannelState, ControllerState, SiteMode
from trunking.fleetmap.plan import Site
from trunking.modes import Mode
from zonelab.outages.log import Failure

if TYPE_CHECKING:
    from zonelab.systems.overseer import Overseer

SETTLE = 0.5  # failures that come together are judged together
LINK_GRACE = 10.0  # for sites to find a controller that has just started

_IMPAIRMENTS = {"hvac": "HVAC alarm", "interference": "interference", "coverage": "reduced coverage"}


class Failures:
    def __init__(self, lab: Overseer) -> None:
        self.lab = lab
        self.channels: dict[str, set[float]] = {site.name: set() for site in lab.plan.sites}  # the failed
        self._alarms: dict[str, dict[str, None]] = {}
        self._linked: set[str] = set()  # at some time since the controller started
        self._controller_since = 0.0
        self._closing_from = 0.0
        self._reviewing = False
        lab.subscribe(ControllerState, self._on_controller)
        lab.subscribe(SiteMode, self._on_site)
        lab.subscribe(ChannelState, self._on_channel)
        lab.subscribe(ConsoleState, lambda _: self.review_soon())
        lab.on(Alarm, self._alarm)

    def hold_open(self) -> None:
        """Give the nodes time to say how they are, before an earlier run's outages are closed."""
        self._closing_from = self.lab.now + LINK_GRACE
        self.lab.after(LINK_GRACE, self.review_soon)

    def _on_controller(self, event: ControllerState) -> None:
        self._linked.clear()
        self._controller_since = self.lab.now
        self.lab.after(LINK_GRACE, self.review_soon)
        self.review_soon()

    def _on_site(self, event: SiteMode) -> None:
        if event.mode == Mode.WIDE_AREA:
            self._linked.add(event.site)
        self.review_soon()

    def _on_channel(self, event: ChannelState) -> None:
        failed = self.channels.setdefault(event.site, set())
        (failed.discard if event.working else failed.add)(event.frequency)
        self.review_soon()

    def _alarm(self, action: Alarm) -> None:
        site = self.lab.plan.site(action.site).name
        alarms = self._alarms.setdefault(site, {})
        if action.on != (action.kind in alarms):
            if action.on:
                alarms[action.kind] = None
            else:
                del alarms[action.kind]
            self.lab.emit(SiteAlarm(self.lab.now, site, action.kind, action.on))
            self.review_soon()

    def review_soon(self) -> None:
        if not self._reviewing:
            self._reviewing = True
            self.lab.after(SETTLE, self._review)

    def _review(self) -> None:
        self._reviewing = False
        failures = [*self._of_zone(), *self._of_sites(), *self._of_links(), *self._of_consoles()]
        for site in self.lab.plan.sites:
            failures += [*self._of_channels(site), *self._of_alarms(site)]
        self.lab.outages.match(failures, closing=self.lab.now >= self._closing_from)

    def _of_zone(self) -> Iterator[Failure]:
        if not self.lab.controller_up:
            yield Failure("zone", "", 1, list(self.lab.modes), "whole zone down: the controller has failed")

    def _of_sites(self) -> Iterator[Failure]:
        """The table does not list failsoft. A site that cannot trunk is counted as down."""
        lab = self.lab
        down = [
            name
            for name, mode in lab.modes.items()
            if mode is Mode.OFF or (mode is Mode.FAILSOFT and not lab.drills.excuses(name))
        ]
        for name in down:
            state = "down" if lab.modes[name] is Mode.OFF else "in failsoft"
            if self._overlapped(lab.plan.site(name)):
                yield Failure("site", name, 2, [name], f"{name} is {state}, with overlapping coverage")
            else:
                yield Failure("site", name, 1, [name], f"{name} is {state}, with no overlapping coverage")
        if len(down) > 1:
            yield Failure("sites", "", 1, down, f"{len(down)} sites are down")

    def _overlapped(self, site: Site) -> bool:
        if site.position is None:
            return bool(site.neighbours)
        near = self.lab.plan.grid.near(site.position)
        return any(other is not site and km < site.range_km + other.range_km for km, other in near)

    def _of_links(self) -> Iterator[Failure]:
        """Links that fall with the controller are part of its outage."""
        lab, logged = self.lab, self.lab.outages.seen()
        settled = lab.now >= self._controller_since + LINK_GRACE
        cut = [
            name
            for name, mode in lab.modes.items()
            if mode is Mode.SITE_TRUNKING
            and (("link", name) in logged or (lab.controller_up and (settled or name in self._linked)))
        ]
        for name in cut:
            yield Failure("link", name, 2, [name], f"the link to {name} is down")
        if len(cut) > 1:
            yield Failure("links", "", 1, cut, f"the links to {len(cut)} sites are down")

    def _of_channels(self, site: Site) -> Iterator[Failure]:
        if failed := len(self.channels[site.name]):
            total = len(site.channels)
            share, least = failed / total, 3 if site.listed.high_traffic else 4
            severity = 1 if share > 0.66 else 2 if share > 0.33 else least
            what = f"{failed} of {total} channels down at {site.name}"
            yield Failure("channels", site.name, severity, [site.name], what)

    def _of_alarms(self, site: Site) -> Iterator[Failure]:
        name, alarms = site.name, self._alarms.get(site.name, {})
        for kind in alarms:
            if kind == "power" and site.listed.generator and "generator" not in alarms:
                severity, what = 4, "mains lost, with the generator running"
            elif kind == "power":
                severity, what = 2, "mains lost, with no generator"
            elif kind == "generator":
                severity, what = 4, "generator out of service"
            else:
                severity, what = 3, _IMPAIRMENTS[kind]
            yield Failure(kind, name, severity, [name], f"{name}: {what}")

    def _of_consoles(self) -> Iterator[Failure]:
        seats = self.lab.desk.seats.values()
        for centre in dict.fromkeys(seat.console.centre for seat in seats):
            here = [seat for seat in seats if seat.console.centre == centre]
            down = [seat.console.name for seat in here if not seat.working]
            if len(down) == len(here):
                yield Failure("centre", centre or "", 1, [], f"all consoles down at {centre or 'dispatch'}")
            for name in down if len(here) > 1 else ():
                yield Failure("console", name, 3, [], f"console {name} is down")

    def describe(self) -> list[dict[str, Any]]:
        return [{"site": site, "kind": kind} for site, kinds in self._alarms.items() for kind in kinds]
