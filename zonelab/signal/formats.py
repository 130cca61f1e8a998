"""The formats that a signal is written in."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from protocol.frames.bits import from_dibits
from zonelab.signal.c4fm import FILTER_DELAY, Samples, Shape
from zonelab.signal.impairments import Impairments
from zonelab.signal.span import Span
from zonelab.signal.timing import SYMBOL_RATE, SYMBOLS_PER_TICK, UNKEYED, Tick
from zonelab.signal.tuner import AUDIO_RATE, Discriminator, Tuner, as_cf32, as_ci16, as_cu8


class Format(StrEnum):
    DIBITS = "dibits"
    WAV = "wav"
    CU8 = "cu8"
    CF32 = "cf32"
    IQ_WAV = "iq-wav"


@dataclass(frozen=True, slots=True)
class Sampler:
    """Turns ticks into a file's bytes. `encode` is also told where the control channel is."""

    encode: Callable[[Tick, int], bytes]
    datatype: str  # SigMF's name for it
    rate: int
    frequency: int
    channels: tuple[int, ...]  # whose transmissions are in it
    wav_channels: int = 0  # of 16 bits each; 0 is a file with no header
    delay: float = FILTER_DELAY


_IQ: dict[Format, tuple[Callable[[Samples], bytes], str, int]] = {
    Format.CU8: (as_cu8, "cu8", 0),
    Format.CF32: (as_cf32, "cf32_le", 0),
    Format.IQ_WAV: (as_ci16, "ci16_le", 2),
}
IQ_FORMATS = tuple(_IQ)


def iq(kind: Format, span: Span, impairments: Impairments) -> Sampler:
    convert, datatype, wav_channels = _IQ[kind]
    tuner = Tuner(span.channels, span.centre, span.rate, impairments)
    return Sampler(
        lambda tick, _: convert(tuner.receive(tick)),
        datatype,
        span.rate,
        span.centre,
        span.channels,
        wav_channels,
    )


def audio(frequency: int, follow_control: bool, impairments: Impairments, shape: Shape) -> Sampler:
    receiver = Discriminator(impairments, shape)

    def encode(tick: Tick, control: int) -> bytes:
        return receiver.receive(tick, control if follow_control else frequency).tobytes()

    return Sampler(encode, "ri16_le", AUDIO_RATE, frequency, () if follow_control else (frequency,), 1)


def dibits(frequency: int, follow_control: bool, packed: bool) -> Sampler:
    """Zeros keep the time while the carrier is off."""

    def encode(tick: Tick, control: int) -> bytes:
        symbols = tick.get(control if follow_control else frequency, bytes(SYMBOLS_PER_TICK))
        symbols = symbols.replace(UNKEYED, b"\0")
        return from_dibits(symbols).to_bytes(len(symbols) // 4) if packed else symbols

    rate = SYMBOL_RATE // 4 if packed else SYMBOL_RATE
    return Sampler(encode, "ru8", rate, frequency, () if follow_control else (frequency,), delay=0)
