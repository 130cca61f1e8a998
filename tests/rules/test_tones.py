"""What the user hears. `busy`, `callback`, `time_out` and `emergency_ack` are tested with their calls."""

from itertools import pairwise

from tests.rig import CheckedRig


def periods(rig, radio, tone):
    times = [event.t for event in rig.seen("tone", radio=radio, tone=tone)]
    return {round(later - earlier, 3) for earlier, later in pairwise(times)}


def test_talk_permit_when_the_channel_is_granted():
    rig = CheckedRig()
    rig.ptt("FIRE-A", 1, then=2)
    assert rig.one("tone", radio="FIRE-A", tone="talk_permit").t > rig.one("call_granted").t
    assert rig.tones("FIRE-B") == []


def test_talk_prohibit_when_refused():
    rig = CheckedRig()
    rig.after(1, "select", radio="FIRE-A", talkgroup=999)
    rig.ptt("FIRE-A", 1)
    assert rig.tones("FIRE-A") == ["talk_prohibit"]


def test_talk_prohibit_when_no_request_is_answered_after_the_retries():
    rig = CheckedRig(settings={"retries": 3})
    rig.do("impair", site="A", path="air", direction="inbound", loss=1)
    rig.ptt("FIRE-A", 1, then=10)
    assert (rig.tones("FIRE-A"), rig.fleet.counters["retries"]) == (["talk_prohibit"], 3)


def test_out_of_range_at_intervals_with_talk_prohibit_for_a_key_up_until_a_site_is_found():
    rig = CheckedRig()
    rig.after(25, "move", radio="FIRE-A", position=[10, 10])
    rig.ptt("FIRE-A", 1)
    rig.after(60, "move", radio="FIRE-A", near="A")
    assert rig.tones("FIRE-A") == ["out_of_range"] * 3 + ["talk_prohibit"]


def test_call_alert_every_6_seconds_until_the_user_answers():
    rig = CheckedRig()
    rig.after(20, "call_alert", radio="FIRE-A", target="LAW-B")
    assert periods(rig, "LAW-B", "call_alert") == {6}
    assert rig.tones("LAW-B", rig.ptt("LAW-B", 1, then=20)) == ["talk_permit"]


def test_failsoft_every_10_seconds_until_trunking_returns():
    rig = CheckedRig()
    rig.after(35, "failsoft", site="A")
    assert periods(rig, "FIRE-A", "failsoft") == {10}
    assert rig.tones("FIRE-A", rig.after(30, "restore_site", site="A")) == []


def test_valid_key_for_a_programmed_button_and_invalid_key_for_another():
    rig = CheckedRig()
    for button in ("scan", "side_3"):
        rig.after(1, "press", radio="FIRE-A", button=button)
    assert rig.tones("FIRE-A") == ["valid_key", "invalid_key"]


def test_low_battery_chirps_until_the_battery_is_changed():
    rig = CheckedRig()
    rig.after(130, "low_battery", radio="FIRE-A")
    rig.after(300, "low_battery", radio="FIRE-A", on=False)
    assert rig.tones("FIRE-A") == ["low_battery"] * 2


def test_a_radio_that_is_off_is_silent():
    rig = CheckedRig()
    rig.after(1, "move", radio="FIRE-A", position=[10, 10])
    off = rig.after(1, "power_off", radio="FIRE-A")
    rig.do("emergency", radio="FIRE-A")
    rig.ptt("FIRE-A", 1, then=30)
    assert rig.tones("FIRE-A", off) == []
