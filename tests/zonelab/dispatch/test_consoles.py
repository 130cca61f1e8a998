import pytest

from tests.dispatch_rig import County
from trunking.errors import BadInput


@pytest.fixture
def rig():
    return County()


def listeners(rig, since):
    return {(event.console, event.alias) for event in rig.seen("console_heard", since)}


def test_consoles_show_the_talkers_alias_on_what_they_monitor(rig):
    assert listeners(rig, rig.ptt("FIRE-B", 1, then=2)) == {("DESK", "FIRE-B"), ("REMOTE", "FIRE-B")}
    assert listeners(rig, rig.ptt("LAW-B", 1, then=2)) == {("DESK", "LAW-B"), ("TOWN", "LAW-B")}
    rig.do("change_radio", radio="LAW-B", alias="CAR-9")
    assert listeners(rig, rig.ptt("CAR-9", 1, then=2)) == {("DESK", "CAR-9"), ("TOWN", "CAR-9")}


def test_multi_select_sends_on_each_talkgroup_without_joining_them(rig):
    since = rig.after(1, "console_ptt", console="DESK", talkgroups=["FIRE", "LAW"])
    assert {"FIRE-A", "FIRE-B", "LAW-A", "LAW-B"} <= rig.hearers("DESK", since)
    rig.after(1, "console_release", console="DESK")
    assert len(rig.seen("call_ended", since)) == 2
    assert "LAW-A" not in rig.hearers("FIRE-A", rig.ptt("FIRE-A", 1))


def test_a_site_on_its_own_is_reached_only_through_a_control_station(rig):
    rig.after(8, "cut_link", site="B")
    assert listeners(rig, rig.ptt("FIRE-B", 1, then=2)) == {("REMOTE", "FIRE-B")}
    since = rig.after(2, "console_ptt", console="DESK", talkgroup="FIRE", duration=1)
    assert not rig.seen("heard", since, radio="FIRE-B")
    since = rig.after(2, "console_ptt", console="REMOTE", talkgroups=["LAW"], duration=1)
    assert rig.one("heard", since, radio="LAW-A").talker == 902
    assert rig.one("heard", since, radio="LAW-B").talker == 21


def test_in_failsoft_wireline_stops_and_wireless_goes_on_on_the_merged_channel(rig):
    rig.after(15, "start_drill")
    since = rig.after(2, "console_ptt", console="DESK", talkgroup="FIRE", duration=1)
    assert rig.one("call_denied", since).reason == "no_sites"
    assert not rig.seen("heard", since)
    assert "FIRE-A" in rig.hearers("BACKUP", rig.ptt("BACKUP", 1, then=2))
    since = rig.after(2, "console_ptt", console="TOWN", talkgroup="LAW", duration=1)
    assert {"LAW-A", "FIRE-A"} <= rig.hearers("CS-TOWN", since)
    assert listeners(rig, rig.ptt("FIRE-A", 1, then=2)) == {("TOWN", "FIRE-A")}
    assert not rig.seen("display", radio="TOWN")
    assert [console["wireline"] for console in rig.lab("consoles")] == [False] * 3


def test_a_conventional_channel_needs_its_repeater_and_nothing_of_the_system(rig):
    rig.after(15, "start_drill")
    assert not rig.seen("heard", rig.after(2, "console_ptt", console="REMOTE", channel="marc", duration=1))
    rig.do("switch_repeater", channel="MARC")
    assert rig.lab("repeaters") == {"MARC": True}
    since = rig.after(2, "console_ptt", console="REMOTE", channel="MARC", duration=1)
    assert rig.hearers("CS-MARC", since) == {"AMBULANCE"}
    assert rig.one("station_heard", rig.ptt("AMBULANCE", 1)).channel == "MARC"


def test_without_the_controller_only_control_stations_work(rig):
    rig.after(10, "fail_controller")
    since = rig.after(2, "console_ptt", console="DESK", talkgroup="LAW", duration=1)
    assert rig.one("call_denied", since).reason == "no_network"
    since = rig.after(2, "console_ptt", console="TOWN", talkgroup="LAW", duration=1)
    assert rig.hearers("CS-TOWN", since) == {"LAW-A"}


def test_control_stations_hear_in_a_fleet_too_large_to_watch():
    rig = County()
    rig.do("watch", on=False)
    assert ("TOWN", "LAW-B") in listeners(rig, rig.ptt("LAW-B", 1))


def test_a_failed_console_neither_sends_nor_hears(rig):
    rig.after(0.5, "console_ptt", console="DESK", talkgroup="FIRE")
    assert rig.one("call_ended", rig.after(1, "fail_console", console="DESK"))
    assert listeners(rig, rig.ptt("FIRE-A", 1, then=2)) == {("REMOTE", "FIRE-A")}
    for do in ("console_ptt", "emergency_traffic", "unpatch"):
        with pytest.raises(BadInput, match="DESK is out of order"):
            rig.do(do, console="DESK", talkgroup="FIRE")
    rig.do("restore_console", console="DESK")
    assert ("DESK", "FIRE-A") in listeners(rig, rig.ptt("FIRE-A", 1))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"console": "FIRE-A", "talkgroup": "FIRE"}, "'FIRE-A' is not a console"),
        ({"console": "DESK", "talkgroup": 999}, "no talkgroup '999'"),
        ({"console": "DESK", "channel": "MARC"}, "no control station on MARC"),
        ({"console": "TOWN", "talkgroups": ["FIRE", "LAW"]}, "for 1 talkgroups at a time"),
        ({"console": "DESK"}, "give a talkgroup"),
    ],
)
def test_a_transmission_that_cannot_be_is_refused(rig, keys, message):
    with pytest.raises(BadInput, match=message):
        rig.do("console_ptt", **keys)


def test_the_marker_repeats_while_the_talkgroup_is_quiet_and_blocks_nobody(rig):
    since = rig.after(20.2, "emergency_traffic", console="DESK", talkgroup="FIRE", marker=True)
    assert [event.t - since for event in rig.seen("marker_tone")] == [0, 10, 20]
    assert len(rig.seen("heard", radio="FIRE-B", talker="DESK")) == 3
    talking = rig.ptt("FIRE-A", 15, then=16)  # in the middle of a tone
    assert rig.granted(talking) == ["FIRE-A"]
    rig.after(30, "emergency_traffic", console="DESK", talkgroup="FIRE", on=False)
    assert len(rig.seen("marker_tone")) == 3
    assert [event.on for event in rig.seen("emergency_traffic_only")] == [True, False]
    assert rig.lab("notices") == []


def test_the_marker_misses_a_site_on_its_own_and_outlives_the_controller(rig):
    rig.after(8, "cut_link", site="B")
    rig.after(1, "emergency_traffic", console="DESK", talkgroup="FIRE", marker=True)
    assert rig.one("marker_tone").sites == ["A"]
    assert not rig.seen("marker_tone", rig.after(25, "fail_controller"))
    assert rig.seen("marker_tone", rig.after(20, "restore_controller"))


def test_in_failsoft_only_the_secondary_recorder_runs_and_by_channel(rig):
    def recorded(talker):
        found = rig.seen("recorded", rig.ptt(talker, 2, then=3))
        assert all(1.8 < event.duration < 2.2 for event in found)
        return {(event.recorder, event.talkgroup, event.channel) for event in found}

    assert recorded("FIRE-A") == {("MAIN", 101, None), ("SECOND", 101, None)}
    assert recorded("LAW-A") == {("MAIN", 102, None)}
    rig.after(8, "cut_link", site="A")
    assert recorded("FIRE-A") == {("SECOND", 101, None)}
    rig.after(15, "failsoft", site="A")
    assert recorded("LAW-A") == {("SECOND", None, "A failsoft 1")}
