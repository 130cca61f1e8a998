"""Failsoft, as sites and radios see it."""

import pytest

from tests.rig import CheckedRig, overlapping, radio, site

TALKGROUPS = [
    {"name": "FIRE", "id": 101, "failsoft_channel": 1},
    {"name": "EMS", "id": 102, "failsoft_channel": 1},
    {"name": "LAW", "id": 103, "failsoft_channel": 2, "encrypted": True},
    {"name": "ROADS", "id": 104, "failsoft_channel": 2},
    {"name": "BUS", "id": 105},
]
RADIOS = [radio(group["name"], n, group["name"], "A", data=True) for n, group in enumerate(TALKGROUPS, 1)]


def in_failsoft(*more, **sections):
    rig = CheckedRig(talkgroups=TALKGROUPS, radios=[*RADIOS, radio("FAR", 9, "FIRE", "B"), *more], **sections)
    rig.after(10, "failsoft", site="A")
    return rig


def test_radios_show_failsoft_within_10_seconds():
    rig = in_failsoft()
    assert [rig.shows(name)["display"] for name in ("FIRE", "LAW", "FAR")] == ["FAILSOFT", "FAILSOFT", "FIRE"]


def test_each_channel_is_a_plain_repeater_and_talkgroups_merge_on_their_assigned_ones():
    rig = in_failsoft()
    rig.ptt("FIRE", 2)
    rig.ptt("ROADS", 2)
    assert (rig.hearers("FIRE"), rig.hearers("ROADS")) == ({"EMS"}, {"LAW"})
    assert rig.granted() == []


def test_there_is_no_queue_and_whoever_keys_first_has_the_repeater():
    rig = in_failsoft(radio("LISTENER", 10, "FIRE", "A"))
    rig.ptt("FIRE", 3)
    rig.ptt("EMS", 1, then=5)
    assert [event.talker for event in rig.seen("heard", radio="LISTENER")] == [1]
    assert rig.seen("call_queued") == []


def test_a_talkgroup_with_no_channel_or_a_dead_one_is_off_the_air():
    rig = in_failsoft()
    rig.after(1, "fail_channel", site="A", frequency=852.0375)
    for name in ("BUS", "FIRE", "ROADS"):
        rig.ptt(name, 1)
    assert [event.outcome for event in rig.seen("ptt_result")] == ["no_service", "no_service", "direct"]


def test_the_emergency_button_does_nothing_then_or_afterwards():
    rig = in_failsoft()
    rig.after(5, "emergency", radio="FIRE")
    rig.after(30, "restore_site", site="A")
    assert rig.seen("emergency_alarm") == []
    assert set(rig.tones("FIRE")) == {"failsoft"}


@pytest.mark.parametrize(
    ("do", "keys"),
    [
        ("send_data", {"bytes": 100}),
        ("send_status", {"status": 1}),
        ("private_call", {"target": "EMS", "duration": 1}),
        ("call_alert", {"target": "EMS"}),
    ],
)
def test_data_status_private_calls_and_alerts_stop(do, keys):
    rig = in_failsoft()
    asked = rig.after(3, do, radio="FIRE", **keys)
    assert "talk_prohibit" in rig.tones("FIRE", asked)
    assert {event.event for event in rig.events if event.t >= asked} <= {"tone", "ptt_pressed", "ptt_result"}


def test_a_clear_talkgroup_hears_a_merged_encrypted_one_only_once_encryption_is_switched_off():
    rig = in_failsoft()
    rig.ptt("LAW", 1, then=2)
    assert rig.hearers("LAW") == set()
    rig.do("secure", radio="LAW", on=False)
    rig.ptt("LAW", 1)
    assert rig.hearers("LAW") == {"ROADS"}


def test_a_stations_base_radio_unmutes_and_beeps_and_stays_unmuted_until_it_is_reset():
    rig = in_failsoft(radio("STATION", 10, "FIRE", "A", kind="station_base"))
    assert "failsoft" in rig.tones("STATION")
    assert "STATION" in rig.hearers("EMS", rig.ptt("EMS", 1, then=2))
    rig.after(30, "restore_site", site="A")
    assert "STATION" in rig.hearers("FIRE", rig.ptt("FIRE", 1, then=2))
    rig.do("press", radio="STATION", button="reset")
    assert rig.hearers("FIRE", rig.ptt("FIRE", 1, then=2)) == {"FAR"}


def test_radios_leave_for_a_site_that_is_still_trunking():
    assert in_failsoft(sites=overlapping()).shows("FIRE")["site"] == "B"


def test_radios_return_to_trunking_unaided():
    rig = in_failsoft()
    rig.do("restore_site", site="A")
    rig.recovers(within=30)
    rig.ptt("FAR", 1)
    assert rig.hearers("FAR") == {"FIRE"}


def test_a_site_with_too_few_working_channels_goes_into_failsoft():
    rig = CheckedRig(settings={"min_voice_channels": 2}, sites=[site("A", 1, channels=3), site("B", 2)])
    modes = []
    for do, frequency in (
        ("fail_channel", 852.0375),
        ("fail_channel", 852.0625),
        ("restore_channel", 852.0375),
    ):
        rig.after(3, do, site="A", frequency=frequency)
        modes.append(rig.mode("A"))
    assert modes == ["wide_area", "failsoft", "wide_area"]
