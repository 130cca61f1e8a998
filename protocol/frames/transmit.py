"""A frame as the dibits that go on the air."""

from collections.abc import Iterator
from enum import IntEnum

from protocol.frames import nid
from protocol.frames.units import Frame

MICROSLOT = 36
"""Dibits in 7.5 ms. The last of them is a status symbol, and a frame is a whole number of microslots."""


class Status(IntEnum):
    """What a status symbol says of the inbound channel."""

    TALK_AROUND = 0
    BUSY = 1
    UNKNOWN = 2
    IDLE = 3  # on a control channel: an inbound slot starts here


def encode(frame: Frame, nac: int, status: Iterator[int]) -> bytes:
    """`status` is drawn on once a microslot, so that a pattern can run on from frame to frame."""
    content = nid.SYNC + nid.encode(nac, frame.DUID) + frame.body()
    room = MICROSLOT - 1
    dibits = bytearray()
    for start in range(0, len(content), room):
        dibits += content[start : start + room].ljust(room, b"\0")
        dibits.append(next(status))
    return bytes(dibits)
