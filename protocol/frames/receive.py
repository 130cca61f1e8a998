"""Finding and decoding the frames in a stream of dibits."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from protocol.frames import nid
from protocol.frames.bits import from_dibits
from protocol.frames.transmit import MICROSLOT
from protocol.frames.units import BY_DUID, Frame
from protocol.layout import MalformedError

_SYNC = from_dibits(nid.SYNC)
_SYNC_MASK = (1 << 2 * len(nid.SYNC)) - 1
_SYNC_ERRORS = 4  # random dibits then pass for a sync word about once in three days
_LONGEST_FRAME = 360 * MICROSLOT  # a packet of 128 blocks


@dataclass(frozen=True, slots=True)
class Damaged:
    """Something began with a sync word but could not be decoded."""

    reason: str


@dataclass(frozen=True, slots=True)
class Received:
    offset: int  # dibits from the start of the stream to the sync word
    nac: int | None
    frame: Frame | Damaged


def decode(stream: Iterable[bytes]) -> Iterator[Received]:
    """The frames in a stream, which may come in pieces of any size and start and end anywhere."""
    for offset, dibits in _from_sync_to_sync(stream):
        del dibits[MICROSLOT - 1 :: MICROSLOT]
        yield _read(offset, bytes(dibits[len(nid.SYNC) :]))


def _from_sync_to_sync(stream: Iterable[bytes]) -> Iterator[tuple[int, bytearray]]:
    held = bytearray()
    start: int | None = None
    window = seen = 0
    for piece in stream:
        copied = 0
        for end, dibit in enumerate(piece, 1):
            window = (window << 2 | dibit) & _SYNC_MASK
            if (window ^ _SYNC).bit_count() <= _SYNC_ERRORS and seen + end >= len(nid.SYNC):
                found = seen + end - len(nid.SYNC)
                if start is not None:
                    yield start, (held + piece[copied:end])[: min(found - start, _LONGEST_FRAME)]
                start, held, copied = found, bytearray(nid.SYNC), end
        held += piece[copied : copied + _LONGEST_FRAME - len(held)]
        seen += len(piece)
    if start is not None:
        yield start, held


def _read(offset: int, dibits: bytes) -> Received:
    if len(dibits) < nid.NID_DIBITS:
        return Received(offset, None, Damaged("NID: the frame is cut short"))
    try:
        identity = nid.decode(dibits[: nid.NID_DIBITS])
    except MalformedError as error:
        return Received(offset, None, Damaged(f"NID: {error}"))
    unit = BY_DUID.get(identity.duid)
    if unit is None:
        return Received(offset, identity.nac, Damaged(f"NID: no frame has the DUID {identity.duid:#x}"))
    try:
        return Received(offset, identity.nac, unit.read(dibits[nid.NID_DIBITS :]))
    except MalformedError as error:
        return Received(offset, identity.nac, Damaged(f"{unit.DUID.name}: {error}"))
