"""The records that stand in for radio waves, between a site and the processes that listen to it."""

from enum import IntEnum

from protocol.datagram import Record, record
from protocol.layout import bits, flag, octets, rest

BLOCK_TIME = 0.025  # a control channel sends 40 blocks a second, three to a frame
SLOT_TIME = 0.045  # an inbound slot of six microslots
LDU_TIME = 0.18  # nine 20 ms voice frames
IMBE_SIZE = 11
LDU_AUDIO_SIZE = 9 * IMBE_SIZE
DATA_RATE = 9600  # bits a second
MAX_BLOCKS = 20  # as many as one record holds

BEACON_PERIOD = 3.0
LEASE = 60.0
VOICE_PERIOD = 1.0  # a radio with no audio to send says this often that it is still keyed
UPDATE_PERIOD = 1.5  # and a site, that its calls go on
VOICE_TIMEOUT = 4.6
IMBE_SILENCE = bytes.fromhex("040CFD7BFB7DF27B3D9E45")


class Phase(IntEnum):
    START = 1
    CONTINUE = 2
    END = 3


@record(0x01)
class Listen(Record):
    """Begin or renew a lease. The site answers with a beacon, or with a challenge if the cookie is wrong."""

    cookie: int = bits(64)
    quiet: bool = flag(skip=6, default=False)  # leave out voice and grant updates: no one here is listening
    stream: bool = flag(default=False)  # send the unbroken control channel, and voice frames


@record(0x02)
class Challenge(Record):
    """The cookie that proves a listener can receive at its address."""

    cookie: int = bits(64)


@record(0x03)
class Leave(Record):
    cookie: int = bits(64)


@record(0x04)
class Beacon(Record):
    """Opens a datagram of site status. `boot` changes when the site has forgotten its radios."""

    nac: int = bits(12, skip=4)
    boot: int = bits(16)
    control_frequency: int = bits(32)  # 0 in failsoft
    epoch: int = bits(8, default=0)  # counts up, and wraps, whenever the site drops its calls and its queue


@record(0x10)
class Inbound(Record):
    """One TSBK, sent to the control channel whose downlink is `frequency`."""

    frequency: int = bits(32)
    block: bytes = rest()


@record(0x11)
class Outbound(Record):
    """TSBKs from the control channel."""

    frequency: int = bits(32)
    blocks: bytes = rest()


@record(0x12)
class OutboundPacket(Record):
    """An explicit grant from the control channel."""

    frequency: int = bits(32)
    packet: bytes = rest()


@record(0x20)
class Voice(Record):
    """A transmission, on a channel's uplink or downlink. `imbe` is empty or up to nine 11-byte frames.

    A site also sends END with the call termination word when it frees a channel, and with the failsoft
    word on each idle channel in failsoft.
    """

    frequency: int = bits(32)
    phase: int = bits(8)
    link_control: bytes = octets(9)
    imbe: bytes = rest(default=b"")


@record(0x21)
class PacketData(Record):
    """A radio holding a granted data channel's uplink. Only its air time is emulated, not its content."""

    frequency: int = bits(32)
    phase: int = bits(8)
    source_address: int = bits(24)
