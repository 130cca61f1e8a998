import pytest

from protocol.block import crc16
from protocol.explicit_grant import ExplicitGrant
from protocol.layout import MalformedError

GRANT = ExplicitGrant(
    0x04, tx_channel=0x1064, rx_channel=0x20C8, group_address=0x1234, source_address=0x012345
)
PACKET = bytes.fromhex("37FD0001234581000400123A 0000106420C812346521EA63")


def test_the_worked_example_encodes_and_decodes():
    assert GRANT.encode() == PACKET
    assert ExplicitGrant.decode(PACKET) == GRANT


def test_every_flipped_bit_is_caught_and_its_block_named():
    for bit in range(192):
        with pytest.raises(MalformedError, match="data block's CRC" if bit < 96 else "header's CRC"):
            ExplicitGrant.decode((int.from_bytes(PACKET) ^ 1 << bit).to_bytes(24))


@pytest.mark.parametrize(
    "header",
    ["17FD0001234581000400", "37FD9001234581000400", "37FD0001234582000400", "37FD0001234581040400"],
    ids=["inbound", "a vendor's", "longer", "a unit grant"],
)
def test_another_kind_of_packet_is_not_taken_for_a_grant(header):
    head = bytes.fromhex(header)
    with pytest.raises(MalformedError, match="not a group voice grant"):
        ExplicitGrant.decode(head + crc16(head) + PACKET[12:])
