"""Each emergency, from its alarm to its end."""

from dataclasses import dataclass

from trunking.events.base import Event
from trunking.events.calls import CallGranted, EmergencyCleared
from trunking.events.dispatch import ConsoleAlarm, EmergencyAcknowledged
from zonelab.records.call_log import Carried


@dataclass(slots=True)
class Emergency:
    alarm: ConsoleAlarm
    acknowledged_by: str | None = None
    acknowledged_after: float | None = None
    lasted: float | None = None
    calls: int = 0


class Emergencies:
    def __init__(self) -> None:
        self.all: list[Emergency] = []
        self._latest: dict[int, Emergency] = {}

    def on_event(self, event: Event, counted: bool) -> None:
        if not isinstance(event, ConsoleAlarm | EmergencyAcknowledged | EmergencyCleared | CallGranted):
            return
        known = self._latest.get(event.radio)
        if isinstance(event, ConsoleAlarm):
            # A controller that has restarted is told again of one that still stands.
            if not (event.late and known and known.lasted is None):
                self._latest[event.radio] = Emergency(event)
                self.all += [self._latest[event.radio]] if counted else []
        elif known is None:
            return
        elif isinstance(event, EmergencyAcknowledged):
            if known.acknowledged_by is None:
                known.acknowledged_by, known.acknowledged_after = (
                    event.console,
                    round(event.t - known.alarm.t, 2),
                )
        elif known.lasted is None and isinstance(event, EmergencyCleared):
            known.lasted = round(event.t - known.alarm.t, 2)
        elif known.lasted is None:
            known.calls += 1

    def on_airtime(self, call: Carried, seconds: float) -> None:
        pass
