"""What a site's control channel says, and how much it can carry."""

import pytest

from protocol import air, isp, osp, tsbk
from protocol.datagram import read_records
from tests.rig import CheckedRig, overlapping, radio, site


def on_the_air(rig, since):
    """Each outbound block at site A, with its time."""
    for event in rig.seen("datagram", since, site="A", sent=True, peer="radios"):
        for record in read_records(bytes.fromhex(event.hex)):
            for block in tsbk.split(record.blocks) if isinstance(record, air.Outbound) else ():
                yield event.t, tsbk.decode(block)


def latest(rig):
    return {type(block): block for _, block in on_the_air(rig, rig.after(3.1, "tap", site="A"))}


def test_it_announces_the_band_plan_the_system_the_sites_status_its_spare_and_its_neighbours():
    rig = CheckedRig(sites=overlapping(control=[852.0125, 852.5125]))
    said = latest(rig)
    assert osp.IdentifierUpdate in said
    assert said[osp.NetworkStatus].wacn == rig.plan.system.wacn
    assert (said[osp.RfssStatus].site_id, said[osp.RfssStatus].active) == (1, 1)
    assert osp.SecondaryControlChannel in said
    assert said[osp.AdjacentStatus].site_id == 2


def test_it_announces_site_trunking_and_then_no_longer_vouches_for_its_neighbours():
    rig = CheckedRig(sites=overlapping())
    rig.after(6, "cut_link", site="A")
    said = latest(rig)
    assert (said[osp.RfssStatus].active, said[osp.AdjacentStatus].valid) == (0, 0)


def test_in_failsoft_it_is_silent():
    rig = CheckedRig()
    rig.after(1, "failsoft", site="A")
    assert latest(rig) == {}


def test_with_realistic_air_it_sends_40_blocks_a_second_and_grants_go_first():
    rig = CheckedRig(settings={"air": "realistic"})
    flooded, control = rig.after(0, "tap", site="A"), rig.sites["A"].control
    for number in range(110):
        control.send(osp.CallAlert(1000 + number, 1).encode())
    rig.network.collect(rig.sites["A"])
    rig.ptt("FIRE-A", 1, then=5)
    times = [t for t, block in on_the_air(rig, flooded) if isinstance(block, osp.CallAlert)]
    assert len(times) == 110
    assert times[-1] - flooded == pytest.approx(110 / 40, abs=0.25)
    assert rig.one("ptt_result").latency < 0.2


@pytest.mark.parametrize(("air", "collided"), [("realistic", 2), ("ideal", 0)])
def test_two_requests_in_one_slot_collide_and_both_get_through_after_backing_off(air, collided):
    rig = CheckedRig(settings={"air": air})
    counters = rig.sites["A"].counters
    before = counters["inbound_collided"]
    rig.do("ptt", radio="FIRE-A", duration=1)
    rig.ptt("LAW-A", 1, then=0.1)
    assert counters["inbound_collided"] - before == collided
    rig.run(5)
    assert sorted(rig.granted()) == ["FIRE-A", "LAW-A"]


def test_a_crowd_registers_about_as_fast_as_the_inbound_slots_allow():
    radios = [radio(f"R{n}", n, "FIRE", "A") for n in range(1, 151)]
    rig = CheckedRig(settings={"air": "realistic"}, sites=[site("A", 1)], radios=radios)
    rig.run(70)  # 300 blocks take 37 s at the very peak of slotted ALOHA
    assert rig.state()["radios"]["states"]["in_service"] == 150


def test_a_block_with_a_bad_crc_is_counted_and_loses_only_itself():
    rig = CheckedRig()
    cell, good = rig.fleet.cell(rig.plan.site("A")), isp.EmergencyAlarmRequest(0, 0, 101, 1).encode()
    for block in (bytes(12), good):
        cell.signal(block)
    rig.network.collect(rig.fleet)
    rig.run(1)
    assert (rig.sites["A"].counters["malformed"], rig.one("emergency_alarm").radio) == (1, 1)
