"""Fire station alerting: a call alert to each station's base radio, which opens its speaker."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from trunking.actions.console import ConsoleAlert
from trunking.actions.radio import CallAlert
from trunking.events.calls import AlertDelivered
from trunking.events.dispatch import Prompt, StationAlerted
from trunking.events.radios import InService
from trunking.fleetmap.dispatch import Station
from trunking.modes import TRUNKING
from zonelab.dispatch.desk import Seat

if TYPE_CHECKING:
    from zonelab.dispatch.paging import Callout
    from zonelab.systems.overseer import Overseer

TONES = 2.0
SPACING = 1.5  # a control station sends one alert at a time
GIVE_UP = 6.0


@dataclass(eq=False, slots=True)
class _Alert:
    callout: Callout
    station: Station


class Alerting:
    def __init__(self, lab: Overseer) -> None:
        self.lab = lab
        departments, names = lab.plan.fleetmap.dispatch.departments, lab.plan.names
        self._radios = {s.radio: names.radio(s.radio) for d in departments for s in d.stations}
        self._sites: dict[int, str | None] = dict.fromkeys(self._radios.values())
        self._waiting: dict[_Alert, int] = {}
        if departments:
            lab.subscribe(InService, self._on_in_service)
            lab.subscribe(AlertDelivered, self._on_delivered)

    def _on_in_service(self, event: InService) -> None:
        if event.radio in self._sites:
            self._sites[event.radio] = event.site

    def alert(self, seat: Seat, callouts: list[Callout]) -> float:
        """Says how long the tones take."""
        lab, delay = self.lab, 0.0
        for alert in [_Alert(callout, station) for callout in callouts for station in callout.stations]:
            radio = self._waiting[alert] = self._radios[alert.station.radio]
            site = self._sites[radio]
            island = lab.desk.island(site) if site else None
            ways = [s for s in seat.stations if not s.conventional and lab.desk.island(s.site) == island]
            if seat.wired and lab.controller_up and island is None:
                lab.requests.append(ConsoleAlert(console=seat.console.id, radio=radio))
                lab.after(GIVE_UP, self._finish, alert, False)
            elif ways and lab.modes[ways[0].site] in TRUNKING:
                lab.after(delay, lab.requests.append, CallAlert(radio=ways[0].id, target=radio))
                lab.after(delay + GIVE_UP, self._finish, alert, False)
                delay += SPACING
            else:
                self._finish(alert, False)
        return max(TONES, delay)

    def _on_delivered(self, event: AlertDelivered) -> None:
        for alert in [alert for alert, radio in self._waiting.items() if radio == event.target]:
            self._finish(alert, True)

    def _finish(self, alert: _Alert, reached: bool) -> None:
        if self._waiting.pop(alert, None) is None:
            return
        lab, incident, department = self.lab, alert.callout.incident.name, alert.callout.department.name
        lab.emit(StationAlerted(lab.now, incident, department, alert.station.name, reached))
        if not reached:
            text = f"{department} station {alert.station.name} was not alerted: call it by voice"
            lab.emit(Prompt(lab.now, "alerting_failed", text, incident, department))
