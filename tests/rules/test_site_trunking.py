"""A site that has lost its link."""

import pytest

from tests.rig import CheckedRig, one_each, overlapping, radio

RADIOS = [radio("A1", 1, "FIRE", "A", data=True), radio("A2", 2, "FIRE", "A"), radio("B1", 3, "FIRE", "B")]


def alone(rig=None, **sections):
    rig = rig or CheckedRig(**{"radios": RADIOS, **sections})
    rig.after(6, "cut_link", site="A")
    assert rig.mode("A") == "site_trunking"
    return rig


@pytest.mark.parametrize("direction", ["both", "inbound", "outbound"])
@pytest.mark.parametrize("phase", [0, 0.7, 1.4, 2.1, 2.8])
@pytest.mark.parametrize("talking", [False, True])
def test_a_site_notices_a_lost_link_within_5_seconds_even_one_way(direction, phase, talking):
    rig = CheckedRig()
    if talking:
        rig.ptt("FIRE-B", 2)
    rig.run(phase)
    cut = rig.after(30, "cut_link", site="A", direction=direction)
    assert rig.one("site_mode", cut, site="A", mode="site_trunking").t - cut <= 5
    assert rig.seen("site_mode", cut, mode="wide_area") == []


def test_radios_show_site_trunking_and_reach_only_radios_at_that_site():
    rig = alone()
    assert [rig.shows(name)["display"] for name in ("A1", "B1")] == ["SITE TRUNKING", "FIRE"]
    rig.ptt("A1", 2)
    rig.ptt("B1", 2)
    assert (rig.hearers("A1"), rig.hearers("B1")) == ({"A2"}, set())
    assert [event.sites for event in rig.seen("call_granted")] == [["A"], ["B"]]


def test_radios_prefer_a_site_that_is_not_in_site_trunking():
    rig = alone(sites=overlapping())
    rig.run(5)
    assert rig.shows("A1")["site"] == "B"
    rig.ptt("B1", 1)
    assert rig.hearers("B1") == {"A1", "A2"}


def test_radios_stay_when_every_site_that_they_hear_is_in_site_trunking():
    rig = CheckedRig(sites=overlapping(), radios=RADIOS)
    failed = rig.after(30, "fail_controller")
    assert [rig.shows(name)["site"] for name in ("A1", "A2", "B1")] == ["A", "A", "B"]
    assert rig.seen("registered", failed) == []


def test_dispatch_loses_the_site_unless_it_uses_a_control_station_locked_to_it():
    rig = alone(
        sites=overlapping(),
        consoles=[{"name": "DESK", "id": 901, "talkgroups": ["FIRE"]}],
        radios=[
            radio("A1", 1, "FIRE", "A", site_lock=True),
            radio("STATION", 2, "FIRE", "A", kind="control_station"),
            radio("B1", 3, "FIRE", "B"),
        ],
    )
    rig.ptt("A1", 1, then=2)
    assert (rig.hearers("A1"), rig.seen("console_heard")) == ({"STATION"}, [])
    rig.after(2, "console_ptt", console="DESK", talkgroup="FIRE", duration=1)
    assert rig.hearers(901) == {"B1"}


def test_private_calls_call_alerts_and_emergencies_work_locally():
    rig = alone()
    rig.after(2, "private_call", radio="A1", target="A2", duration=1)
    rig.after(1, "call_alert", radio="A1", target="A2")
    rig.after(1, "emergency", radio="A1")
    rig.ptt("A1", 1)
    assert [event.emergency for event in rig.seen("heard", radio="A2")] == [False, True]
    assert rig.one("alert_delivered")
    assert rig.one("emergency_alarm").site == "A"


def test_data_and_status_are_lost():
    rig = alone()
    rig.after(1, "send_data", radio="A1", bytes=100)
    rig.after(1, "send_status", radio="A1", status=1)
    assert rig.tones("A1") == ["talk_prohibit"] * 2
    assert rig.seen("status") == rig.seen("data_delivered") == []


def test_data_can_be_set_to_go_on():
    rig = alone(settings={"site_trunking": {"data": True}})
    rig.after(1, "send_data", radio="A1", bytes=100)
    assert rig.one("data_delivered").radio == 1


@pytest.mark.parametrize(("priorities", "order"), [(True, ["R4", "R3", "R2"]), (False, ["R4", "R2", "R3"])])
def test_the_busy_queue_works_by_priority_or_first_come_first_served_after_emergencies(priorities, order):
    rig = alone(one_each([5, 9, 2, 9], settings={"site_trunking": {"priorities": priorities}}))
    rig.after(1, "emergency", radio="R4")
    for name in ("R1", "R2", "R3", "R4"):
        rig.ptt(name, 3)
    rig.run(15)
    assert rig.granted()[1:] == order


@pytest.mark.parametrize("checks", [True, False])
def test_access_checks_can_be_lost_and_return_with_the_link(checks):
    rig = alone(settings={"site_trunking": {"access_checks": checks}})
    rig.after(1, "power_on", radio=77, near="A", talkgroup="FIRE")
    assert rig.shows(77)["state"] == ("refused" if checks else "in_service")
    rig.after(5, "restore_link", site="A")
    assert rig.shows(77)["state"] == "refused"


@pytest.mark.parametrize("drop", [True, False])
def test_calls_drop_at_the_change_unless_set_to_ask_again(drop):
    rig = CheckedRig(settings={"site_trunking": {"drop_calls": drop}}, radios=RADIOS)
    rig.ptt("A1", 20)
    alone(rig).run(1)
    assert rig.shows("A2")["hearing"] == (None if drop else 1)
    assert rig.tones("A1") == ["talk_permit"] + ["talk_prohibit"] * drop


def test_when_the_link_returns_the_site_uploads_its_affiliations_and_no_radio_signals():
    rig = alone()
    rig.after(1, "select", radio="A2", talkgroup="LAW")
    blocks = rig.sites["A"].counters["inbound_blocks"]
    restored = rig.after(2, "restore_link", site="A")
    uploaded = rig.seen("affiliated", restored, restored=True)
    assert {(event.radio, event.talkgroup) for event in uploaded} == {(1, 101), (2, 102)}
    assert rig.sites["A"].counters["inbound_blocks"] == blocks > 0
    rig.ptt("B1", 1)
    assert rig.hearers("B1") == {"A1"}


def test_a_radio_that_left_in_the_meantime_is_not_pulled_back_by_the_upload():
    rig = alone()
    rig.after(1, "move", radio="A1", near="B")
    rig.after(1, "move", radio="B1", near="A")
    rig.do("restore_link", site="A")
    rig.recovers(within=3)
    assert [rig.shows(name)["site"] for name in ("A1", "B1")] == ["B", "A"]


def test_a_radio_that_left_and_came_back_in_the_meantime_is_found_where_it_is():
    rig = alone()
    rig.after(20, "move", radio="A1", near="B")
    rig.after(20, "move", radio="A1", near="A")
    rig.do("restore_link", site="A")
    rig.recovers(within=3)


def test_an_emergency_raised_in_site_trunking_reaches_dispatch_when_the_link_returns():
    rig = alone()
    rig.after(1, "emergency", radio="A1")
    rig.do("restore_link", site="A")
    rig.recovers(within=3)
    assert [each["radio"] for each in rig.state(True)["controller"]["affiliations"] if each["emergency"]] == [
        1
    ]


def test_a_talkgroup_that_is_allowed_again_during_an_outage_is_restored_with_the_link():
    rig = CheckedRig(radios=RADIOS)
    rig.after(1, "disable_talkgroup", talkgroup="FIRE", duration=10)
    rig.after(12, "cut_link", site="A")
    assert rig.shows("A1")["state"] == "refused"
    restored = rig.after(3, "restore_link", site="A")
    assert rig.seen("affiliated", restored, radio="A1", talkgroup="FIRE")
    assert rig.shows("A1")["state"] == "in_service"
