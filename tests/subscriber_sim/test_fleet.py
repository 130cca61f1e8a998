"""The radio process: what it shows, whom it watches, and what it makes of bad input."""

import pytest

from protocol import air, osp
from protocol.datagram import Plane, envelope
from tests.rig import CheckedRig
from trunking.errors import BadInput


def test_a_block_with_a_bad_crc_loses_only_itself():
    rig = CheckedRig()
    blocks = bytes(12) + osp.CallAlert(1, 2).encode()
    datagram = envelope(Plane.DOWNLINK, 1, 1) + air.Outbound(852_012_500, blocks).encode()
    rig.fleet.receive(datagram, "site:A", rig.now)
    assert (rig.fleet.counters["malformed"], rig.shows("FIRE-A")["paged_by"]) == (1, 2)


def test_a_radio_hears_and_shows_only_while_it_is_watched():
    rig = CheckedRig()
    rig.after(1, "watch", on=False)
    quiet = rig.ptt("FIRE-A", 10, then=2)
    assert rig.seen("heard") == rig.seen("tone", quiet) == []
    rig.after(2, "watch", radio="FIRE-B")
    assert rig.hearers("FIRE-A") == {"FIRE-B"}


def test_the_state_shows_where_simulated_radios_are():
    rig = CheckedRig()
    assert rig.state()["radios"]["places"] == []
    rig.after(1, "add_radios", count=100)
    assert sum(count for _, _, count in rig.state()["radios"]["places"]) == 100


@pytest.mark.parametrize(
    ("do", "keys", "cause"),
    [
        ("ptt", {"radio": 999}, "no simulated radio has the ID 999"),
        ("select", {"radio": 1, "channel": 2}, "is in no zone"),
        ("select", {"radio": 1, "channel": "NOWHERE"}, "conventional channel"),
        ("fail_channel", {"site": "A", "frequency": 860}, "has no channel on 860"),
    ],
)
def test_an_impossible_action_is_refused_and_changes_nothing(do, keys, cause):
    rig = CheckedRig()
    before = rig.state(True)
    with pytest.raises(BadInput, match=cause):
        rig.do(do, **keys)
    assert rig.state(True) == before


def test_simulated_radios_are_placed_alike_whatever_came_before():
    def placed(rig):
        rig.do("add_radios", count=20)
        return [(radio.spot.position, radio.talkgroup) for radio in rig.fleet.radios.values()]

    busy = CheckedRig()
    busy.ptt("FIRE-A", 1)
    assert placed(busy) == placed(CheckedRig())
