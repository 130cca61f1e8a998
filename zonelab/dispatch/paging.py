"""Paging a department: which stations, by what way, and what follows when nobody answers."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from trunking.actions.dispatch import AcknowledgePage, Page
from trunking.errors import BadInput
from trunking.events.dispatch import PageAcknowledged, Paged, Prompt
from trunking.fleetmap.dispatch import Department, Station
from trunking.fleetmap.names import Index
from trunking.node.timers import Timer
from zonelab.dispatch.alerting import Alerting
from zonelab.dispatch.desk import Seat
from zonelab.dispatch.incidents import Incident

if TYPE_CHECKING:
    from zonelab.systems.overseer import Overseer


@dataclass(eq=False, slots=True)
class Callout:
    """One department's pages for one incident."""

    incident: Incident
    department: Department
    stations: list[Station]
    order: Page
    first_paged: float
    page: str = "first"
    acknowledged: bool = False
    timers: list[Timer] = field(default_factory=list)

    def stop(self) -> None:
        for timer in self.timers:
            timer.cancel()

    def describe(self) -> dict[str, Any]:
        return {
            "department": self.department.name,
            "stations": [station.name for station in self.stations],
            "page": self.page,
            "acknowledged": self.acknowledged,
        }


class Paging:
    def __init__(self, lab: Overseer) -> None:
        self.lab = lab
        self.practice = lab.plan.fleetmap.dispatch
        self.incidents = lab.incidents
        self.alerting = Alerting(lab)
        self._talkgroups = {d.name: lab.talkgroup(d.talkgroup) for d in self.practice.departments}
        self._units = {d.name: set(map(lab.plan.names.radio, d.units)) for d in self.practice.departments}
        self.incidents.on_close.append(self._on_close)
        lab.on(Page, self._page)
        lab.on(AcknowledgePage, self._acknowledge_by_voice)

    def _page(self, action: Page) -> dict[str, str]:
        lab, department = self.lab, self.incidents.departments[action.department]
        stations, units = self._stations(department, action), list(map(lab.plan.names.radio, action.units))
        seat = self._seat(department) if action.console is None else lab.desk.working(action.console)
        if seat is None:
            raise BadInput("there is no working console to page from")
        callout = self._call_out(self.incidents.take(action.incident), department, stations, action)
        self._send(seat, {callout: "first"})
        if department.volunteer:
            callout.timers.append(
                lab.after(self.practice.second_page, self._repeat, seat, {callout: "second"})
            )
            callout.timers.append(lab.after(self.practice.no_answer, self._no_answer, seat, callout))
        else:
            silence = self.practice.full_time_silence
            callout.timers.append(
                lab.after(silence, self._prompt, callout, "try_another_way", "try another way")
            )
        for radio in units:
            lab.units.change(radio, "dispatched", callout.incident)
        return {"incident": callout.incident.name}

    def _stations(self, department: Department, action: Page) -> list[Station]:
        index: Index[Station] = Index(f"{department.name} station")
        for station in department.stations:
            index.add(station, station.name)
        named = {index[name].name for name in action.stations}
        start, end = self.practice.day
        now = self.lab.clock_time()[:5]
        by_day = start <= now < end if start <= end else not end <= now < start
        if by_day or action.response != "normal" or not 0 < len(named) <= (department.night_limit or 0):
            return department.stations
        return [station for station in department.stations if station.name in named]

    def _seat(self, department: Department) -> Seat | None:
        seats = [seat for seat in self.lab.desk.seats.values() if seat.working]
        monitoring = [seat for seat in seats if self._talkgroups[department.name] in seat.monitored]
        return next(iter(monitoring or seats), None)

    def _call_out(
        self, incident: Incident, department: Department, stations: list[Station], order: Page
    ) -> Callout:
        if department.name in incident.callouts:
            incident.callouts[department.name].stop()
        callout = incident.callouts[department.name] = Callout(
            incident, department, stations, order, self.lab.now
        )
        return callout

    def _send(self, seat: Seat, pages: dict[Callout, str]) -> None:
        """Each department's tones, then one message for them all."""
        lab = self.lab
        for callout, page in pages.items():
            callout.page, department = page, callout.department
            names, whole = (
                [s.name for s in callout.stations],
                len(callout.stations) == len(department.stations),
            )
            lab.emit(Paged(lab.now, callout.incident.name, department.name, names, whole, page))
        tones = self.alerting.alert(seat, list(pages))
        talkgroups = list(dict.fromkeys(self._talkgroups[callout.department.name] for callout in pages))
        lab.after(tones, self._announce, seat, talkgroups, next(iter(pages)).order.duration)

    def _announce(self, seat: Seat, talkgroups: list[int | str], duration: float) -> None:
        if seat.working:
            self.lab.desk.transmit(seat, talkgroups, duration)

    def _repeat(self, seat: Seat, pages: dict[Callout, str]) -> None:
        first = next(iter(pages))
        if working := seat if seat.working else self._seat(first.department):
            self._send(working, pages)
        else:
            self._prompt(first, "try_another_way", "no console works, so try another way")

    def _no_answer(self, seat: Seat, callout: Callout) -> None:
        department, incident = callout.department, callout.incident
        if callout.order.call == "fire":
            self._prompt(callout, "ring_contact", f"ring {department.contact or 'its contact'}")
            return
        pages = {callout: "third"}
        for other in (self.incidents.departments[name] for name in department.mutual_aid):
            if other.name not in incident.callouts:
                pages[self._call_out(incident, other, other.stations, callout.order)] = "mutual_aid"
        self._repeat(seat, pages)

    def _prompt(self, callout: Callout, reason: str, advice: str) -> None:
        name = callout.department.name
        text = f"{name} has not answered its page: {advice}"
        self.lab.emit(Prompt(self.lab.now, reason, text, callout.incident.name, name))

    # Answers.

    def _acknowledge_by_voice(self, action: AcknowledgePage) -> None:
        name = self.incidents.departments[action.department].name
        incidents = (
            [self.incidents.find(action.incident)] if action.incident else self.incidents.open.values()
        )
        callouts = [c for incident in incidents if (c := incident.callouts.get(name)) and not c.acknowledged]
        if not callouts:
            raise BadInput(f"{name} has no page to acknowledge")
        self._acknowledge(callouts[0])

    def answer(self, radio: int, incident: Incident | None) -> Incident | None:
        """A unit is responding. With no incident of its own, it is taken to mean its department's."""
        callouts = [
            callout
            for each in ([incident] if incident else self.incidents.open.values())
            for name, callout in each.callouts.items()
            if radio in self._units[name] or (radio in callout.order.units and callout.page != "mutual_aid")
        ]
        if not callouts:
            return incident
        callout = next((each for each in callouts if not each.acknowledged), callouts[-1])
        self._acknowledge(callout)
        return callout.incident

    def _acknowledge(self, callout: Callout) -> None:
        if not callout.acknowledged:
            callout.acknowledged = True
            callout.stop()
            wait = round(self.lab.now - callout.first_paged, 3)
            self.lab.emit(
                PageAcknowledged(self.lab.now, callout.incident.name, callout.department.name, wait)
            )

    def _on_close(self, incident: Incident) -> None:
        for callout in incident.callouts.values():
            callout.stop()
