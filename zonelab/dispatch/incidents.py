"""Incidents, which pages, units and tactical channels belong to. One opens when it is first named."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from typing import TYPE_CHECKING, Any

from trunking.actions.dispatch import CloseIncident
from trunking.errors import BadInput, suggestion
from trunking.events.dispatch import IncidentClosed
from trunking.fleetmap.dispatch import Department
from trunking.fleetmap.names import Index
from trunking.node.timers import Timer

if TYPE_CHECKING:
    from zonelab.dispatch.paging import Callout
    from zonelab.systems.overseer import Overseer


@dataclass(eq=False, slots=True)
class Incident:
    name: str
    opened: float
    callouts: dict[str, Callout] = field(default_factory=dict)  # by department
    channels: list[str] = field(default_factory=list)
    scene_timer: Timer | None = None


class Incidents:
    def __init__(self, lab: Overseer) -> None:
        self.lab = lab
        self.open: dict[str, Incident] = {}
        self.on_close: list[Callable[[Incident], None]] = []
        self.departments: Index[Department] = Index("department")
        for department in lab.plan.fleetmap.dispatch.departments:
            self.departments.add(department, department.name)
        self._numbers = map(str, count(1))
        lab.on(CloseIncident, self._close)

    def take(self, name: str | None) -> Incident:
        name = name or next(number for number in self._numbers if number not in self.open)
        return self.open.setdefault(name.casefold(), Incident(name, self.lab.now))

    def find(self, name: str) -> Incident:
        if name.casefold() not in self.open:
            names = [incident.name for incident in self.open.values()]
            raise BadInput(f"there is no open incident '{name}'{suggestion(name, names)}")
        return self.open[name.casefold()]

    def _close(self, action: CloseIncident) -> None:
        incident = self.find(action.incident)
        del self.open[incident.name.casefold()]
        for handler in self.on_close:
            handler(incident)
        self.lab.emit(IncidentClosed(self.lab.now, incident.name, incident.channels))

    def describe(self) -> list[dict[str, Any]]:
        return [
            {
                "name": incident.name,
                "age": round(self.lab.now - incident.opened, 3),
                "channels": list(incident.channels),
                "pages": [callout.describe() for callout in incident.callouts.values()],
            }
            for incident in self.open.values()
        ]
