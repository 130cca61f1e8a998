"""The seven data units. Each codes and decodes its body: what follows the NID, without status symbols."""

from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar, Self

from protocol.block import Header, crc16
from protocol.frames import imbe, trellis
from protocol.frames.bits import from_dibits, join, split, to_dibits
from protocol.frames.block_codes import CYCLIC_16_8, GOLAY_18_6, GOLAY_24_12, HAMMING_10_6, BlockCode
from protocol.frames.nid import Duid
from protocol.frames.reed_solomon import HEXBIT, RS_24_12, RS_24_16, RS_36_20, ReedSolomon
from protocol.layout import MalformedError, Message, bits, layout

CLEAR = 0x80
"""The algorithm ID of voice that is not encrypted."""
TSDU_BLOCKS = 3
LDU_FRAMES = 9


@layout
class HeaderWord(Message):
    message_indicator: int = bits(72)
    mfid: int = bits(8)
    algorithm: int = bits(8)
    key_id: int = bits(16)
    group_address: int = bits(16)


@layout
class EncryptionSync(Message):
    message_indicator: int = bits(72, default=0)
    algorithm: int = bits(8, default=CLEAR)
    key_id: int = bits(16, default=0)


@layout
class _PacketHeader(Message):
    format: int = bits(5, skip=3)
    blocks_to_follow: int = bits(7, skip=41)


_CONFIRMED_DATA = 0x16  # its blocks use the rate 3/4 code


def _protect(data: bytes, inner: BlockCode) -> bytes:
    count = 8 * len(data) // inner.data_bits
    words = map(inner.encode, split(int.from_bytes(data), inner.data_bits, count))
    return to_dibits(join(words, inner.bits), count * inner.bits)


def _repair(dibits: bytes, inner: BlockCode) -> bytes:
    count = 2 * len(dibits) // inner.bits
    words = map(inner.decode, split(from_dibits(dibits), inner.bits, count))
    return join(words, inner.data_bits).to_bytes(count * inner.data_bits // 8)


@lru_cache(maxsize=256)  # a call sends the same words over and over
def _encode_word(word: bytes, outer: ReedSolomon, inner: BlockCode) -> bytes:
    if 8 * len(word) != HEXBIT * outer.data:
        raise ValueError(f"this word has {HEXBIT * outer.data // 8} bytes, not {len(word)}")
    hexbits = outer.encode(split(int.from_bytes(word), HEXBIT, outer.data))
    return _protect(join(hexbits, HEXBIT).to_bytes(HEXBIT * outer.length // 8), inner)


@lru_cache(maxsize=256)
def _decode_word(dibits: bytes, outer: ReedSolomon, inner: BlockCode) -> bytes:
    hexbits = outer.decode(split(int.from_bytes(_repair(dibits, inner)), HEXBIT, outer.length))
    return join(hexbits, HEXBIT).to_bytes(HEXBIT * outer.data // 8)


def _take(body: bytes, length: int, start: int = 0) -> bytes:
    if len(body) < start + length:
        raise MalformedError("the frame is cut short")
    return body[start : start + length]


def _block(body: bytes, index: int) -> bytes:
    return trellis.decode(_take(body, trellis.CODED_DIBITS, index * trellis.CODED_DIBITS))


def _intact(block: bytes) -> bool:
    return block[10:] == crc16(block[:10])


# An LDU's body in sending order: V is an IMBE frame, C a sixth of the coded word, S the low speed data.
_LDU_ORDER = "VVCVCVCVCVCVCVSV"
_LDU_PARTS = {"V": imbe.CODED_DIBITS, "C": 20, "S": 16}


def _pieces(data: bytes, size: int) -> list[bytes]:
    return [data[start : start + size] for start in range(0, len(data), size)]


def _encode_ldu(word: bytes, outer: ReedSolomon, voice: bytes, low_speed_data: bytes) -> bytes:
    if len(voice) != LDU_FRAMES * imbe.FRAME_BYTES or len(low_speed_data) != 2:
        raise ValueError(f"an LDU holds {LDU_FRAMES} IMBE frames and 2 bytes of low speed data")
    parts = {
        "V": map(imbe.encode, _pieces(voice, imbe.FRAME_BYTES)),
        "C": iter(_pieces(_encode_word(word, outer, HAMMING_10_6), _LDU_PARTS["C"])),
        "S": iter([_protect(low_speed_data, CYCLIC_16_8)]),
    }
    return b"".join([next(parts[kind]) for kind in _LDU_ORDER])


def _decode_ldu(body: bytes, outer: ReedSolomon) -> tuple[bytes, bytes, bytes]:
    parts: dict[str, list[bytes]] = {kind: [] for kind in _LDU_PARTS}
    start = 0
    for kind in _LDU_ORDER:
        parts[kind].append(_take(body, _LDU_PARTS[kind], start))
        start += _LDU_PARTS[kind]
    word = _decode_word(b"".join(parts["C"]), outer, HAMMING_10_6)
    return word, b"".join(map(imbe.decode, parts["V"])), _repair(parts["S"][0], CYCLIC_16_8)


@dataclass(frozen=True, slots=True)
class Tsdu:
    """One to three TSBKs, of which only the last has its last-block bit set. Check each one's CRC."""

    DUID: ClassVar = Duid.TSDU
    blocks: tuple[bytes, ...]

    def body(self) -> bytes:
        if not 1 <= len(self.blocks) <= TSDU_BLOCKS:
            raise ValueError(f"a TSDU holds 1 to {TSDU_BLOCKS} blocks, not {len(self.blocks)}")
        return b"".join(map(trellis.encode, self.blocks))

    @classmethod
    def read(cls, body: bytes) -> Self:
        blocks = [_block(body, 0)]
        while len(blocks) < min(TSDU_BLOCKS, len(body) // trellis.CODED_DIBITS):
            if _intact(blocks[-1]) and Header.LAYOUT.unpack(blocks[-1][:2]).last:
                break
            blocks.append(_block(body, len(blocks)))
        return cls(tuple(blocks))


@dataclass(frozen=True, slots=True)
class Pdu:
    """A packet of rate 1/2 blocks, such as an explicit grant. Of confirmed data only the header is read."""

    DUID: ClassVar = Duid.PDU
    packet: bytes

    def body(self) -> bytes:
        return b"".join(map(trellis.encode, _pieces(self.packet, trellis.BLOCK_BYTES)))

    @classmethod
    def read(cls, body: bytes) -> Self:
        first = _block(body, 0)
        if not _intact(first):
            raise MalformedError("the packet header's CRC is wrong")
        header = _PacketHeader.LAYOUT.unpack(first[: _PacketHeader.LAYOUT.size])
        following = 0 if header.format == _CONFIRMED_DATA else header.blocks_to_follow
        return cls(b"".join(_block(body, index) for index in range(1 + following)))


@dataclass(frozen=True, slots=True)
class Hdu:
    DUID: ClassVar = Duid.HDU
    header: HeaderWord

    def body(self) -> bytes:
        return _encode_word(HeaderWord.LAYOUT.pack(self.header), RS_36_20, GOLAY_18_6)

    @classmethod
    def read(cls, body: bytes) -> Self:
        return cls(HeaderWord.LAYOUT.unpack(_decode_word(_take(body, 324), RS_36_20, GOLAY_18_6)))


@dataclass(frozen=True, slots=True)
class Ldu1:
    DUID: ClassVar = Duid.LDU1
    link_control: bytes
    imbe: bytes
    low_speed_data: bytes = bytes(2)

    def body(self) -> bytes:
        return _encode_ldu(self.link_control, RS_24_12, self.imbe, self.low_speed_data)

    @classmethod
    def read(cls, body: bytes) -> Self:
        return cls(*_decode_ldu(body, RS_24_12))


@dataclass(frozen=True, slots=True)
class Ldu2:
    DUID: ClassVar = Duid.LDU2
    encryption: EncryptionSync
    imbe: bytes
    low_speed_data: bytes = bytes(2)

    def body(self) -> bytes:
        word = EncryptionSync.LAYOUT.pack(self.encryption)
        return _encode_ldu(word, RS_24_16, self.imbe, self.low_speed_data)

    @classmethod
    def read(cls, body: bytes) -> Self:
        word, voice, low_speed_data = _decode_ldu(body, RS_24_16)
        return cls(EncryptionSync.LAYOUT.unpack(word), voice, low_speed_data)


@dataclass(frozen=True, slots=True)
class Tdu:
    DUID: ClassVar = Duid.TDU

    def body(self) -> bytes:
        return b""

    @classmethod
    def read(cls, body: bytes) -> Self:
        return cls()


@dataclass(frozen=True, slots=True)
class Tdulc:
    DUID: ClassVar = Duid.TDULC
    link_control: bytes

    def body(self) -> bytes:
        return _encode_word(self.link_control, RS_24_12, GOLAY_24_12)

    @classmethod
    def read(cls, body: bytes) -> Self:
        return cls(_decode_word(_take(body, 144), RS_24_12, GOLAY_24_12))


Frame = Tsdu | Pdu | Hdu | Ldu1 | Ldu2 | Tdu | Tdulc
BY_DUID: dict[int, type[Frame]] = {unit.DUID: unit for unit in (Tsdu, Pdu, Hdu, Ldu1, Ldu2, Tdu, Tdulc)}
