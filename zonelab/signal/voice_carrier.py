"""A voice channel's carrier.

An emulated radio talks the moment it is granted a channel, but a real receiver needs time to get there.
So voice goes out about half a second late, and a grant is held back while its channel, or its talkgroup,
still has the end of the last transmission to send.
"""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import count, repeat
from random import Random

from protocol import link_control
from protocol.air import LDU_AUDIO_SIZE, LDU_TIME
from protocol.block import Tsbk
from protocol.frames import imbe
from protocol.frames.transmit import Status
from protocol.frames.units import EncryptionSync, Frame, Hdu, HeaderWord, Ldu1, Ldu2, Tdu, Tdulc
from protocol.link_control import GroupVoice, UnitVoice
from protocol.values import ENCRYPTED
from zonelab.signal.carrier import Carrier

LEAD = 0.45  # up to 0.15 s for the grant to go out, and 0.3 s for a receiver to tune
TAIL = 0.15  # with no more updates, so that a receiver sent back to the control channel stays there
TERMINATIONS = 3
LONGEST_HOLD = 2.0  # speech is cut short when the next grant has waited this long
MOST_TURNS = 4
CALL_TIMEOUT = 1.5  # a failed channel says nothing of its call's end

_AES_256, _KEY_ID = 0x84, 1
_SILENCE = b"".join(imbe.SILENCE) * 5

VoiceWord = GroupVoice | UnitVoice


@dataclass(eq=False, slots=True)
class Turn:
    """One grant and the transmission that follows it, as far as the site has told of them."""

    address: int
    heard: float
    talker: int | None = None
    follows: "Turn | None" = None  # the same talkgroup's last turn, on another channel
    grants: list[bytes] = field(default_factory=list)
    update: Tsbk | None = None
    word: VoiceWord | None = None
    speech: bytearray = field(default_factory=bytearray)
    keyed: float = 0.0
    ended: float | None = None
    released: bool = False
    wanted: float | None = None  # since when another turn has been waiting for this one
    over: bool = False

    def includes(self, address: int, talker: int | None) -> bool:
        """Whether news of this address and talker is about this turn. An update names no talker."""
        if self.released or address != self.address:
            return False
        return talker is None or (self.ended is None and self.talker in (None, talker))

    def end(self, now: float, released: bool = False) -> None:
        self.ended = now if self.ended is None else self.ended
        self.released |= released

    def give_way(self, now: float, released: bool) -> None:
        self.end(now, released)
        self.wanted = now if self.wanted is None else self.wanted

    def has_more(self, ldus: int, now: float) -> bool:
        """Whether another LDU is due. To catch up, silence is given up at once and speech only at last."""
        if self.ended is None or ldus < 2:
            return True
        if self.wanted is not None:
            return bool(self.speech) and now < self.wanted + LONGEST_HOLD
        return bool(self.speech) or (ldus + 0.5) * LDU_TIME < self.ended - self.keyed


@dataclass(eq=False, slots=True)
class Transmission:
    """What went on the air, from the start of its HDU."""

    frequency: int
    word: VoiceWord
    start: float
    end: float
    ldus: int = 0
    finished: bool = False


class VoiceCarrier(Carrier):
    def __init__(
        self, frequency: int, send_grant: Callable[[bytes], None], report: Callable[[Transmission], None]
    ) -> None:
        super().__init__()
        self.frequency = frequency
        self.failsoft = False
        self.turns: deque[Turn] = deque()
        self._send_grant, self._report = send_grant, report
        self._random = Random(frequency)
        self._announced: Turn | None = None
        self._transmission: Transmission | None = None
        self._frames = self._run()

    @property
    def update(self) -> Tsbk | None:
        """What the control channel should be saying about this channel."""
        return self._announced.update if self._announced else None

    def add(self, turn: Turn) -> None:
        if self.turns:
            self.turns[-1].give_way(turn.heard, released=self.turns[-1].address != turn.address)
        if len(self.turns) == MOST_TURNS:
            self.turns[1].over = True
            del self.turns[1]
        self.turns.append(turn)

    def abandon(self) -> None:
        for turn in self.turns:
            turn.over = True
        if self._transmission:
            self._transmission.finished = True

    def next_frame(self) -> Frame | None:
        if self.turns and self.clock > self.turns[-1].heard + CALL_TIMEOUT:
            self.turns[-1].end(self.clock, released=True)
        frame = next(self._frames)
        while self._announced and self._announced.grants:
            self._send_grant(self._announced.grants.pop(0))
        self.status = repeat(Status.BUSY if isinstance(frame, Hdu | Ldu1 | Ldu2) else Status.IDLE)
        return frame

    def _run(self) -> Iterator[Frame | None]:
        while True:
            if self.turns and (self.turns[0].follows is None or self.turns[0].follows.over):
                self.turns[0].follows = None
                yield from self._take(self.turns[0])
                self.turns.popleft().over = True
            else:
                yield self._idle() if self.failsoft else None

    def _idle(self) -> Frame:
        # Not a TDULC, which makes OP25 leave the call whatever it holds.
        return Tdulc(link_control.FAILSOFT) if self.failsoft else Tdu()

    def _pause(self, seconds: float) -> Iterator[Frame]:
        until = self.clock + seconds - 1e-6
        while self.clock < until:
            yield self._idle()

    def _take(self, turn: Turn) -> Iterator[Frame]:
        self._announced = turn
        yield from self._pause(LEAD)
        while turn.word is None and turn.ended is None:
            yield self._idle()
        if turn.word:
            yield from self._speak(turn, turn.word)
        while not (turn.released or turn.wanted is not None or self.failsoft):
            yield self._idle()  # hang time
        self._announced = None
        if turn.released and not self.failsoft:
            yield from self._pause(TAIL)
            yield from repeat(Tdulc(link_control.CALL_TERMINATION), TERMINATIONS)

    def _speak(self, turn: Turn, word: VoiceWord) -> Iterator[Frame]:
        encrypted = word.service_options & ENCRYPTED
        syncs = _encryption_syncs(self._random) if encrypted else repeat(EncryptionSync())
        sent = self._transmission = Transmission(self.frequency, word, self.clock, self.clock)
        self._report(sent)
        sync = next(syncs)
        group = word.group_address if isinstance(word, GroupVoice) else 0
        yield Hdu(HeaderWord(sync.message_indicator, 0, sync.algorithm, sync.key_id, group))
        for ldu in count():
            if not turn.has_more(ldu, self.clock):
                break
            voice = _next_voice(turn, ldu)
            if encrypted:
                voice = self._random.randbytes(len(voice))
            sent.ldus, sent.end = ldu + 1, self.clock + LDU_TIME
            yield Ldu2(next(syncs), voice) if ldu % 2 else Ldu1((turn.word or word).encode(), voice)
        sent.finished = True
        yield Tdu()


def _next_voice(turn: Turn, ldu: int) -> bytes:
    """Nine frames of speech, or silence if they have not all come yet."""
    silence = _SILENCE[ldu % 2 * imbe.FRAME_BYTES :][:LDU_AUDIO_SIZE]
    if len(turn.speech) < LDU_AUDIO_SIZE and turn.ended is None:
        return silence
    speech = bytes(turn.speech[:LDU_AUDIO_SIZE])
    del turn.speech[:LDU_AUDIO_SIZE]
    return speech + silence[len(speech) :]


def _encryption_syncs(random: Random) -> Iterator[EncryptionSync]:
    """Each message indicator is the last one after 64 steps of P25's shift register, and a zero byte."""
    register = random.getrandbits(64) | 1
    while True:
        yield EncryptionSync(register << 8, _AES_256, _KEY_ID)
        for _ in range(64):
            feedback = (register & 0xA000_2020_0400_4000).bit_count() & 1
            register = (register << 1 | feedback) % 2**64
