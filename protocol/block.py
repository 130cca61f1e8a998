"""What every trunking signalling block (TSBK) shares: a header, 64 bits of arguments and a CRC."""

from binascii import crc_hqx
from collections.abc import Callable
from typing import ClassVar, TypeVar, dataclass_transform

from protocol.layout import MalformedError, Message, bits, flag, lay_out, layout
from protocol.values import STANDARD_MFIDS

BLOCK_SIZE = 12
ARGUMENTS_SIZE = 8


def crc16(data: bytes) -> bytes:
    """CRC-16/GSM, as it is sent."""
    return (crc_hqx(data, 0) ^ 0xFFFF).to_bytes(2)


CRC_RESIDUE = crc_hqx(crc16(b""), 0)  # what any bytes leave when their right CRC follows them


def check_crc(noun: str, found: bytes, expected: bytes) -> None:
    if found != expected:
        raise MalformedError(f"{noun} is {found.hex().upper()}, but should be {expected.hex().upper()}")


@layout
class Header(Message):
    last: bool = flag()
    protected: bool = flag()
    opcode: int = bits(6)
    mfid: int = bits(8)


class Tsbk(Message):
    __slots__ = ()
    NAME: ClassVar[str]
    OPCODE: ClassVar[int]
    MFID: ClassVar[int]
    _HEADERS: ClassVar[tuple[bytes, bytes]]

    @property
    def name(self) -> str:
        return self.NAME

    def header(self, last: bool) -> bytes:
        return self._HEADERS[last]

    def encode(self, last: bool = True) -> bytes:
        """The 12 bytes. `last` is false only for a block that another follows in the same frame."""
        body = self.header(last) + self.LAYOUT.pack(self)
        return body + crc16(body)


B = TypeVar("B", bound=Tsbk)

# No bit gives a block's direction, so each direction has its own table, keyed by the header's bytes.
INBOUND: dict[bytes, type[Tsbk]] = {}
OUTBOUND: dict[bytes, type[Tsbk]] = {}


def _declare(
    table: dict[bytes, type[Tsbk]], opcode: int, name: str, mfid: int
) -> Callable[[type[B]], type[B]]:
    def header(last: bool, mfid: int) -> bytes:
        return Header.LAYOUT.pack(Header(last, False, opcode, mfid))

    def declare(cls: type[B]) -> type[B]:
        cls = lay_out(cls, ARGUMENTS_SIZE)
        cls.NAME, cls.OPCODE, cls.MFID = name, opcode, mfid
        cls._HEADERS = (header(False, mfid), header(True, mfid))
        for alias in STANDARD_MFIDS if mfid in STANDARD_MFIDS else [mfid]:
            table[header(False, alias)] = table[header(True, alias)] = cls
        return cls

    return declare


@dataclass_transform(field_specifiers=(bits,))
def inbound(opcode: int, name: str) -> Callable[[type[B]], type[B]]:
    return _declare(INBOUND, opcode, name, 0)


@dataclass_transform(field_specifiers=(bits,))
def outbound(opcode: int, name: str, mfid: int = 0) -> Callable[[type[B]], type[B]]:
    return _declare(OUTBOUND, opcode, name, mfid)
