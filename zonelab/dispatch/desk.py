"""Consoles as dispatchers have them: on the wireline where that reaches, and else on control stations."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any

from trunking.actions import console as actions
from trunking.actions.radio import Ptt, ReleasePtt, Select
from trunking.errors import BadInput
from trunking.events.calls import CallDenied, ConsoleHeard
from trunking.events.dispatch import ConsoleState, RepeaterSwitched, StationHeard
from trunking.events.radios import Heard
from trunking.events.sites import ControllerState
from trunking.fleetmap.dispatch import Console
from zonelab.dispatch.stations import ControlStation, Position

if TYPE_CHECKING:
    from zonelab.systems.overseer import Overseer


@dataclass(eq=False, slots=True)
class Seat:
    console: Console
    monitored: list[Position]
    stations: list[ControlStation]
    backup: int | None
    working: bool = True
    has_failed: bool = False  # at some time, so a controller that returns must be told how it is now
    keyed: list[ControlStation] = field(default_factory=list)

    @property
    def wired(self) -> bool:
        return self.console.kind == "wireline"


class Desk:
    def __init__(self, lab: Overseer) -> None:
        self.lab = lab
        self.seats: dict[int, Seat] = {}
        fleetmap = lab.plan.fleetmap
        for console in fleetmap.consoles:
            seat = self.seats[console.id] = Seat(
                console,
                list(map(lab.stations.position, console.talkgroups)),
                list(map(lab.stations.get, console.control_stations)),
                None if console.backup is None else lab.plan.names.radio(console.backup),
            )
            for station in seat.stations:
                station.on_heard.append(partial(self._on_heard, seat, station))
        self._repeaters = {c.name: c.repeater.on for c in fleetmap.conventional if c.repeater}
        lab.subscribe(RepeaterSwitched, lambda event: self._repeaters.update({event.channel: event.on}))
        lab.subscribe(ControllerState, self._on_controller)
        lab.on(actions.ConsolePtt, self._ptt)
        lab.on(actions.ConsoleRelease, lambda action: self._release(self._find(action.console)))
        lab.on(actions.FailConsole, lambda action: self._set_working(self._find(action.console), False))
        lab.on(actions.RestoreConsole, lambda action: self._set_working(self._find(action.console), True))

    def _find(self, ref: int | str) -> Seat:
        number = self.lab.plan.names.radio(ref)
        if number not in self.seats:
            raise BadInput(f"'{self.lab.alias(number) or ref}' is not a console")
        return self.seats[number]

    def working(self, ref: int | str) -> Seat:
        seat = self._find(ref)
        if not seat.working:
            raise BadInput(f"{seat.console.name} is out of order")
        return seat

    def island(self, site: str) -> str | None:
        """Sites with the same island hear each other. None is the wide area, where the wireline goes."""
        return None if self.lab.in_wide_area(site) else site

    def _needs(self, seat: Seat, station: ControlStation) -> bool:
        return station.conventional or not seat.wired or self.island(station.site) is not None

    # Transmitting.

    def _ptt(self, action: actions.ConsolePtt) -> None:
        seat, lab = self.working(action.console), self.lab
        refs = action.talkgroups if action.talkgroup is None else [action.talkgroup, *action.talkgroups]
        positions: list[Position] = list(dict.fromkeys(map(lab.talkgroup, refs)))
        trunked = sum(not station.conventional for station in seat.stations)
        if not seat.wired and len(positions) > trunked:
            raise BadInput(f"{seat.console.name} has control stations for {trunked} talkgroups at a time")
        if action.channel is not None:
            channel = lab.stations.position(action.channel)
            if isinstance(channel, str) and all(station.position != channel for station in seat.stations):
                raise BadInput(f"{seat.console.name} has no control station on {channel}")
            positions.append(channel)
        self.transmit(seat, positions, action.duration)

    def transmit(self, seat: Seat, positions: list[Position], duration: float | None) -> None:
        lab, console = self.lab, seat.console.id
        talkgroups: list[int | str] = [position for position in positions if isinstance(position, int)]
        if seat.wired and talkgroups and lab.controller_up:
            lab.requests.append(
                actions.WirelinePtt(console=console, talkgroups=talkgroups, duration=duration)
            )
        elif seat.wired:
            for talkgroup in talkgroups:
                lab.emit(CallDenied(lab.now, console, int(talkgroup), "no_network", None))
        for station, position in self._choose_stations(seat, positions).items():
            if isinstance(position, int):
                station.position = position
                lab.requests.append(Select(radio=station.id, talkgroup=position))
            lab.requests.append(Ptt(radio=station.id, duration=duration))
            if station not in seat.keyed:
                seat.keyed.append(station)

    def _choose_stations(self, seat: Seat, positions: list[Position]) -> dict[ControlStation, Position]:
        """One station on each island for each talkgroup: the one that is on it already, if there is one."""
        chosen = {
            s: s.position for s in seat.stations if isinstance(s.position, str) and s.position in positions
        }
        islands: dict[str | None, list[ControlStation]] = {}
        for station in seat.stations:
            if not station.conventional and self._needs(seat, station):
                islands.setdefault(self.island(station.site), []).append(station)
        talkgroups = [position for position in positions if isinstance(position, int)]
        retuned: dict[ControlStation, Position] = {}
        for stations in islands.values():
            tuned = {s.position: s for s in reversed(stations) if s.position in talkgroups}
            spare = [station for station in stations if station not in tuned.values()]
            for talkgroup in talkgroups:
                if found := tuned.get(talkgroup) or (spare.pop(0) if spare else None):
                    retuned[found] = talkgroup
        return {**chosen, **retuned}

    def _release(self, seat: Seat) -> None:
        if seat.wired and self.lab.controller_up:
            self.lab.requests.append(actions.WirelineRelease(console=seat.console.id))
        self.lab.requests += [ReleasePtt(radio=station.id) for station in seat.keyed]
        seat.keyed.clear()

    def _on_heard(self, seat: Seat, station: ControlStation, heard: Heard) -> None:
        lab, name = self.lab, seat.console.name
        own = heard.talker == seat.console.id or any(s.id == heard.talker for s in seat.stations)
        if seat.working and self._needs(seat, station) and not own:
            alias, talker = lab.alias(heard.talker), heard.talker
            lab.emit(ConsoleHeard(lab.now, name, heard.talkgroup, talker, alias))
            lab.emit(
                StationHeard(
                    lab.now, name, station.id, talker, alias, heard.talkgroup, heard.channel, heard.emergency
                )
            )

    # Failures.

    def _set_working(self, seat: Seat, working: bool) -> None:
        if working != seat.working:
            seat.working, seat.has_failed = working, True
            self._release(seat)
            self._tell_controller(seat)
            self.lab.emit(ConsoleState(self.lab.now, seat.console.name, working))

    def _tell_controller(self, seat: Seat) -> None:
        if seat.wired and self.lab.controller_up:
            self.lab.requests.append(actions.WirelineConnect(console=seat.console.id, on=seat.working))

    def _on_controller(self, event: ControllerState) -> None:
        for seat in self.seats.values():
            if seat.has_failed:
                self._tell_controller(seat)

    def describe(self) -> dict[str, Any]:
        reach = [site.name for site in self.lab.plan.sites if self.lab.in_wide_area(site.name)]
        consoles = [
            {
                "name": seat.console.name,
                "id": seat.console.id,
                "kind": seat.console.kind,
                "working": seat.working,
                "wireline": seat.wired and seat.working and bool(reach),
                "backup": seat.backup,
                "control_stations": [station.id for station in seat.stations],
            }
            for seat in self.seats.values()
        ]
        return {"consoles": consoles, "repeaters": dict(self._repeaters)}
