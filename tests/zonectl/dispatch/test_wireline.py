"""Patches and emergency alarms."""

import pytest

from protocol import osp
from tests.dispatch_rig import County, county
from trunking.errors import BadInput

EVERYONE = {"FIRE-B", "LAW-A", "LAW-B"}


@pytest.fixture
def rig():
    return County()


def patch(rig, wait=1):
    return rig.after(wait, "patch", console="DESK", talkgroups=["FIRE", "LAW"])


def on_air(rig, since, message):
    wanted = message.encode()[1:10].hex()  # all but the last-block flag and the CRC that covers it
    return any(
        wanted in event.hex for event in rig.seen("datagram", since, sent=True) if event.peer != "controller"
    )


def test_a_patch_goes_out_as_regroup_blocks_and_takes_one_channel_a_site(rig):
    rig.do("tap", site="B")
    assert on_air(rig, patch(rig), osp.RegroupAdd(101, 101, 102, 101))
    since = rig.ptt("LAW-A", 1, then=2)
    assert {"FIRE-A", "FIRE-B", "LAW-B"} <= rig.hearers("LAW-A", since)
    assert (rig.one("call_granted", since).kind, rig.one("call_granted", since).sites) == (
        "patch",
        ["A", "B"],
    )
    since = rig.after(1, "unpatch", console="DESK", talkgroup="LAW")
    assert on_air(rig, since, osp.RegroupDelete(101, 101, 101, 101))
    assert rig.hearers("FIRE-A", rig.ptt("FIRE-A", 1)) & EVERYONE == {"FIRE-B"}


def test_a_talker_carries_on_into_a_new_patch(rig):
    rig.ptt("FIRE-A", 5)
    assert rig.hearers("FIRE-A", patch(rig, 2)) >= EVERYONE


def test_multi_select_on_a_patch_is_one_call(rig):
    patch(rig)
    rig.after(1, "console_ptt", console="DESK", talkgroups=["FIRE", "LAW"])
    assert (len(rig.seen("call_granted")), rig.seen("call_denied")) == (1, [])


def test_a_site_on_its_own_loses_a_patch_until_its_link_returns(rig):
    patch(rig)
    rig.after(8, "cut_link", site="A")
    assert rig.hearers("FIRE-A", rig.ptt("FIRE-A", 1, then=2)) & EVERYONE == set()
    rig.after(10, "restore_link", site="A")
    assert rig.hearers("FIRE-A", rig.ptt("FIRE-A", 1, then=2)) >= EVERYONE
    rig.after(10, "fail_controller")
    rig.after(10, "restore_controller")
    assert rig.hearers("FIRE-A", rig.ptt("FIRE-A", 1, then=2)) >= EVERYONE


@pytest.mark.parametrize(
    ("console", "talkgroups", "message"),
    [
        ("DESK", ["RED", "LAW"], "LAW is in a patch already"),
        ("DESK", ["RED", "red"], "two or more different"),
        ("DESK", ["RED", 999], "no talkgroup"),
        ("TOWN", ["RED", "BLUE"], "'TOWN' is not a wireline console"),
    ],
)
def test_a_patch_that_cannot_be_is_refused(rig, console, talkgroups, message):
    patch(rig)
    with pytest.raises(BadInput, match=message):
        rig.do("patch", console=console, talkgroups=talkgroups)
    assert len(rig.zone("patches")) == 1


def test_an_alarm_stays_until_it_is_both_over_and_acknowledged(rig):
    rig.after(3, "emergency", radio="LAW-A")
    alarm = rig.one("console_alarm")
    assert (alarm.alias, alarm.consoles, alarm.late) == ("LAW-A", ["DESK"], False)
    rig.after(1, "power_off", radio="LAW-A")
    assert [each["active"] for each in rig.zone("emergencies")] == [False]
    rig.do("acknowledge_emergency", console="DESK", radio="LAW-A")
    assert 3.9 < rig.one("emergency_acknowledged").wait <= 4
    assert rig.zone("emergencies") == []
    with pytest.raises(BadInput, match="no emergency for LAW-A"):
        rig.do("acknowledge_emergency", console="DESK", radio="LAW-A")


def test_a_reset_clears_the_console_but_not_the_radio(rig):
    rig.after(1, "emergency", radio="FIRE-A")
    since = rig.after(1, "reset_emergency", console="REMOTE", radio="FIRE-A")
    assert rig.one("emergency_cleared", since)
    assert rig.zone("emergencies") == []
    assert rig.one("console_alarm", rig.ptt("FIRE-A", 1))


def test_an_emergency_in_site_trunking_shows_when_the_link_returns(rig):
    rig.after(8, "cut_link", site="B")
    rig.after(5, "emergency", radio="FIRE-B")
    assert rig.seen("console_alarm") == []
    assert rig.one("station_heard", rig.ptt("FIRE-B", 1, then=3)).emergency
    rig.after(10, "restore_link", site="B")
    assert rig.one("console_alarm", radio="FIRE-B", site="B").late
    assert len(rig.seen("emergency_alarm")) == 1


def test_an_emergency_that_ended_in_site_trunking_ends_on_the_console(rig):
    rig.after(1, "emergency", radio="FIRE-B")
    rig.after(8, "acknowledge_emergency", console="DESK", radio="FIRE-B")
    rig.after(8, "cut_link", site="B")
    rig.after(2, "clear_emergency", radio="FIRE-B")
    assert len(rig.zone("emergencies")) == 1
    rig.after(10, "restore_link", site="B")
    assert rig.zone("emergencies") == []


def test_a_radio_that_roams_in_an_emergency_is_one_alarm():
    rig = County(county({"air": "realistic"}))
    rig.run(10)
    rig.after(3, "emergency", radio="FIRE-A")
    rig.after(10, "move", radio="FIRE-A", near="B")
    assert (len(rig.seen("console_alarm")), rig.seen("emergency_cleared")) == (1, [])
    assert rig.zone("emergencies")[0]["site"] == "B"
