"""What radios do with each outbound block. A block is decoded once, and its radio is found by ID."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from protocol import air, isp, link_control, osp
from protocol.explicit_grant import ExplicitGrant
from protocol.site_link import CallKind
from protocol.values import FUNCTION_ACK, NO_CHANNEL, SYSTEM, Answer, CancelReason, Function
from subscriber_sim.cell import Cell
from subscriber_sim.exchanges import Topic
from subscriber_sim.radio import Radio, State
from subscriber_sim.talking import Stage, Talk
from trunking.modes import TRUNKING

if TYPE_CHECKING:
    from subscriber_sim.fleet import Fleet

_CALL_KINDS = {
    isp.GroupVoiceRequest.OPCODE: CallKind.GROUP,
    isp.UnitVoiceRequest.OPCODE: CallKind.PRIVATE,
    isp.DataChannelRequest.OPCODE: CallKind.DATA,
}
_TOPICS = {
    isp.CallAlertRequest.OPCODE: Topic.ALERT,
    isp.StatusUpdateRequest.OPCODE: Topic.STATUS,
    isp.EmergencyAlarmRequest.OPCODE: Topic.ALARM,
}

Handler = Callable[[Cell, Any], None]


class Signalling:
    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        self._radios = fleet.radios
        service, hearing = fleet.service, fleet.hearing
        to = self._addressed
        self.handlers: dict[type, Handler] = {
            osp.GroupGrant: lambda cell, m: self._grant(
                cell, CallKind.GROUP, m.channel, m.group_address, m.source_address
            ),
            osp.RegroupGrant: lambda cell, m: self._grant(
                cell, CallKind.GROUP, m.channel, m.supergroup_address, m.source_address
            ),
            osp.UnitGrant: lambda cell, m: self._grant(
                cell, CallKind.PRIVATE, m.channel, m.target_address, m.source_address
            ),
            osp.DataChannelGrant: lambda cell, m: self._grant(
                cell, CallKind.DATA, m.tx_channel, 0, m.target_address, m.rx_channel
            ),
            osp.GroupGrantUpdate: hearing.on_update,
            osp.ExplicitGrantUpdate: hearing.on_update,
            osp.RegroupGrantUpdate: hearing.on_update,
            osp.UnitGrantUpdate: hearing.on_update,
            osp.RegistrationResponse: to(
                lambda radio, m: service.on_registration(radio, m.response), "source_id"
            ),
            osp.AffiliationResponse: to(self._on_affiliation),
            osp.LocationRegistrationResponse: to(self._on_affiliation),
            osp.RegistrationCommand: to(lambda radio, _: service.register_afresh(radio)),
            osp.DeregistrationAcknowledge: self._on_deregistered,
            osp.AffiliationQuery: to(self._on_poll),
            osp.Queued: to(self._on_queued),
            osp.Deny: to(self._on_denied),
            osp.Acknowledge: to(self._on_acknowledge),
            osp.UnitAnswerRequest: to(self._on_ring),
            osp.CallAlert: to(self._on_call_alert),
            osp.ExtendedFunctionCommand: to(self._on_function),
        }

    def _addressed(self, handler: Callable[[Radio, Any], None], key: str = "target_address") -> Handler:
        def deliver(cell: Cell, message: Any) -> None:
            radio = self._radios.get(getattr(message, key))
            if radio and radio.cell is cell:
                handler(radio, message)

        return deliver

    # Calls.

    def on_explicit_grant(self, cell: Cell, m: ExplicitGrant) -> None:
        self._grant(cell, CallKind.GROUP, m.tx_channel, m.group_address, m.source_address, m.rx_channel)

    def _grant(
        self, cell: Cell, kind: CallKind, channel: int, called: int, talker: int, rx_channel: int = NO_CHANNEL
    ) -> None:
        if cell.watched and kind is not CallKind.DATA:
            self.fleet.hearing.on_granted(cell, channel, called)
        radio = self._radios.get(talker)
        if radio is None or radio.cell is not cell:
            return
        if rx_channel != NO_CHANNEL:
            uplink = cell.bands.downlink(rx_channel)
        else:
            # Private and patch grants cannot name an uplink, so one off the band's offset is programmed.
            uplink = cell.uplinks.get(cell.bands.downlink(channel) or 0) or cell.bands.uplink(channel)
        talk = radio.talk
        if uplink is None or not 0 < uplink < 1 << 32:
            return
        if talk and talk.kind is kind and called in (talk.called, cell.patches.get(talk.called)):
            self.fleet.talking.on_grant(radio, talk, uplink)
        elif talk is None:
            # It has given up since it asked, so it hands the channel back.
            cell.send(air.Voice(uplink, air.Phase.END, link_control.GroupVoice(0, 0, talker).encode()))

    @staticmethod
    def _talk_for(radio: Radio, message: osp.Queued | osp.Deny) -> Talk | None:
        talk = radio.talk
        if talk and talk.kind is _CALL_KINDS.get(message.service_type):
            return talk if not message.aiv or message.additional_info == talk.called else None
        return None

    def _on_queued(self, radio: Radio, message: osp.Queued) -> None:
        if talk := self._talk_for(radio, message):
            self.fleet.talking.on_queued(radio, talk)

    def _on_denied(self, radio: Radio, message: osp.Deny) -> None:
        topic = _TOPICS.get(message.service_type)
        if talk := self._talk_for(radio, message):
            self.fleet.talking.on_denied(radio, talk, message.reason)
        elif topic and self.fleet.exchanges.end(radio, topic):
            radio.alarm_pending &= topic is not Topic.ALARM
            self._refused(radio)

    def _refused(self, radio: Radio) -> None:
        self.fleet.panel.tone(radio, "talk_prohibit")

    def _on_ring(self, radio: Radio, message: osp.UnitAnswerRequest) -> None:
        """Private calls are answered at once."""
        assert radio.cell is not None
        busy = radio.inhibited or (radio.talk is not None and radio.talk.stage is Stage.TALKING)
        answer = Answer.DENY if busy else Answer.PROCEED
        response = isp.UnitAnswerResponse(message.service_options, answer, message.source_address, radio.id)
        radio.cell.signal(response.encode())

    # Service.

    def _on_affiliation(
        self, radio: Radio, message: osp.AffiliationResponse | osp.LocationRegistrationResponse
    ) -> None:
        self.fleet.service.on_affiliation(radio, message.response, message.group_address)

    def _on_deregistered(self, cell: Cell, message: osp.DeregistrationAcknowledge) -> None:
        radio = self._radios.get(message.source_id)
        if radio and radio.state in (State.OFF, State.CONVENTIONAL):
            self.fleet.exchanges.end(radio, Topic.SERVICE)
        elif radio and radio.cell is cell:
            self.fleet.service.register_afresh(radio)

    def _on_poll(self, radio: Radio, message: osp.AffiliationQuery) -> None:
        assert radio.cell is not None
        if radio.talkgroup:
            multigroup = self.fleet.plan.multigroup_of.get(radio.talkgroup, 0)
            radio.cell.signal(isp.AffiliationQueryResponse(multigroup, radio.talkgroup, radio.id).encode())
        else:
            self.fleet.service.register_afresh(radio)

    # Alarms, alerts and commands.

    def send(
        self, radio: Radio, topic: Topic, message: isp.CallAlertRequest | isp.StatusUpdateRequest
    ) -> None:
        if radio.usable and radio.cell and radio.cell.mode in TRUNKING:
            self.fleet.exchanges.ask(radio, topic, message, self._refused)
        elif radio.usable:
            self._refused(radio)

    def send_alarm(self, radio: Radio) -> None:
        """An emergency, or its end, is sent until it is acknowledged: here, or at the next site."""
        radio.alarm_pending = True
        if radio.cell and radio.cell.mode in TRUNKING:
            alarm = isp.EmergencyAlarmRequest(0, 0, radio.talkgroup, radio.id)
            cancel = isp.CancelServiceRequest(1, alarm.OPCODE, CancelReason.NONE, SYSTEM, radio.id)
            self.fleet.exchanges.ask(radio, Topic.ALARM, alarm if radio.emergency else cancel)

    def _on_acknowledge(self, radio: Radio, message: osp.Acknowledge) -> None:
        awaited = isp.EmergencyAlarmRequest if radio.emergency else isp.CancelServiceRequest
        if message.service_type == awaited.OPCODE and self.fleet.exchanges.end(radio, Topic.ALARM):
            radio.alarm_pending = False
            if radio.emergency:
                self.fleet.panel.tone(radio, "emergency_ack")
                if radio.state is not State.IN_SERVICE:
                    self.fleet.service.register(radio)
        elif (topic := _TOPICS.get(message.service_type)) and topic is not Topic.ALARM:
            self.fleet.exchanges.end(radio, topic)

    def _on_call_alert(self, radio: Radio, message: osp.CallAlert) -> None:
        assert radio.cell is not None
        if not radio.inhibited:
            radio.cell.signal(isp.UnitAcknowledge(message.OPCODE, message.source_address, radio.id).encode())
            radio.paged_by, radio.unmuted = message.source_address, True
            self.fleet.panel.refresh(radio)

    def _on_function(self, radio: Radio, message: osp.ExtendedFunctionCommand) -> None:
        assert radio.cell is not None
        cell, controls = radio.cell, self.fleet.controls
        match message.function:
            case Function.RADIO_CHECK:
                pass
            case Function.INHIBIT | Function.UNINHIBIT:
                self.fleet.talking.stop(radio)
                radio.inhibited = message.function == Function.INHIBIT
            case Function.REGROUP | Function.CANCEL_REGROUP:
                controls.regroup(
                    radio, message.arguments & 0xFFFF if message.function == Function.REGROUP else None
                )
            case Function.LOCK_SELECTOR | Function.UNLOCK_SELECTOR:
                radio.selector_locked = message.function == Function.LOCK_SELECTOR
            case _:
                return
        cell.signal(
            isp.ExtendedFunctionResponse(
                message.function | FUNCTION_ACK, message.arguments, radio.id
            ).encode()
        )
        self.fleet.panel.refresh(radio)
