"""Voice channels while the site is trunking."""

from collections.abc import Callable

import msgspec

from protocol import link_control
from protocol.air import IMBE_SILENCE, LDU_TIME, UPDATE_PERIOD, VOICE_TIMEOUT, Phase, Voice
from protocol.datagram import Record
from protocol.layout import MalformedError
from protocol.site_link import Assign, Audio, CallKind, Cause, Dekey, KeyUp, Release
from sitesim import announcements
from sitesim.control_channel import ControlChannel
from sitesim.listeners import PLAIN, STREAM, Listeners
from trunking.fleetmap.channels import Channel
from trunking.node.core import Node
from trunking.node.timers import NO_TIMER, TICK, Timer

GRANT_REPEAT = 0.5
GRANT_REPEATS = 5  # then the talker is taken to have gone
HEARING = PLAIN | STREAM  # the listeners that are sent voice
_END = int(Phase.END)


class Assignment(msgspec.Struct, eq=False):
    call: Assign
    channel: Channel
    expecting: bool = False  # the talker is here, and has not finished
    keyed: bool = False
    last_voice: float = 0.0
    last_audio: float = -1.0
    repeat: Timer = msgspec.field(default_factory=lambda: NO_TIMER)


class VoiceChannels:
    __slots__ = (
        "_by_uplink",
        "_channels",
        "_control",
        "_listeners",
        "_report",
        "_streaming",
        "_updates",
        "_updating",
        "_working",
        "calls",
        "node",
    )

    def __init__(
        self,
        node: Node,
        channels: list[Channel],
        control: ControlChannel,
        listeners: Listeners,
        report: Callable[[Record], None],
    ) -> None:
        self.node = node
        self.calls: dict[int, Assignment] = {}
        self._channels = {channel.number: channel for channel in channels}
        self._working: set[int] = set()
        self._by_uplink: dict[int, Assignment] = {}
        self._control, self._listeners, self._report = control, listeners, report
        self._updates: list[bytes] | None = None
        self._updating = self._streaming = False

    def use(self, working: list[Channel]) -> None:
        self._working = {channel.number for channel in working}
        for held in list(self.calls.values()):
            if held.channel not in working:
                self.free(held, silently=True)

    # From call processing.

    def assign(self, call: Assign) -> None:
        channel = self._channels.get(call.channel)
        if channel is None or (call.address > 0xFFFF and call.kind in (CallKind.GROUP, CallKind.PATCH)):
            raise MalformedError("no such channel or talkgroup")
        if channel.number not in self._working:
            return  # it crossed with our report of the failure, on which the call will be moved
        held = self.calls.get(call.call)
        if held is None or held.channel is not channel:
            if held:
                self.free(held)
            if channel.uplink in self._by_uplink:
                self.free(self._by_uplink[channel.uplink])
            held = self.calls[call.call] = self._by_uplink[channel.uplink] = Assignment(call, channel)
        elif held.keyed and held.call.talker == call.talker and call.origin:
            self._report(KeyUp(call.call, call.talker))  # it is already talking
        else:
            self._stop(held)
        held.call, held.expecting = call, call.origin
        self._updates = None
        if call.talker:
            self._announce(held, announcements.grant(call, channel), GRANT_REPEATS)
        if not self._updating:
            self._updating = True
            self.node.after_about(UPDATE_PERIOD - TICK, self._update)

    def _announce(self, held: Assignment, grant: bytes, repeats: int) -> None:
        if repeats < 0:
            self._dekey(held, Cause.NO_VOICE)
            return
        self._control.send(grant, grant=True)
        if held.expecting and not held.keyed:
            held.repeat = self.node.after(GRANT_REPEAT, self._announce, held, grant, repeats - 1)

    def release(self, message: Release) -> None:
        if held := self.calls.get(message.call):
            self.free(held)

    def free(self, held: Assignment, silently: bool = False) -> None:
        held.repeat.cancel()
        del self.calls[held.call.call], self._by_uplink[held.channel.uplink]
        self._updates = None
        if not silently and self._listeners.wanted & HEARING:
            self._stop(held)
            ending = Voice(held.channel.downlink, Phase.END, link_control.CALL_TERMINATION)
            self._listeners.send(ending.encode(), HEARING)

    def free_all(self, silently: bool = False) -> None:
        for held in list(self.calls.values()):
            self.free(held, silently)

    def key_up(self, message: KeyUp) -> None:
        if held := self.calls.get(message.call):
            self._start(held)

    def dekey(self, message: Dekey) -> None:
        if held := self.calls.get(message.call):
            self._stop(held)

    def audio(self, message: Audio) -> None:
        held = self.calls.get(message.call)
        if held and held.keyed:
            self._play(held, message.imbe)

    # From radios.

    def on_carrier(self, uplink: int, talker: int, phase: int, imbe: bytes = b"") -> None:
        """Only the granted talker is repeated. One that was overridden sends on, unheard."""
        held = self._by_uplink.get(uplink)
        if held is None or not held.expecting or talker != held.call.talker:
            return
        if phase == _END:
            self._dekey(held, Cause.RELEASED)
            return
        held.last_voice = self.node.now
        if not held.keyed:
            held.repeat.cancel()
            self._report(KeyUp(held.call.call, talker))
            self._start(held)
        if imbe:
            self._report(Audio(held.call.call, imbe))
            self._play(held, imbe)

    def _dekey(self, held: Assignment, cause: Cause) -> None:
        self._stop(held)
        self._report(Dekey(held.call.call, held.call.talker, cause))

    # On the air.

    def _send(self, held: Assignment, phase: Phase, imbe: bytes = b"", to: int = HEARING) -> None:
        if to & self._listeners.wanted and held.call.kind != CallKind.DATA:
            label = announcements.label(held.call)
            self._listeners.send(Voice(held.channel.downlink, phase, label, imbe).encode(), to)

    def _start(self, held: Assignment) -> None:
        held.keyed = True
        if self._listeners.wanted & HEARING:
            self._send(held, Phase.START)
            self.keep_streaming()

    def _play(self, held: Assignment, imbe: bytes) -> None:
        held.last_audio = self.node.now
        self._send(held, Phase.CONTINUE, imbe)

    def _stop(self, held: Assignment) -> None:
        held.repeat.cancel()
        if held.keyed and self._listeners.wanted & HEARING:
            self._send(held, Phase.END)
        held.keyed = held.expecting = False

    def updates(self) -> list[bytes]:
        if self._updates is None:
            self._updates = announcements.updates([(held.call, held.channel) for held in self.calls.values()])
        return self._updates

    def remind(self) -> None:
        """Say which calls are in progress, for radios that have just come or that missed the start."""
        if not self.calls:
            return
        # Two implicit calls share an update.
        blocks = 0.0
        for held in self.calls.values():
            blocks += 1 if held.channel.uplink_number else 0.5
        self._control.spend(blocks)
        if self._listeners.wanted & PLAIN:
            for record in self._control.status_records(self.updates()) if self._control.channel else ():
                self._listeners.send(record, PLAIN)
            for held in self.calls.values():
                if held.keyed:
                    self._send(held, Phase.CONTINUE, to=PLAIN)

    def _update(self) -> None:
        if not self.calls:
            self._updating = False
            return
        for held in self.calls.values():
            if held.expecting and held.keyed and self.node.now - held.last_voice > VOICE_TIMEOUT:
                self._dekey(held, Cause.SIGNAL_LOST)
        self.remind()
        self.node.after(UPDATE_PERIOD, self._update)

    def keep_streaming(self) -> None:
        if self._listeners.wanted & STREAM and not self._streaming and self.calls:
            self._streaming = True
            self.node.after(LDU_TIME, self._stream)

    def _stream(self) -> None:
        self._streaming = False
        for held in self.calls.values():
            if held.keyed and self.node.now - held.last_audio > 2 * LDU_TIME:
                self._send(held, Phase.CONTINUE, 9 * IMBE_SILENCE, STREAM)
        self.keep_streaming()
