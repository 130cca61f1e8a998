"""Services for one radio at a time: private calls, call alerts, status and packet data."""

from __future__ import annotations

from typing import TYPE_CHECKING

from protocol import isp, osp
from protocol.site_link import CallKind
from protocol.values import PACKET_MODE, Answer, DenyReason
from trunking.calls.requests import LOWEST_PRIORITY
from trunking.calls.state import Request, SiteState, Unit
from trunking.events.calls import AlertDelivered, Status

if TYPE_CHECKING:
    from trunking.calls.processor import CallProcessor

RING_TIME = 6.0
STATUS_REPEAT = 8.0  # the same status within this is a retry


class UnitCalls:
    def __init__(self, zone: CallProcessor) -> None:
        self.zone = zone
        self.node = zone.node
        self.mobility = zone.mobility
        self.requests = zone.requests
        self._ringing: dict[int, Request] = {}  # by caller
        self._alerting: dict[int, int] = {}  # each caller's target
        self._statuses: dict[int, tuple[int, float]] = {}  # each radio's latest, and when

    def _admit(self, site: SiteState, radio: int) -> Unit | DenyReason:
        unit = self.mobility.admit(site, radio)
        if (
            isinstance(unit, Unit)
            and not unit.emergency
            and self.zone.directory.bars_radio(unit.entry, site.plan)
        ):
            return DenyReason.SITE_ACCESS
        return unit

    def on_private_request(self, site: SiteState, message: isp.UnitVoiceRequest) -> None:
        radio, called, options = message.source_address, message.target_address, message.service_options
        unit = self._admit(site, radio) if self.zone.private_calls else DenyReason.NOT_SUPPORTED
        target = self.mobility.units.get(called)
        if isinstance(unit, DenyReason) or target is None or target is unit:
            reason = unit if isinstance(unit, DenyReason) else DenyReason.TARGET_NOT_AVAILABLE
            self.requests.refuse(site, radio, CallKind.PRIVATE, called, reason)
            return
        priority = self.requests.priority(unit, None, options)
        request = Request(unit, CallKind.PRIVATE, options, priority, self.node.now, target=target)
        if denial := self.target_denial(request):
            self.requests.deny(request, denial)
        elif target.call:
            self.requests.submit(request)  # a reply needs no ringing
        elif target.site:
            self._ringing[radio] = request
            target.site.broadcast(osp.UnitAnswerRequest(options, called, radio))

    def target_denial(self, request: Request) -> DenyReason | None:
        target = request.target
        if target is None or target.site is None:
            return DenyReason.TARGET_NOT_AVAILABLE
        ours = target.call is not None and target.call is request.unit.call
        if target.request or (target.call and (not ours or target.call.talker is target)):
            return DenyReason.TARGET_BUSY
        return None

    def on_answer(self, site: SiteState, message: isp.UnitAnswerResponse) -> None:
        request = self._ringing.get(message.target_address)
        if request is None or request.target is None or request.target.id != message.source_address:
            return
        if message.answer_response == Answer.WAIT:
            return
        del self._ringing[message.target_address]
        if request.unit.site is None or self.node.now - request.since > RING_TIME:
            return
        refused = message.answer_response != Answer.PROCEED
        if denial := DenyReason.TARGET_REFUSED if refused else self.target_denial(request):
            self.requests.deny(request, denial)
        else:
            request.since = self.node.now
            self.requests.submit(request)

    def moved(self, unit: Unit) -> None:
        self._ringing.pop(unit.id, None)
        self._alerting.pop(unit.id, None)
        self._statuses.pop(unit.id, None)
        for request in self.requests.private:
            if request.target is unit:
                self.zone.queue.wake(request)

    def on_call_alert(self, site: SiteState, message: isp.CallAlertRequest) -> None:
        radio, called = message.source_address, message.target_address
        unit, target = self._admit(site, radio), self.mobility.units.get(called)
        if isinstance(unit, Unit) and target and target.site:
            self._alerting[radio] = called
            target.site.broadcast(osp.CallAlert(called, radio))
        else:
            reason = unit if isinstance(unit, DenyReason) else DenyReason.TARGET_NOT_AVAILABLE
            site.broadcast(osp.Deny(1, message.OPCODE, reason, called, radio))

    def on_acknowledge(self, site: SiteState, message: isp.UnitAcknowledge) -> None:
        caller, target = self.mobility.units.get(message.target_address), message.source_address
        alerted = message.service_type == osp.CallAlert.OPCODE
        if alerted and caller and caller.site and self._alerting.get(caller.id) == target:
            del self._alerting[caller.id]
            caller.site.broadcast(osp.Acknowledge(1, 0, message.service_type, target, caller.id))
            self.node.emit(AlertDelivered(self.node.now, caller.id, target))

    def on_status(self, site: SiteState, message: isp.StatusUpdateRequest) -> None:
        radio = message.source_address
        unit = self._admit(site, radio) if self.zone.data else DenyReason.NO_NETWORK
        if isinstance(unit, DenyReason):
            site.broadcast(osp.Deny(0, message.OPCODE, unit, 0, radio))
        else:
            site.broadcast(osp.Acknowledge(0, 0, message.OPCODE, 0, radio))
            status, since = self._statuses.get(radio, (None, 0.0))
            if status != message.unit_status or self.node.now - since > STATUS_REPEAT:
                self._statuses[radio] = message.unit_status, self.node.now
                self.node.emit(Status(self.node.now, radio, message.unit_status, site.name))

    def on_data_request(self, site: SiteState, message: isp.DataChannelRequest) -> None:
        radio = message.source_address
        unit = self._admit(site, radio) if self.zone.data else DenyReason.NO_NETWORK
        if isinstance(unit, Unit) and unit.entry.data:
            self.requests.submit(Request(unit, CallKind.DATA, PACKET_MODE, LOWEST_PRIORITY, self.node.now))
        else:
            reason = unit if isinstance(unit, DenyReason) else DenyReason.RADIO_NOT_AUTHORISED
            self.requests.refuse(site, radio, CallKind.DATA, 0, reason)
