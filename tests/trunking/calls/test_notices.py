"""A lost or late block must not leave a radio and the system at odds."""

import pytest

from protocol import isp
from tests.rig import CheckedRig, one_each, radio, site


def deafen(rig, seconds, site="A"):
    rig.after(seconds, "impair", site=site, path="air", direction="outbound", loss=1)
    rig.do("impair")


def arrives_late(rig, site, message):
    """An old request of one of the radios."""
    rig.fleet.cell(rig.plan.site(site)).signal(message.encode())
    rig.network.collect(rig.fleet)


def test_a_radio_that_misses_the_end_of_its_access_is_told_again():
    rig = CheckedRig(
        talkgroups=[{"name": "FIRE", "id": 101, "access": {"sites": ["B"]}}],
        radios=[radio("R", 1, "FIRE", "A")],
    )
    rig.after(1, "grant_access", talkgroup="FIRE", duration=2, emergency=True, requested_by="COML")
    deafen(rig, 3)
    assert rig.shows("R")["state"] == "in_service"
    rig.run(1.1)
    assert rig.shows("R")["state"] == "refused"


def test_a_queued_radio_that_misses_every_repeat_of_its_callback_asks_again():
    rig = one_each([5, 5])
    rig.ptt("R1", 2)
    rig.ptt("R2", 1)
    deafen(rig, 4.5)
    rig.recovers(within=5)
    assert rig.one("ptt_result", radio="R2").outcome == "granted"


def test_a_queued_radio_that_misses_a_brief_loss_of_the_link_asks_again():
    rig = one_each([5, 5])
    rig.ptt("R1", 10)
    rig.ptt("R2", 1)
    rig.do("impair", site="A", path="air", direction="outbound", loss=1)
    rig.do("fail_controller")
    rig.do("restore_controller")
    deafen(rig, 3.2)
    assert rig.seen("site_mode", 6, mode="site_trunking")
    rig.recovers(within=10)
    assert rig.one("ptt_result", radio="R2").outcome == "granted"


def test_an_old_request_from_the_site_that_a_radio_left_is_put_right():
    rig = CheckedRig()
    rig.after(0.1, "move", radio="FIRE-A", near="B")
    arrives_late(rig, "A", isp.LocationRegistrationRequest(0, 0, 0, 101, 1))
    deafen(rig, 2, site="B")
    rig.recovers(within=2)


def test_a_late_affiliation_does_not_take_a_private_call_out_of_the_queue():
    rig = one_each([5, 5, 5])
    rig.ptt("R1", 3)
    rig.after(0.5, "private_call", radio="R2", target="R3", duration=1)
    arrives_late(rig, "A", isp.AffiliationRequest(rig.plan.system.system_id, 3, 2))
    rig.run(5)
    assert rig.granted() == ["R1", "R2"]


def test_a_queued_radio_asks_again_when_an_old_request_from_another_site_costs_it_its_place():
    rig = CheckedRig(sites=[site("A", 1, channels=1), site("B", 2)])
    rig.ptt("LAW-A", 3)
    rig.ptt("FIRE-A", 1)
    arrives_late(rig, "B", isp.LocationRegistrationRequest(0, 0, 0, 101, 1))
    rig.recovers(within=10)
    assert rig.granted() == ["LAW-A", "FIRE-A"]


def test_an_old_affiliation_is_put_right():
    rig = CheckedRig()
    rig.after(0.1, "select", radio="FIRE-A", talkgroup="LAW")
    arrives_late(rig, "A", isp.AffiliationRequest(rig.plan.system.system_id, 101, 1))
    deafen(rig, 2)
    rig.recovers(within=2)


def test_an_old_request_does_not_leave_an_emergency_cleared():
    rig = CheckedRig()
    rig.after(0.1, "emergency", radio="FIRE-A")
    arrives_late(rig, "A", isp.GroupVoiceRequest(4, 101, 1))
    rig.recovers(within=3)
    assert rig.shows("FIRE-A")["emergency"]


def test_an_order_to_a_radio_that_is_not_there_is_given_up():
    rig = CheckedRig()
    rig.after(1, "move", radio="FIRE-A", near="B")
    notices = rig.controller.zone.processor.notices
    assert len(notices.pending) == 1
    rig.run(8)
    assert notices.pending == {}


@pytest.mark.parametrize(("do", "keys"), [("ptt", {"duration": 1}), ("power_off", {})])
def test_a_caller_that_missed_its_callback_is_told_when_the_other_radio_ends_the_private_call(do, keys):
    rig = one_each([5, 5, 5])
    rig.ptt("R1", 2)
    rig.after(0.5, "private_call", radio="R2", target="R3", duration=1)
    rig.after(1.2, "impair", site="A", path="air", direction="outbound", loss=1)
    assert rig.granted() == ["R1", "R2"] and rig.shows("R2")["ptt"] == "queued"
    rig.after(0.1, do, radio="R3", **keys)
    rig.do("impair")
    rig.recovers(within=10)
