"""How every frame starts: the sync word, then the network identifier (NID) with its BCH(63,16) code."""

from enum import IntEnum
from functools import lru_cache

from protocol.frames.bits import from_dibits, join, split, to_dibits
from protocol.frames.block_codes import remainder
from protocol.frames.reed_solomon import ReedSolomon
from protocol.layout import Message, bits, layout

SYNC = to_dibits(0x5575F5FF77FF, 48)
NID_DIBITS = 32

_GENERATOR = 0o6331141367235453
_PARITY_BITS = 47
# The BCH code's words are the words of this code whose symbols are all 0 or 1, so one decoder serves both.
_PARENT_CODE = ReedSolomon(63, 41)


class Duid(IntEnum):
    HDU = 0x0
    TDU = 0x3
    LDU1 = 0x5
    TSDU = 0x7
    LDU2 = 0xA
    PDU = 0xC
    TDULC = 0xF


@layout
class Nid(Message):
    nac: int = bits(12)
    duid: int = bits(4)


@lru_cache(maxsize=64)
def encode(nac: int, duid: int) -> bytes:
    data = int.from_bytes(Nid.LAYOUT.pack(Nid(nac, duid)))
    word = data << _PARITY_BITS | remainder(data, _GENERATOR)
    return to_dibits(word << 1 | (duid in (Duid.LDU1, Duid.LDU2)), 2 * NID_DIBITS)


@lru_cache(maxsize=64)
def decode(dibits: bytes) -> Nid:
    """Repairs up to 11 wrong bits, or raises `Uncorrectable`."""
    word = _PARENT_CODE.decode(split(from_dibits(dibits) >> 1, 1, _PARENT_CODE.length))
    nid: Nid = Nid.LAYOUT.unpack(join(word[:16], 1).to_bytes(2))
    return nid
