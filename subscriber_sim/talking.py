"""From the key going down to the end of the transmission."""

from __future__ import annotations

from enum import Enum, auto
from math import inf
from typing import TYPE_CHECKING

import msgspec

from protocol import air, isp, link_control
from protocol.block import Tsbk
from protocol.site_link import CallKind
from protocol.values import EMERGENCY, ENCRYPTED, NORMAL_PRIORITY, PACKET_MODE, CancelReason, DenyReason
from subscriber_sim.exchanges import Topic
from subscriber_sim.radio import Radio, State
from trunking.events.radios import PttPressed, PttResult
from trunking.modes import TRUNKING
from trunking.node.timers import NO_TIMER, Timer

if TYPE_CHECKING:
    from subscriber_sim.fleet import Fleet

CALLBACK_HOLD = 3.0  # how long a callback keys up a radio whose key has been let go

_CONTINUE, _DATA = air.Phase.CONTINUE, CallKind.DATA  # an enum's members are slow to reach
_NO_LONGER_ALLOWED = (
    DenyReason.RADIO_NOT_VALID,
    DenyReason.RADIO_NOT_AUTHORISED,
    DenyReason.TALKGROUP_NOT_VALID,
    DenyReason.TALKGROUP_NOT_AUTHORISED,
    DenyReason.SITE_ACCESS,
)


class Stage(Enum):
    ASKING = auto()
    QUEUED = auto()
    TALKING = auto()


class Talk(msgspec.Struct, eq=False):
    kind: CallKind
    called: int  # the talkgroup or radio
    left: float  # how long it has yet to talk
    pressed: float
    audio: bytes = b""
    stage: Stage = Stage.ASKING
    held: bool = True
    answered: float | None = None
    queued: bool = False
    began: float | None = None  # set once the outcome has been reported
    ends: float = inf
    limit: float = inf  # when the time-out timer cuts it
    warned: bool = False
    uplink: int = 0
    label: bytes = b""
    timer: Timer = msgspec.field(default_factory=lambda: NO_TIMER)

    @property
    def talkgroup(self) -> int:
        return self.called if self.kind is CallKind.GROUP else 0


class Talking:
    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        self.groups: dict[int, int] = {}  # how many of our radios are asking for, or talking on, each
        self._settings = fleet.plan.settings
        self._exchanges = fleet.exchanges

    # The key.

    def press(self, radio: Radio, talk: Talk) -> None:
        fleet, before = self.fleet, radio.talk
        if not radio.usable:
            return
        if before and not before.held and before.stage is Stage.TALKING and before.called == talk.called:
            before.held, before.ends, before.audio = (
                True,
                fleet.now + talk.left,
                talk.audio,
            )  # takes up a callback
            self._schedule(radio, before)
            return
        if before:
            self._finish(radio, before, "abandoned")
        radio.talk = talk
        self.groups[talk.talkgroup] = self.groups.get(talk.talkgroup, 0) + 1
        site = radio.cell.site.name if radio.cell else None
        fleet.emit(PttPressed(fleet.now, radio.id, talk.talkgroup, site, round(fleet.now - talk.pressed, 6)))
        if radio.cell and radio.cell.mode in TRUNKING:
            self._request(radio, talk)
        elif talk.kind is CallKind.GROUP and radio.state is State.CONVENTIONAL:
            self._begin(radio, talk, 0, "direct")
        elif (
            talk.kind is CallKind.GROUP
            and radio.cell
            and (downlink := fleet.roaming.failsoft_downlink(radio, radio.cell))
        ):
            self._begin(radio, talk, radio.cell.uplinks[downlink], "direct")
        else:
            self.abandon(radio, "no_service")

    def _request(self, radio: Radio, talk: Talk) -> None:
        holding_off = radio.state is State.HOLDING_OFF and not self._settings.ptt_ends_hold_off
        if holding_off or (talk.kind is CallKind.GROUP and not talk.called):
            self.abandon(radio, "no_service")
        else:
            self._exchanges.ask(radio, Topic.CALL, self._message(radio, talk), self._unanswered)

    def release(self, radio: Radio) -> None:
        if talk := radio.talk:
            if talk.kind is CallKind.DATA:
                return  # it needs no key
            talk.held, talk.left = False, 0.0
            if talk.stage is Stage.TALKING:
                self._finish(radio, talk)

    def stop(self, radio: Radio) -> None:
        """The user has turned to something else."""
        if talk := radio.talk:
            if radio.cell and (talk.stage is not Stage.TALKING or talk.kind is CallKind.DATA):
                service = self._message(radio, talk).OPCODE
                cancel = isp.CancelServiceRequest(1, service, CancelReason.LEAVE_QUEUE, talk.called, radio.id)
                radio.cell.signal(cancel.encode())
            self._finish(radio, talk, "abandoned")

    def abandon(self, radio: Radio, outcome: str) -> None:
        if radio.talk:
            self._finish(radio, radio.talk, outcome)
            self.fleet.panel.tone(radio, "talk_prohibit")

    def _unanswered(self, radio: Radio) -> None:
        self.abandon(radio, "unanswered")

    def _give_up(self, radio: Radio) -> None:
        self.stop(radio)
        self.fleet.panel.tone(radio, "talk_prohibit")

    @staticmethod
    def _options(radio: Radio) -> int:
        return NORMAL_PRIORITY | (EMERGENCY if radio.emergency else 0) | (ENCRYPTED if radio.secure else 0)

    def _message(self, radio: Radio, talk: Talk) -> Tsbk:
        if talk.kind is CallKind.GROUP:
            return isp.GroupVoiceRequest(self._options(radio), talk.called, radio.id)
        if talk.kind is CallKind.PRIVATE:
            return isp.UnitVoiceRequest(self._options(radio) & ~EMERGENCY, talk.called, radio.id)
        return isp.DataChannelRequest(PACKET_MODE, 0, radio.id)

    def ask_again(self, radio: Radio) -> None:
        """At a new site, or after the call was lost, for the time that is left."""
        talk = radio.talk
        assert talk is not None
        if talk.stage is Stage.TALKING:
            talk.left = talk.ends - self.fleet.now
        talk.timer.cancel()
        talk.stage = Stage.ASKING
        self._exchanges.ask(radio, Topic.CALL, self._message(radio, talk), self._unanswered)

    def on_calls_dropped(self, radio: Radio) -> None:
        """Its site has lost or regained its link."""
        if radio.talk and radio.talk.stage is Stage.TALKING and self._settings.site_trunking.drop_calls:
            self.abandon(radio, "no_service")
        else:
            self.ask_again(radio)

    # Answers.

    def on_queued(self, radio: Radio, talk: Talk) -> None:
        if talk.stage is Stage.ASKING:
            self._answered(radio, talk)
            talk.stage, talk.queued = Stage.QUEUED, True
            talk.limit, talk.warned = inf, False  # a callback starts a new transmission
            talk.timer = self.fleet.after(self._settings.queue_timeout, self._give_up, radio)
            self.fleet.panel.tone(radio, "busy")

    def on_denied(self, radio: Radio, talk: Talk, reason: int) -> None:
        if reason == DenyReason.CHANNEL_FAILED:
            self.ask_again(radio)
        elif talk.stage is not Stage.TALKING or reason != DenyReason.TALKGROUP_BUSY:
            talk.answered = talk.answered or self.fleet.now
            self.abandon(radio, "denied")
            if reason in _NO_LONGER_ALLOWED and talk.talkgroup and radio.state is State.IN_SERVICE:
                self.fleet.service.register(radio)

    def on_grant(self, radio: Radio, talk: Talk, uplink: int) -> None:
        if talk.stage is Stage.TALKING:
            talk.uplink = uplink  # a repeat, so our start was lost; or another channel
            self._send(radio, talk, air.Phase.START)
            return
        if talk.kind is not CallKind.DATA and (talk.began is None or talk.stage is Stage.QUEUED):
            self.fleet.panel.tone(radio, "callback" if talk.queued else "talk_permit")
        if talk.queued and not talk.held:
            talk.left = CALLBACK_HOLD
        self._answered(radio, talk)
        self._begin(radio, talk, uplink, "granted")

    def _answered(self, radio: Radio, talk: Talk) -> None:
        self._exchanges.end(radio, Topic.CALL)
        talk.answered = talk.answered or self.fleet.now
        if talk.kind is CallKind.GROUP:
            self.fleet.service.accept(radio)

    # On the air.

    def _begin(self, radio: Radio, talk: Talk, uplink: int, outcome: str) -> None:
        now = self.fleet.now
        if talk.began is None:
            self._report(radio, talk, outcome)
            talk.began = now
        if talk.kind is not CallKind.DATA:
            talk.limit = min(talk.limit, now + self._settings.time_out)
        word = link_control.UnitVoice if talk.kind is CallKind.PRIVATE else link_control.GroupVoice
        talk.label = word(self._options(radio), talk.called, radio.id).encode()
        talk.stage, talk.uplink, talk.ends = Stage.TALKING, uplink, now + talk.left
        if radio.watched:
            self.fleet.hearing.retune(radio)
        self._send(radio, talk, air.Phase.START)
        self._schedule(radio, talk)

    def _schedule(self, radio: Radio, talk: Talk) -> None:
        talk.timer.cancel()
        warning = inf if talk.warned else talk.limit - self._settings.time_out_warning
        self._carry_on(radio, talk, min(talk.ends, talk.limit, warning))

    def _carry_on(self, radio: Radio, talk: Talk, until: float, send: bool = False) -> None:
        """Only voice is due before `until`."""
        if send:
            self._send(radio, talk, _CONTINUE)
        due = self.fleet.now + (air.LDU_TIME if talk.audio else air.VOICE_PERIOD)
        if due < until - 1e-6:
            talk.timer = self.fleet.at(due, self._carry_on, radio, talk, until, True)
        else:
            talk.timer = self.fleet.at(until, self._tick, radio, talk)

    def _tick(self, radio: Radio, talk: Talk) -> None:
        now, limit = self.fleet.now + 1e-6, talk.limit
        if now >= talk.ends and talk.ends < limit:
            self._finish(radio, talk)
            return
        if not talk.warned and now >= limit - self._settings.time_out_warning:
            talk.warned = True
            self.fleet.panel.tone(radio, "time_out")
        if now >= limit:
            self._finish(radio, talk)
        else:
            self._send(radio, talk, air.Phase.CONTINUE)
            self._schedule(radio, talk)

    def _send(self, radio: Radio, talk: Talk, phase: air.Phase) -> None:
        if radio.channel:
            radio.channel.carry(radio, phase)
        elif radio.cell and talk.kind is _DATA:
            radio.cell.send(air.PacketData(talk.uplink, phase, radio.id))
        elif radio.cell:
            frames = b""
            if talk.audio and phase is not air.Phase.END:
                frames, talk.audio = talk.audio[: air.LDU_AUDIO_SIZE], talk.audio[air.LDU_AUDIO_SIZE :]
            radio.cell.send(air.Voice(talk.uplink, phase, talk.label, frames))

    def _finish(self, radio: Radio, talk: Talk, outcome: str = "") -> None:
        talk.timer.cancel()
        radio.talk = None
        self.groups[talk.talkgroup] -= 1
        if talk.stage is not Stage.TALKING:
            self._exchanges.end(radio, Topic.CALL)
        elif not (outcome and talk.kind is CallKind.DATA):  # data that is broken off has no proper end
            self._send(radio, talk, air.Phase.END)
        if talk.began is None:
            self._report(radio, talk, outcome)
        if radio.watched:
            self.fleet.hearing.retune(radio)

    def _report(self, radio: Radio, talk: Talk, outcome: str) -> None:
        now = self.fleet.now
        answered, site = talk.answered or now, radio.cell.site.name if radio.cell else None
        wait = round(now - answered, 6) if talk.queued else None
        latency = round(answered - talk.pressed, 6)
        self.fleet.emit(PttResult(now, radio.id, talk.talkgroup, site, outcome, latency, wait))
