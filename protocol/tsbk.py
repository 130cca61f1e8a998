"""Decoding TSBKs. The messages are in `isp` (radio to system) and `osp` (system to radio)."""

from binascii import crc_hqx

from msgspec import Struct

from protocol import isp, osp  # noqa: F401 - importing them fills the tables
from protocol.block import BLOCK_SIZE, CRC_RESIDUE, INBOUND, OUTBOUND, Header, Tsbk, check_crc, crc16
from protocol.layout import MalformedError, bits, layout
from protocol.values import STANDARD_MFIDS


@layout
class _Arguments(Tsbk):
    arguments: int = bits(64)


class Opaque(_Arguments, Struct):
    """A vendor's, unknown or encrypted block. It encodes to the bytes that it came from."""

    head: Header

    @property
    def name(self) -> str:
        if self.head.protected:
            return "ENCRYPTED"
        return "UNKNOWN" if self.head.mfid in STANDARD_MFIDS else "VENDOR_OTHER"

    def header(self, last: bool) -> bytes:
        return _header(self.head, last)


def _header(head: Header, last: bool) -> bytes:
    return Header.LAYOUT.pack(Header(last, head.protected, head.opcode, head.mfid))


def decode(block: bytes, inbound: bool = False) -> Tsbk:
    """Check a 12-byte block's CRC and return its message."""
    if len(block) != BLOCK_SIZE:
        raise MalformedError(f"a TSBK is {BLOCK_SIZE} bytes, not {len(block)}")
    if crc_hqx(block, 0) != CRC_RESIDUE:
        check_crc("the CRC", block[10:], crc16(block[:10]))
    known = (INBOUND if inbound else OUTBOUND).get(block[:2])
    if known is None:
        return Opaque(_Arguments.LAYOUT.unpack(block[2:10]).arguments, Header.LAYOUT.unpack(block[:2]))
    message: Tsbk = known.LAYOUT.unpack(block[2:10])
    return message


def split(blocks: bytes) -> list[bytes]:
    """The 12-byte blocks of a run of them."""
    return [blocks[start : start + BLOCK_SIZE] for start in range(0, len(blocks), BLOCK_SIZE)]


def with_last(block: bytes, last: bool) -> bytes:
    """The same block with its last-block bit, and so its CRC, set for its place in a frame."""
    body = _header(Header.LAYOUT.unpack(block[:2]), last) + block[2:10]
    return body + crc16(body)


def by_name(inbound: bool = False) -> dict[str, type[Tsbk]]:
    """Every declared message of one direction."""
    return {cls.NAME: cls for cls in (INBOUND if inbound else OUTBOUND).values()}
