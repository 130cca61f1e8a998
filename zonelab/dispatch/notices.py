"""Emergency traffic only: a notice to users, with a marker tone. It stops nobody from transmitting."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from trunking.actions.console import EmergencyTraffic, WirelinePtt
from trunking.errors import BadInput
from trunking.events.dispatch import EmergencyTrafficOnly
from trunking.node.timers import Timer
from zonelab.dispatch.desk import Seat

if TYPE_CHECKING:
    from zonelab.systems.overseer import Overseer

MARKER_LENGTH = 0.7


@dataclass(slots=True)
class Notice:
    seat: Seat
    marker: Timer | None = None


class Notices:
    def __init__(self, lab: Overseer) -> None:
        self.lab = lab
        self._notices: dict[int, Notice] = {}
        self._period = lab.plan.fleetmap.dispatch.marker_period
        lab.on(EmergencyTraffic, self._declare)

    def _declare(self, action: EmergencyTraffic) -> None:
        lab = self.lab
        seat, talkgroup = lab.desk.working(action.console), lab.talkgroup(action.talkgroup)
        marker = action.on and action.marker
        if marker and not seat.wired:
            raise BadInput(f"{seat.console.name} is wireless, and only a wireline console has a marker")
        before = self._notices.pop(talkgroup, None)
        if before is None and not action.on:
            raise BadInput(f"talkgroup {talkgroup} is not under emergency traffic only")
        if before and before.marker:
            before.marker.cancel()
        lab.emit(EmergencyTrafficOnly(lab.now, talkgroup, action.on, marker, seat.console.name))
        if action.on:
            self._notices[talkgroup] = Notice(seat)
        if marker:
            self._sound(talkgroup)

    def _sound(self, talkgroup: int) -> None:
        lab, notice = self.lab, self._notices[talkgroup]
        if lab.controller_up and notice.seat.working:
            console = notice.seat.console.id
            lab.requests.append(
                WirelinePtt(console=console, talkgroups=[talkgroup], duration=MARKER_LENGTH, marker=True)
            )
        notice.marker = lab.after(self._period, self._sound, talkgroup)

    def describe(self) -> list[dict[str, Any]]:
        return [
            {"talkgroup": talkgroup, "marker": notice.marker is not None, "console": notice.seat.console.name}
            for talkgroup, notice in self._notices.items()
        ]
