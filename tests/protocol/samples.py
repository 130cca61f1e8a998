"""A datagram for every declared message, with random values in its fields."""

from protocol import air, link_control, site_link, tsbk
from protocol.block import crc16
from protocol.contents import CONTROL_RECORDS, RELAYS, is_link_record
from protocol.datagram import RECORDS, Plane, envelope
from protocol.explicit_grant import ExplicitGrant
from protocol.site_link import LinkHeader, Purpose
from trunking.link import seal


def filled(kind, chance):
    return kind.LAYOUT.unpack(chance.randbytes(kind.LAYOUT.size + (4 if kind.LAYOUT.tail else 0)))


def datagrams(chance):
    up, down, link = (envelope(plane, 3, 9) for plane in (Plane.UPLINK, Plane.DOWNLINK, Plane.TO_SITE))
    inbound, outbound = (
        [filled(k, chance).encode() for k in tsbk.by_name(way).values()] for way in (True, False)
    )
    strange = [head + chance.randbytes(8) for head in (b"\x85\xa4", b"\xc0\0", b"\xbf\0", b"\x00\x01")]
    outbound += [block + crc16(block) for block in strange] + [bytes(12)]
    grant = ExplicitGrant(*(chance.getrandbits(width) for width in (8, 16, 16, 16, 24))).encode()
    words = [filled(kind, chance).encode() for kind in link_control.WORDS.values()] + [9 * b"\x3f"]
    plain = [filled(k, chance) for k in RECORDS.values() if k not in (*CONTROL_RECORDS, *RELAYS, air.Voice)]

    found = [up + air.Inbound(851_012_500, block).encode() for block in inbound]
    found += [down + air.Outbound(851_012_500, block).encode() for block in outbound]
    found += [down + air.Outbound(1, b"".join(outbound[:3])).encode() + b"\x3e\1\0"]
    found += [down + air.OutboundPacket(1, packet).encode() for packet in (grant, grant[:-1] + b"?")]
    found += [down + air.Voice(1, phase, word, bytes(22)).encode() for word in words for phase in air.Phase]
    found += [down + record.encode() for record in plain if not is_link_record(type(record))]
    linked = [record for record in plain if is_link_record(type(record))]
    linked += [
        site_link.Request(inbound[0]),
        site_link.Broadcast(outbound[0]),
        site_link.Neighbour(outbound[1]),
    ]
    for key in (b"", b"a shared key"):
        found += [seal(link, LinkHeader(purpose, 1, 2, 3, 4), key) for purpose in Purpose]
        found += [seal(link, LinkHeader(Purpose.DATA, 1, 2), key, record.encode()) for record in linked]
        found += [seal(link, LinkHeader(Purpose.DATA, 1, 2), key, b"".join(r.encode() for r in linked))]
    return found


def damaged(good, chance):
    data = bytearray(good)
    for _ in range(chance.randint(1, 3)):
        at = chance.randint(0, len(data))
        removed, added = chance.choice([(1, 1)] * 4 + [(0, 1), (1, 0), (99, 0)])
        data[at : at + removed] = chance.randbytes(added)
    return bytes(data)
