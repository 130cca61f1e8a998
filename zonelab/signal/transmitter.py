"""A site's transmitters. They are fed the site's downlink records, and give each carrier's dibits."""

from collections.abc import Callable, Iterable, Sequence
from math import inf

from protocol import link_control, osp, tsbk
from protocol.air import IMBE_SILENCE, IMBE_SIZE, Beacon, Outbound, OutboundPacket, Phase, Voice
from protocol.bandplan import AnyIdentifierUpdate, Band, BandPlan
from protocol.block import Tsbk
from protocol.datagram import Record
from protocol.explicit_grant import ExplicitGrant
from protocol.layout import MalformedError
from protocol.link_control import GroupVoice
from zonelab.signal.carrier import Carrier
from zonelab.signal.control_carrier import ControlCarrier
from zonelab.signal.timing import TICK, Tick
from zonelab.signal.voice_carrier import Transmission, Turn, VoiceCarrier, VoiceWord

SITE_TIMEOUT = 1.0  # with nothing heard for this long, the site is off the air


class Transmitter:
    """Its only clock is the number of ticks that have been taken from it."""

    def __init__(self, report: Callable[[Transmission], None] = lambda transmission: None) -> None:
        self.control_frequency: int | None = None
        self._report = report
        self._ticks = self._nac = 0
        self._last_heard = -inf
        self._bands = BandPlan()
        self._control = ControlCarrier(self._updates)
        self._voice: dict[int, VoiceCarrier] = {}
        self._stopping: dict[int, Carrier] = {}  # each finishes its frame

    @property
    def now(self) -> float:
        return self._ticks * TICK

    @property
    def on_air(self) -> bool:
        return self.now <= self._last_heard + SITE_TIMEOUT

    def tick(self) -> Tick:
        if not self.on_air:
            self._move_control(None)
            self._switch_off(list(self._voice))
        tick = {at: dibits for at, carrier in self._stopping.items() if (dibits := carrier.drain())}
        self._stopping = {at: self._stopping[at] for at in tick}
        control = {self.control_frequency: self._control} if self.control_frequency else {}
        carriers: dict[int, Carrier] = {**self._voice, **control}
        for at, carrier in carriers.items():
            if at not in tick and (dibits := carrier.tick(self.now, self._nac)):
                tick[at] = dibits
        self._ticks += 1
        return tick

    def hear(self, records: Sequence[Record | None]) -> None:
        """The records of one datagram."""
        if records and isinstance(records[0], Beacon):
            self._on_beacon(records[0], records[1:])
            return
        if not self.on_air:
            return  # only a beacon gives the NAC and the control channel
        self._last_heard = self.now
        for record in records:
            match record:
                case Outbound(blocks=blocks):
                    for block in tsbk.split(blocks):
                        self._on_block(block)
                case OutboundPacket(packet=packet):
                    grant = ExplicitGrant.decode(packet)
                    channel, group = grant.tx_channel, grant.group_address
                    update = osp.ExplicitGrantUpdate(grant.service_options, channel, grant.rx_channel, group)
                    self._on_grant(packet, channel, group, grant.source_address, update)
                case Voice():
                    self._on_voice(record)

    # Site status.

    def _on_beacon(self, beacon: Beacon, records: Sequence[Record | None]) -> None:
        self._move_control(beacon.control_frequency or None)
        self._nac, self._last_heard = beacon.nac, self.now

        repeaters = {record.frequency: record for record in records if isinstance(record, Voice)}
        self._switch_off([f for f, carrier in self._voice.items() if carrier.failsoft and f not in repeaters])
        for frequency, record in repeaters.items():
            self._carrier(frequency).failsoft = True
            self._on_voice(record)

    def _move_control(self, frequency: int | None) -> None:
        if frequency != self.control_frequency:
            if self.control_frequency:
                self._stopping.setdefault(self.control_frequency, self._control)
            self.control_frequency, self._control = frequency, ControlCarrier(self._updates)
            self._switch_off([f for f in self._voice if f == frequency])

    def _switch_off(self, frequencies: Iterable[int]) -> None:
        for frequency in frequencies:
            carrier = self._voice.pop(frequency)
            carrier.abandon()
            self._stopping.setdefault(frequency, carrier)

    # Calls. Their grants and updates are timed afresh, to keep step with the voice carriers.

    def _updates(self) -> list[Tsbk]:
        return [update for carrier in self._voice.values() if (update := carrier.update)]

    def _on_block(self, block: bytes) -> None:
        match message := tsbk.decode(block):
            case osp.GroupGrant(_, channel, group, talker):
                self._on_grant(block, channel, group, talker, osp.GroupGrantUpdate(*(channel, group) * 2))
            case osp.RegroupGrant(_, channel, group, talker):
                self._on_grant(block, channel, group, talker, osp.RegroupGrantUpdate(*(channel, group) * 2))
            case osp.UnitGrant(channel, target, talker):
                self._on_grant(block, channel, target, talker, osp.UnitGrantUpdate(channel, target, talker))
            case osp.GroupGrantUpdate(a, group_a, b, group_b) | osp.RegroupGrantUpdate(
                a, group_a, b, group_b
            ):
                for channel, group in (a, group_a), (b, group_b):
                    self._on_update(channel, group, type(message)(channel, group, channel, group))
            case osp.ExplicitGrantUpdate(_, channel, _, address) | osp.UnitGrantUpdate(channel, address):
                self._on_update(channel, address, message)
            case _:
                if isinstance(message, AnyIdentifierUpdate):
                    band = Band.announced(message)
                    self._bands.bands[band.identifier] = band
                self._control.send(block, message)

    def _on_grant(self, grant: bytes, channel: int, address: int, talker: int, update: Tsbk) -> None:
        if frequency := self._bands.downlink(channel):
            turn = self._turn(frequency, address, talker)
            turn.grants.append(grant)
            turn.update = update

    def _on_update(self, channel: int, address: int, update: Tsbk) -> None:
        if frequency := self._bands.downlink(channel):
            self._turn(frequency, address, None).update = update

    def _on_voice(self, voice: Voice) -> None:
        word = link_control.decode(voice.link_control)
        if len(voice.imbe) % IMBE_SIZE:
            raise MalformedError("audio is a whole number of IMBE frames")
        if voice.phase == Phase.END:
            if turns := self._carrier(voice.frequency).turns:
                turns[-1].speech += voice.imbe
                turns[-1].end(self.now, released=not isinstance(word, VoiceWord))
        elif isinstance(word, VoiceWord):
            address = word.group_address if isinstance(word, GroupVoice) else word.target_address
            turn = self._turn(voice.frequency, address, word.source_address)
            if turn.word is None:
                turn.keyed = self.now
            turn.word = word
            if voice.imbe.replace(IMBE_SILENCE, b""):  # the carrier makes its own silence
                turn.speech += voice.imbe

    def _turn(self, frequency: int, address: int, talker: int | None) -> Turn:
        """The turn that a message belongs to. Grant, update and voice may each be the first to tell of it."""
        carrier = self._carrier(frequency)
        turn = carrier.turns[-1] if carrier.turns else None
        if turn is None or not turn.includes(address, talker):
            turn = Turn(address, self.now)
            # A talkgroup is on one channel at a time, though in failsoft each repeater goes its own way.
            others = [
                t for c in self._voice.values() if c is not carrier for t in c.turns if t.address == address
            ]
            if others and not carrier.failsoft:
                turn.follows = max(others, key=lambda other: other.heard)
                turn.follows.give_way(self.now, released=True)
            carrier.add(turn)
        turn.heard, turn.talker = self.now, talker or turn.talker
        return turn

    def _carrier(self, frequency: int) -> VoiceCarrier:
        if frequency not in self._voice:
            self._voice[frequency] = VoiceCarrier(frequency, self._send_grant, self._report)
        return self._voice[frequency]

    def _send_grant(self, grant: bytes) -> None:
        self._control.grants.append(grant)
