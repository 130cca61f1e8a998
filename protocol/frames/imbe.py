"""Error coding of one 20 ms IMBE voice frame: 88 bits from the vocoder, 144 on the air."""

from collections.abc import Callable
from functools import cache, lru_cache, reduce
from operator import itemgetter, xor

from protocol.frames.bits import from_dibits, to_dibits
from protocol.frames.block_codes import GOLAY_23_12, HAMMING_15_11, BlockCode

FRAME_BYTES = 11
CODED_DIBITS = 72
SILENCE = (bytes.fromhex("040CFD7BFB7DF27B3D9E44"), bytes.fromhex("040CFD7BFB7DF27B3D9E45"))
"""Radios send these two in turn: the last bit of a frame is a sync bit that toggles."""

_BITS = 2 * CODED_DIBITS
_UNPROTECTED = BlockCode([0] * 7, 0, corrects=0)
_CODES = (*[GOLAY_23_12] * 4, *[HAMMING_15_11] * 3, _UNPROTECTED)  # for the vectors u0 to u7
_PLACE_SENT = tuple(6 * column + (row ^ column % 2) for row in range(6) for column in range(24))
_SENDING_ORDER = tuple(_PLACE_SENT.index(place) for place in range(_BITS))


@cache
def _scrambler(u0: int) -> int:
    """The mask over u1 to u6. It depends on u0, so a frame whose u0 is wrong fails plainly."""
    state, mask = 16 * u0, 0
    for _ in range(114):
        state = (173 * state + 13849) % 65536
        mask = mask << 1 | state >> 15
    return mask << _UNPROTECTED.bits


def _shuffler(order: tuple[int, ...]) -> Callable[[int], int]:
    pick = itemgetter(*order)
    return lambda word: int("".join(pick(f"{word:0{_BITS}b}")), 2)


_interleave, _deinterleave = _shuffler(_SENDING_ORDER), _shuffler(_PLACE_SENT)


def _protect(voice: int) -> int:
    left, word = 8 * FRAME_BYTES, 0
    for code in _CODES:
        left -= code.data_bits
        vector, voice = divmod(voice, 1 << left)
        word = word << code.bits | code.encode(vector)
    return word


def _as_sent(word: int) -> int:
    """Interleaved, and spread out to one dibit a byte."""
    return int.from_bytes(to_dibits(_interleave(word), _BITS))


@cache
def _share(place: int, byte: int) -> int:
    """What one byte adds to a frame. The codes are linear, so a frame is the sum of its bytes' shares."""
    return _as_sent(_protect(byte << 8 * (FRAME_BYTES - 1 - place)))


@cache
def _mask(u0: int) -> int:
    return _as_sent(_scrambler(u0))


def encode(frame: bytes) -> bytes:
    if len(frame) != FRAME_BYTES:
        raise ValueError(f"an IMBE frame has {FRAME_BYTES} bytes, not {len(frame)}")
    u0 = int.from_bytes(frame[:2]) >> 16 - GOLAY_23_12.data_bits
    return reduce(xor, map(_share, range(FRAME_BYTES), frame), _mask(u0)).to_bytes(CODED_DIBITS)


@lru_cache(maxsize=16)  # most frames are silence
def decode(dibits: bytes) -> bytes:
    word, left, voice = _deinterleave(from_dibits(dibits)), _BITS, 0
    word ^= _scrambler(GOLAY_23_12.decode(word >> left - GOLAY_23_12.bits))
    for code in _CODES:
        left -= code.bits
        coded, word = divmod(word, 1 << left)
        voice = voice << code.data_bits | code.decode(coded)
    return voice.to_bytes(FRAME_BYTES)
