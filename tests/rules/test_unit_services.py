"""Private calls, call alerts, status and packet data."""

import pytest

from tests.rig import CheckedRig, one_each, radio


def call(rig, caller, target, duration=2, then=0.5):
    return rig.after(then, "private_call", radio=caller, target=target, duration=duration)


def test_a_private_call_takes_a_channel_at_both_radios_sites_and_only_its_target_hears_it():
    rig = CheckedRig()
    call(rig, "FIRE-A", "LAW-B", then=3)
    granted = rig.one("call_granted", kind="private")
    assert (granted.sites, granted.target) == (["A", "B"], 4)
    assert rig.hearers("FIRE-A") == {"LAW-B"}
    rig.recovers(within=0)


def test_the_target_replies_on_the_same_channels_in_hang_time():
    rig = CheckedRig(settings={"hang_time": 1.5})
    call(rig, "FIRE-A", "LAW-B", then=3)
    call(rig, "LAW-B", "FIRE-A")
    first, reply = rig.seen("call_granted")
    assert reply.call == first.call
    assert rig.hearers("LAW-B") == {"FIRE-A"}


def test_a_private_call_is_refused_if_its_target_is_off_or_busy():
    rig = CheckedRig()
    rig.after(1, "power_off", radio="LAW-A")
    rig.ptt("LAW-B", 10)
    call(rig, "FIRE-A", "LAW-A")
    call(rig, "FIRE-A", "LAW-B")
    assert [event.reason for event in rig.seen("call_denied")] == ["target_not_available", "target_busy"]


def test_a_private_call_to_a_radio_that_has_left_coverage_goes_unanswered_and_takes_no_channel():
    rig = CheckedRig()
    rig.after(1, "move", radio="LAW-B", position=[10, 10])
    call(rig, "FIRE-A", "LAW-B", then=10)
    assert (rig.one("ptt_result").outcome, rig.granted()) == ("unanswered", [])


def test_a_system_can_carry_no_private_calls():
    rig = CheckedRig(settings={"private_calls": False})
    call(rig, "FIRE-A", "LAW-B")
    assert rig.one("call_denied").reason == "not_supported"


def test_a_private_call_queues_like_any_other():
    rig = one_each([5, 5, 5])
    rig.ptt("R1", 3)
    call(rig, "R2", "R3", then=5)
    assert rig.tones("R2") == ["busy", "callback"]
    assert rig.hearers("R2") == {"R3"}


def test_a_call_alert_pages_one_radio_and_takes_no_channel():
    rig = CheckedRig()
    rig.after(1, "call_alert", radio="FIRE-A", target="LAW-B")
    assert rig.one("tone", tone="call_alert").radio == 4
    assert rig.one("alert_delivered", radio="FIRE-A").target == 4
    assert rig.granted() == []


def test_a_call_alert_to_a_radio_that_is_off_is_refused():
    rig = CheckedRig()
    rig.after(1, "power_off", radio="LAW-B")
    rig.after(1, "call_alert", radio="FIRE-A", target="LAW-B")
    assert rig.tones("FIRE-A") == ["talk_prohibit"]


def test_a_status_message_reaches_the_system_once_however_often_it_is_repeated():
    rig = CheckedRig()
    rig.do("impair", site="A", path="air", direction="outbound", loss=1)
    rig.after(1, "send_status", radio="FIRE-A", status=3)
    rig.after(20, "impair")
    rig.after(1, "send_status", radio="FIRE-A", status=3)
    rig.after(1, "send_status", radio="FIRE-A", status=4)
    assert [event.status for event in rig.seen("status")] == [3, 3, 4]


@pytest.mark.parametrize(("size", "seconds"), [(1200, 1), (12_000, 10)])
def test_data_holds_a_channel_for_its_air_time_at_9600_bits_a_second(size, seconds):
    rig = one_each([3])
    rig.after(15, "send_data", radio="R1", bytes=size)
    assert rig.one("data_delivered").air_time == pytest.approx(seconds, abs=0.01)
    assert rig.one("call_ended").duration == pytest.approx(seconds, abs=0.01)


def test_the_voice_time_out_does_not_cut_data():
    rig = one_each([3], settings={"time_out": 10})
    rig.after(60, "send_data", radio="R1", bytes=64_000)
    assert rig.one("data_delivered").air_time == pytest.approx(53.33, abs=0.01)


def test_data_that_is_broken_off_is_not_delivered():
    rig = one_each([3, 3])
    rig.after(2, "send_data", radio="R1", bytes=12_000)
    rig.ptt("R1", 1, then=20)
    assert rig.seen("data_delivered") == []
    assert [event.kind for event in rig.seen("call_granted")] == ["data", "group"]


def test_data_waits_at_priority_10_behind_every_voice_call():
    rig = one_each([5, 2, 9])
    rig.ptt("R1", 3)
    rig.after(0.5, "send_data", radio="R2", bytes=100)
    rig.ptt("R3", 1, then=5)
    assert rig.one("call_queued", kind="data").priority == 10
    assert rig.granted() == ["R1", "R3", "R2"]


def test_data_is_only_for_radios_that_are_cleared_for_it():
    rig = CheckedRig(radios=[radio("R", 1, "FIRE", "A")])
    rig.after(1, "send_data", radio="R", bytes=100)
    assert rig.one("call_denied", kind="data").reason == "radio_not_authorised"
