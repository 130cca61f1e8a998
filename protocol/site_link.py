"""The link between a site and the zone controller. These messages are ours, not P25's."""

from enum import IntEnum

from protocol.datagram import Record, record
from protocol.layout import Message, bits, flag, layout, octets, rest

TAG_SIZE = 16


class Purpose(IntEnum):
    HELLO = 1
    WELCOME = 2
    DATA = 3
    HEARTBEAT = 4  # as DATA, and to be answered at once
    RESET = 5  # the controller knows no such session


@layout
class LinkHeader(Message):
    """Follows the envelope. The nonces name the session, and the counts are of records."""

    purpose: int = bits(8)
    site_nonce: int = bits(32)
    controller_nonce: int = bits(32)
    sent: int = bits(32, default=0)  # before this datagram's first
    received: int = bits(32, default=0)


class CallKind(IntEnum):
    GROUP = 1
    PRIVATE = 2
    DATA = 3
    PATCH = 4


class Cause(IntEnum):
    """Why a transmission stopped. The names, in lower case, are reasons in `call_ended`."""

    RELEASED = 0
    SIGNAL_LOST = 1
    NO_VOICE = 2


# From the site.


@record(0x40)
class Request(Record):
    """A TSBK from a radio."""

    block: bytes = rest()


@record(0x41)
class Channels(Record):
    """The control channel (none in failsoft), and the voice channels that work, 16 bits each."""

    control: int = bits(16)
    voice: bytes = rest()


@record(0x42)
class Upload(Record):
    """A radio that the site was serving when the link came up, last heard `age_ms` ago."""

    radio: int = bits(24)
    talkgroup: int = bits(16)
    refused: bool = flag(skip=6)
    emergency: bool = flag()
    age_ms: int = bits(32)


# From the controller.


@record(0x51)
class Broadcast(Record):
    """A TSBK for the control channel."""

    block: bytes = rest()


@record(0x52)
class Member(Record):
    """A radio is registered here, and has selected `talkgroup` or none (0). It may have been `refused`."""

    radio: int = bits(24)
    talkgroup: int = bits(16)
    refused: bool = flag(skip=6)
    emergency: bool = flag()


@record(0x53)
class Forget(Record):
    radio: int = bits(24)


@record(0x54)
class Assign(Record):
    """Grant a channel. It is sent again, with the same call, for each new talker."""

    call: int = bits(32)
    channel: int = bits(16)
    kind: int = bits(8)
    service_options: int = bits(8)
    address: int = bits(24)
    talker: int = bits(24)
    origin: bool = flag(skip=7)  # the talker is at this site


@record(0x55)
class Release(Record):
    call: int = bits(32)


@record(0x56)
class Neighbour(Record):
    """The ADJ_STS_BCST to repeat for a neighbour."""

    block: bytes = octets(12)


@record(0x57)
class Patch(Record):
    """The talkgroups, 16 bits each, under a supergroup. None ends the patch."""

    supergroup: int = bits(16)
    members: bytes = rest()


# From the talker's site to the controller, and on to the call's other sites.


@record(0x60)
class KeyUp(Record):
    call: int = bits(32)
    talker: int = bits(24)


@record(0x61)
class Dekey(Record):
    call: int = bits(32)
    talker: int = bits(24)
    cause: int = bits(8, default=Cause.RELEASED)


@record(0x62)
class Audio(Record):
    call: int = bits(32)
    imbe: bytes = rest()


def pack_numbers(numbers: list[int]) -> bytes:
    return b"".join(number.to_bytes(2) for number in numbers)


def unpack_numbers(data: bytes) -> list[int]:
    return [int.from_bytes(data[start : start + 2]) for start in range(0, len(data) - 1, 2)]
