"""The emergency button: the alarm, the access that it gives, and its end."""

from __future__ import annotations

from typing import TYPE_CHECKING

from protocol import isp, osp
from protocol.values import EMERGENCY, DenyReason
from trunking.calls.notices import REORDERING
from trunking.calls.state import SiteState, Unit
from trunking.events.calls import EmergencyAlarm, EmergencyCleared

if TYPE_CHECKING:
    from trunking.calls.processor import CallProcessor


class Emergencies:
    def __init__(self, zone: CallProcessor) -> None:
        self.zone = zone
        self.node = zone.node

    def set(self, unit: Unit, talkgroup: int, emergency: bool) -> None:
        """One event for each change, however often the radio repeats itself."""
        if emergency == unit.emergency:
            return
        assert unit.site is not None
        if self.node.now - unit.emergency_changed < REORDERING:
            self.zone.notices.summon(unit.site, unit.id, REORDERING)
        unit.emergency, unit.emergency_changed = emergency, self.node.now
        if emergency:
            self.node.emit(EmergencyAlarm(self.node.now, unit.id, talkgroup, unit.site.name))
            return
        self.node.emit(EmergencyCleared(self.node.now, unit.id, unit.selected))
        if unit.request and unit.request.options & EMERGENCY:
            self.zone.requests.demote(unit.request)
        if unit.group and unit.group.call and unit.group.call.declared_by is unit:
            self.zone.calls.demote(unit.group.call)

    def clear(self, unit: Unit) -> None:
        """The override ends with the emergency."""
        assert unit.site is not None
        self.set(unit, unit.selected, False)
        unit.emergency_changed = self.node.now  # even if the alarm itself is still on its way
        unit.site.send(unit.as_member())
        self.zone.mobility.review(unit)

    def on_alarm(self, site: SiteState, message: isp.EmergencyAlarmRequest) -> None:
        radio, talkgroup = message.source_address, message.group_address
        denial = self.zone.mobility.join(site, radio, talkgroup, True)
        # An alarm on a talkgroup that does not exist is still an alarm.
        if isinstance(denial, DenyReason) and denial is not DenyReason.TALKGROUP_NOT_VALID:
            site.broadcast(osp.Deny(1, message.OPCODE, denial, talkgroup, radio))
        else:
            site.broadcast(osp.Acknowledge(0, 0, message.OPCODE, 0, radio))
