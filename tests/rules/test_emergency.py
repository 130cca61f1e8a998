"""The emergency button, pre-emption, and who may take a talkgroup from whom."""

import pytest

from tests.rig import CheckedRig, one_each, radio


def in_distress(rig, name, duration=2):
    rig.after(0.5, "emergency", radio=name)
    return rig.ptt(name, duration)


def test_the_alarm_is_signalling_and_the_call_is_the_key_up_that_follows():
    rig = CheckedRig()
    rig.after(1, "emergency", radio="FIRE-A")
    assert rig.one("emergency_alarm", radio="FIRE-A").talkgroup == 101
    assert (rig.tones("FIRE-A"), rig.granted()) == (["emergency_ack"], [])
    rig.ptt("FIRE-A", 1)
    assert rig.one("call_granted", emergency=True).priority == 1
    assert rig.one("heard", radio="FIRE-B").emergency


def test_an_alarm_is_retried_until_it_is_acknowledged_and_is_reported_once():
    rig = CheckedRig()
    rig.do("impair", site="A", path="air", direction="inbound", loss=1)
    rig.after(20, "emergency", radio="FIRE-A")
    assert rig.seen("emergency_alarm") == rig.tones("FIRE-A") == []
    rig.do("impair")
    rig.after(5, "impair", site="A", path="air", repeat=1)
    assert rig.one("emergency_alarm")
    assert rig.tones("FIRE-A") == ["emergency_ack"]


def test_an_alarm_raised_out_of_range_is_sent_at_the_next_site():
    rig = CheckedRig()
    rig.after(1, "move", radio="FIRE-A", position=[10, 10])
    rig.after(5, "emergency", radio="FIRE-A")
    rig.after(3, "move", radio="FIRE-A", near="B")
    assert rig.one("emergency_alarm").site == "B"


def test_an_emergency_goes_to_the_top_of_the_queue_and_by_default_cuts_nobody():
    rig = one_each([10, 1, 10])
    rig.ptt("R1", 5)
    rig.ptt("R2", 1)
    in_distress(rig, "R3")
    rig.run(10)
    assert rig.granted() == ["R1", "R3", "R2"]
    assert {event.reason for event in rig.seen("call_ended")} == {"released"}


def test_pressing_the_button_while_queued_moves_the_call_to_the_top():
    rig = one_each([10, 2, 10])
    for name in ("R1", "R2", "R3"):
        rig.ptt(name, 3)
    rig.after(10, "emergency", radio="R3")
    assert rig.granted() == ["R1", "R3", "R2"]


def test_ruthless_pre_emption_ends_the_lowest_priority_call():
    rig = one_each([3, 9, 6, 10], channels=3, settings={"pre_emption": True})
    for name in ("R1", "R2", "R3"):
        rig.ptt(name, 30)
    in_distress(rig, "R4")
    assert rig.one("call_ended", reason="pre_empted").talkgroup == 2
    assert rig.one("call_granted", radio="R4").wait == 0
    assert rig.tones("R2") == ["talk_permit", "talk_prohibit"]


def test_pre_emption_never_ends_another_emergency():
    rig = one_each([5, 5], settings={"pre_emption": True})
    in_distress(rig, "R1", 10)
    in_distress(rig, "R2")
    assert rig.one("call_queued").radio == 2


def test_an_emergency_takes_a_talkgroup_from_a_radio_that_is_talking():
    rig = CheckedRig(radios=[radio(f"R{n}", n, "FIRE", near) for n, near in enumerate("ABB", 1)])
    rig.ptt("R1", 10)
    in_distress(rig, "R2", 20)
    assert rig.one("talk_ended").reason == "taken_over"
    rig.run(12)  # the first talker's de-key must not end the emergency
    assert [event.talker for event in rig.seen("heard", radio="R3")] == [1, 2]
    assert rig.shows("R3")["hearing"] == rig.shows("R1")["hearing"] == 2


def test_an_emergency_call_can_have_a_longer_hang_time_and_replies_are_part_of_it():
    rig = CheckedRig(settings={"emergency_hang_time": 30})
    in_distress(rig, "FIRE-A", 1)
    rig.run(20)
    replied = rig.ptt("FIRE-B", 1, then=40)
    assert rig.one("call_granted", radio="FIRE-B").emergency
    assert rig.one("call_ended").t - replied == pytest.approx(31, abs=0.05)


def test_once_it_is_cleared_calls_are_ordinary_again():
    rig = CheckedRig(settings={"emergency_hang_time": 30})
    in_distress(rig, "FIRE-A", 1)
    rig.run(2)
    cleared = rig.after(1, "clear_emergency", radio="FIRE-A")
    assert rig.one("emergency_cleared").radio == 1
    assert rig.one("call_ended").t - cleared < 0.1
    rig.ptt("FIRE-A", 1)
    assert rig.one("call_granted", cleared, emergency=False).priority == 3


def test_a_queued_emergency_call_loses_its_place_when_the_emergency_is_cleared():
    rig = one_each([10, 2, 10])
    rig.ptt("R1", 5)
    rig.ptt("R2", 1)
    in_distress(rig, "R3")
    rig.after(10, "clear_emergency", radio="R3")
    assert rig.granted() == ["R1", "R2", "R3"]
    assert rig.seen("call_granted", emergency=True) == []


def test_one_radios_clear_does_not_end_anothers_emergency_call():
    rig = CheckedRig(settings={"emergency_hang_time": 30})
    rig.after(0.5, "emergency", radio="FIRE-B")
    in_distress(rig, "FIRE-A", 10)
    rig.after(1, "clear_emergency", radio="FIRE-B")
    assert [call["emergency"] for call in rig.state()["controller"]["calls"]] == [True]


def with_consoles(**settings):
    consoles = [
        {"name": "SUPERVISOR", "id": 901, "rank": 1, "talkgroups": ["FIRE"]},
        {"name": "DESK", "id": 902, "rank": 2, "talkgroups": ["FIRE"]},
    ]
    return CheckedRig(settings=settings, consoles=consoles)


def dispatch(rig, console, duration=5):
    return rig.after(0.5, "console_ptt", console=console, talkgroup="FIRE", duration=duration)


def test_on_one_talkgroup_emergency_beats_a_console_and_a_console_beats_a_radio():
    rig = with_consoles()
    rig.ptt("FIRE-A", 3)
    dispatch(rig, "DESK")
    dispatch(rig, "SUPERVISOR")
    dispatch(rig, "DESK")
    in_distress(rig, "FIRE-B", 5)
    dispatch(rig, "SUPERVISOR")
    assert rig.granted() == ["FIRE-A", 902, 901, "FIRE-B"]
    assert [event.radio for event in rig.seen("call_denied", reason="talkgroup_busy")] == [902, 901]


def test_console_takeover_can_be_switched_off():
    rig = with_consoles(console_takeover=False)
    rig.ptt("FIRE-A", 3)
    dispatch(rig, "DESK")
    assert rig.granted() == ["FIRE-A"]


def test_dispatch_sees_the_talkers_alias():
    rig = with_consoles()
    rig.ptt("FIRE-A", 1)
    assert rig.one("console_heard", console="DESK").alias == "FIRE-A"


def test_a_radio_in_distress_that_is_answering_a_poll_has_not_lost_its_service():
    rig = CheckedRig(settings={"poll_after": 20})
    rig.after(15, "emergency", radio="FIRE-A")
    rig.do("impair", site="A", path="air", delay=0.2)
    while rig.shows("FIRE-A")["state"] == "in_service" and rig.now < 60:
        rig.run(0.1)
    assert rig.shows("FIRE-A")["state"] == "registering"
    rig.recovers(within=0)
