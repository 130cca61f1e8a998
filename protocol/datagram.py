"""The UDP envelope: a header that names a site, then records, each with its kind and length."""

from collections.abc import Callable, Iterator
from enum import IntEnum
from typing import ClassVar, TypeVar, dataclass_transform

from protocol.layout import MalformedError, Message, bits, flag, lay_out, layout, octets, rest

MAGIC = 0x5A43  # "ZC"
VERSION = 1
MAX_SIZE = 1400  # stays within one Ethernet frame


class Plane(IntEnum):
    UPLINK = 1  # radio to site
    DOWNLINK = 2  # site to radio
    TO_CONTROLLER = 3
    TO_SITE = 4


@layout
class Envelope(Message):
    magic: int = bits(16)
    version: int = bits(8)
    plane: int = bits(8)
    rfss_id: int = bits(8)
    site_id: int = bits(8)


ENVELOPE_SIZE = Envelope.LAYOUT.size


def envelope(plane: Plane, rfss_id: int, site_id: int) -> bytes:
    """The bytes that start every datagram of one site in one direction, and so identify it."""
    return Envelope.LAYOUT.pack(Envelope(MAGIC, VERSION, plane, rfss_id, site_id))


def read_envelope(datagram: bytes) -> Envelope:
    head: Envelope = Envelope.LAYOUT.unpack(datagram[:ENVELOPE_SIZE])
    if head.magic != MAGIC:
        raise MalformedError("not a zonectl datagram")
    if head.version != VERSION:
        raise MalformedError(f"envelope version {head.version}, not {VERSION}")
    return head


@layout
class RecordHeader(Message):
    kind: int = bits(8)
    length: int = bits(8)


class Record(Message):
    __slots__ = ()
    KIND: ClassVar[int]
    _HEADERS: ClassVar[list[bytes]]

    def encode(self) -> bytes:
        body = self.LAYOUT.pack(self)
        try:
            return self._HEADERS[len(body)] + body
        except IndexError:
            raise ValueError(f"a record holds at most 255 bytes, not {len(body)}") from None


R = TypeVar("R", bound=Record)
RECORDS: dict[int, type[Record]] = {}
_READERS: list[Callable[[bytes], Record | None]] = [lambda body: None] * 256


@dataclass_transform(field_specifiers=(bits, flag, octets, rest))
def record(kind: int) -> Callable[[type[R]], type[R]]:
    def declare(cls: type[R]) -> type[R]:
        cls = lay_out(cls)
        longest = 255 if cls.LAYOUT.tail else cls.LAYOUT.size
        cls.KIND = kind
        cls._HEADERS = [RecordHeader.LAYOUT.pack(RecordHeader(kind, length)) for length in range(longest + 1)]
        RECORDS[kind], _READERS[kind] = cls, cls.LAYOUT.unpack
        return cls

    return declare


def read_records(datagram: bytes, start: int = ENVELOPE_SIZE) -> list[Record | None]:
    """The records from `start` on, with None for each of a kind that a later release may have added."""
    size, body = len(datagram), start + 2
    if size >= body and size == body + datagram[start + 1]:  # most have only one
        return [_READERS[datagram[start]](datagram[body:])]
    records: list[Record | None] = []
    while start < size:
        end = start + 2 + datagram[start + 1] if start + 1 < size else size + 1
        if end > size:
            raise MalformedError("a record runs past the end of the datagram")
        records.append(_READERS[datagram[start]](datagram[start + 2 : end]))
        start = end
    return records


def bundle(records: list[bytes], room: int = MAX_SIZE - ENVELOPE_SIZE) -> Iterator[list[bytes]]:
    """Encoded records, in runs that each fit one datagram."""
    first = used = 0
    for index, encoded in enumerate(records):
        if used + len(encoded) > room:
            yield records[first:index]
            first, used = index, 0
        used += len(encoded)
    yield records[first:]
