"""The emergencies on the consoles' screens. One stays there until it is both over and acknowledged."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from trunking.actions.console import AcknowledgeEmergency, ResetEmergency
from trunking.calls.state import Unit
from trunking.errors import BadInput
from trunking.events.calls import EmergencyAlarm, EmergencyCleared
from trunking.events.dispatch import ConsoleAlarm, EmergencyAcknowledged

if TYPE_CHECKING:
    from zonectl.controller import Controller

MOST_SHOWN = 200


@dataclass(slots=True)
class Alarm:
    talkgroup: int
    site: str
    shown: float
    active: bool = True
    acknowledged_by: str | None = None


class Alarms:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        self._alarms: dict[int, Alarm] = {}
        controller.watch(EmergencyAlarm, lambda event: self._show(event.radio, event.talkgroup, event.site))
        controller.watch(EmergencyCleared, lambda event: self._end(event.radio))
        controller.on(AcknowledgeEmergency, self._acknowledge)
        controller.on(ResetEmergency, self._reset)

    def clear(self) -> None:
        """A controller that has failed learns of those that still stand from the sites."""
        self._alarms.clear()

    def on_register(self, unit: Unit) -> None:
        """What began or ended while a site was cut off arrives only as a flag in its upload."""
        if unit.emergency and unit.site:
            self._show(unit.id, unit.selected, unit.site.name, late=True)
        elif unit.id in self._alarms:
            self.controller.after(0, self._end_unless_raised, unit)

    def _end_unless_raised(self, unit: Unit) -> None:
        # A radio that roams is registered a moment before its emergency is taken in.
        if not unit.emergency and unit.id in self._alarms and self._alarms[unit.id].active:
            self.controller.emit(EmergencyCleared(self.controller.now, unit.id, unit.selected))

    def _show(self, radio: int, talkgroup: int, site: str, late: bool = False) -> None:
        node, alarm = self.controller, self._alarms.get(radio)
        if alarm and alarm.active:
            alarm.talkgroup, alarm.site = talkgroup, site
            return
        self._alarms[radio] = Alarm(talkgroup, site, node.now)
        consoles = [console.name for console in node.consoles.to_alarm(talkgroup)]
        node.emit(ConsoleAlarm(node.now, radio, node.alias(radio), talkgroup, site, consoles, late))

    def _end(self, radio: int) -> None:
        if alarm := self._alarms.get(radio):
            alarm.active = False
            if alarm.acknowledged_by or not self.controller.consoles.to_alarm(alarm.talkgroup):
                del self._alarms[radio]

    def _acknowledge(self, action: AcknowledgeEmergency | ResetEmergency) -> None:
        node = self.controller
        node.running()
        console, radio = node.consoles.working(action.console), node.plan.names.radio(action.radio)
        alarm = self._alarms.get(radio)
        if alarm is None:
            raise BadInput(f"the consoles show no emergency for {node.alias(radio) or radio}")
        if alarm.acknowledged_by is None:
            alarm.acknowledged_by = console.name
            node.emit(EmergencyAcknowledged(node.now, radio, console.name, round(node.now - alarm.shown, 3)))
        if not alarm.active:
            del self._alarms[radio]

    def _reset(self, action: ResetEmergency) -> None:
        self._acknowledge(action)
        node, radio = self.controller, self.controller.plan.names.radio(action.radio)
        if (unit := node.unit(radio)) and unit.emergency:
            node.running().processor.emergencies.clear(unit)
        elif alarm := self._alarms.get(radio):
            node.emit(EmergencyCleared(node.now, radio, alarm.talkgroup))

    def describe(self) -> list[dict[str, Any]]:
        node = self.controller
        return [
            {
                "radio": radio,
                "alias": node.alias(radio),
                "talkgroup": alarm.talkgroup,
                "site": alarm.site,
                "active": alarm.active,
                "acknowledged_by": alarm.acknowledged_by,
                "age": round(node.now - alarm.shown, 3),
            }
            for radio, alarm in list(self._alarms.items())[-MOST_SHOWN:]
        ]
