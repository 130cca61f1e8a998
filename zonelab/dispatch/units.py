"""Unit status, and the prompts when a unit stays in one too long."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from trunking.actions.dispatch import SetStatus
from trunking.events.calls import Status
from trunking.events.dispatch import Prompt, UnitStatus
from trunking.node.timers import Timer
from zonelab.dispatch.incidents import Incident

if TYPE_CHECKING:
    from zonelab.systems.overseer import Overseer

RESPONDING = ("in_service", "en_route", "on_scene")
MOST_SHOWN = 500


@dataclass(slots=True)
class Unit:
    status: str
    incident: Incident | None
    time: str
    timer: Timer | None = None


class Units:
    def __init__(self, lab: Overseer) -> None:
        self.lab = lab
        self.practice = practice = lab.plan.fleetmap.dispatch
        self._units: dict[int, Unit] = {}
        self._prompts = {
            "dispatched": (
                practice.dispatched_prompt,
                "still_dispatched",
                "is dispatched, and has not answered",
            ),
            "in_service": (practice.in_service_prompt, "not_en_route", "is in service, and not yet en route"),
            "on_scene": (practice.on_scene_prompt, "on_scene_check", "is on scene: ask how it stands"),
        }
        lab.subscribe(Status, self._on_status)
        lab.on(SetStatus, self._set_status)
        lab.incidents.on_close.append(self._on_close)

    def _on_status(self, event: Status) -> None:
        if status := self.practice.statuses.get(event.status):
            self.change(event.radio, status, None)

    def _set_status(self, action: SetStatus) -> None:
        radio = self.lab.plan.names.radio(action.radio)
        self.change(
            radio, action.status, self.lab.incidents.take(action.incident) if action.incident else None
        )

    def change(self, radio: int, status: str, incident: Incident | None) -> None:
        lab, before = self.lab, self._units.get(radio)
        if before and before.status == status and incident in (None, before.incident):
            return  # a radio repeats its status until it hears the answer
        if before and before.timer:
            before.timer.cancel()
        incident = incident or (before.incident if before else None)
        if status in RESPONDING:
            incident = lab.paging.answer(radio, incident)
        lab.emit(UnitStatus(lab.now, radio, status, incident.name if incident else None, lab.clock_time()))
        unit = self._units[radio] = Unit(
            status, incident if status in (*RESPONDING, "dispatched") else None, lab.clock_time()
        )
        if status == "on_scene" and incident:
            # The clock is the incident's, and runs from its first unit's arrival.
            wait = self.practice.on_scene_prompt
            incident.scene_timer = incident.scene_timer or lab.after(wait, self._check_scene, incident)
        elif status in self._prompts:
            unit.timer = lab.after(self._prompts[status][0], self._prompt, radio, unit)

    def _prompt(self, radio: int, unit: Unit) -> None:
        _, reason, text = self._prompts[unit.status]
        lab, incident = self.lab, unit.incident.name if unit.incident else None
        lab.emit(Prompt(lab.now, reason, f"{lab.alias(radio) or radio} {text}", incident, radio=radio))

    def _check_scene(self, incident: Incident) -> None:
        if any(unit.incident is incident for unit in self._units.values()):
            text = f"units are still on scene at incident {incident.name}: ask how it stands"
            self.lab.emit(Prompt(self.lab.now, "on_scene_check", text, incident.name))

    def _on_close(self, incident: Incident) -> None:
        for radio in [radio for radio, unit in self._units.items() if unit.incident is incident]:
            self.change(radio, "available", None)

    def describe(self, detail: bool) -> list[dict[str, Any]]:
        return [
            {
                "radio": radio,
                "alias": self.lab.alias(radio),
                "status": unit.status,
                "incident": unit.incident.name if unit.incident else None,
                "time": unit.time,
            }
            for radio, unit in list(self._units.items())[: None if detail else MOST_SHOWN]
        ]
