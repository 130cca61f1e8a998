"""Whatever bytes a parser is given, it returns or raises MalformedError."""

from collections import Counter
from functools import partial
from random import Random

import pytest

from protocol import air, datagram, link_control, osp, site_link, tsbk
from protocol.bandplan import Band, BandPlan
from protocol.block import crc16
from protocol.explicit_grant import ExplicitGrant, crc32
from protocol.layout import MalformedError
from tests.protocol.samples import damaged

BLOCK = osp.GroupGrant(4, 0x1001, 101, 1001).encode()
DATAGRAM = datagram.envelope(datagram.Plane.TO_SITE, 1, 1) + b"".join(
    record.encode()
    for record in (site_link.Broadcast(BLOCK), site_link.Forget(7), air.Voice(1, 1, link_control.FAILSOFT))
)


def seal_block(data):
    return data[:10] + crc16(data[:10]) + data[12:]


def seal_packet(data):
    return seal_block(data)[:20] + crc32(data[12:20]) + data[24:]


# Each parser, a good input, and how to mend its CRCs so that damage gets past them.
PARSERS = {
    "outbound": (tsbk.decode, BLOCK, seal_block),
    "inbound": (partial(tsbk.decode, inbound=True), BLOCK, seal_block),
    "explicit grant": (ExplicitGrant.decode, ExplicitGrant(4, 1, 2, 3, 4).encode(), seal_packet),
    "link control": (link_control.decode, link_control.GroupVoice(4, 1, 2).encode(), bytes),
    "envelope": (datagram.read_envelope, DATAGRAM[:8], bytes),
    "records": (datagram.read_records, DATAGRAM, bytes),
    "link header": (site_link.LinkHeader.LAYOUT.unpack, site_link.LinkHeader.LAYOUT.size * b"\1", bytes),
}


@pytest.mark.parametrize("name", PARSERS)
def test_a_parser_raises_nothing_but_malformed(name):
    parse, good, seal = PARSERS[name]
    chance, outcomes = Random(name), Counter()
    for _ in range(5000):
        data = damaged(good, chance)
        for attempt in (data, seal(data), chance.randbytes(chance.randrange(40))):
            try:
                parse(attempt)
                outcomes["read"] += 1
            except MalformedError:
                outcomes["refused"] += 1
    assert min(outcomes["read"], outcomes["refused"]) > 500


@pytest.mark.parametrize("cls", [osp.IdentifierUpdate, osp.VhfUhfIdentifierUpdate, osp.TdmaIdentifierUpdate])
def test_any_announced_band_names_its_own_frequencies(cls):
    chance = Random(cls.NAME)
    for _ in range(5000):
        band = Band.announced(cls.LAYOUT.unpack(chance.randbytes(8)))
        plan = BandPlan([band])
        downlink = plan.downlink(band.identifier << 12 | chance.randrange(4095))
        assert plan.downlink(plan.channel(downlink)) == downlink
