"""What the views are given to show."""

import msgspec
import pytest

from protocol.site_link import Cause
from protocol.values import DenyReason
from tests.dispatch_rig import county
from tests.zonelab.console.classroom import Classroom
from trunking.events import event_types
from zonelab.console.layout import describe_system, zones_of
from zonelab.console.reasons import REASONS
from zonelab.console.words import WORDINGS, Words, wording


@pytest.fixture
def room():
    return Classroom()


def fill(room, *radios):
    for radio in radios:
        room.after(1, "ptt", radio=radio, duration=10)


def test_every_denial_has_plain_words():
    assert {each.name.lower() for each in (*DenyReason, *Cause)} <= REASONS.keys()


def test_every_wording_fits_its_event(room):
    samples = {
        "mode": "off",
        "reason": "silent",
        "outcome": "no_service",
        "talkgroups": [101],
        "sites": ["A"],
        "busy_sites": ["B"],
        "until": "2026-01-05T12:00:00+00:00",
    }
    for name in WORDINGS:
        for value in (0, 1):
            kind = event_types()[name]
            event = kind(*(samples.get(field.name, value) for field in msgspec.structs.fields(kind)))
            if worded := wording(event):
                assert "{" not in room.journal.words.line(event, worded)["text"]


def test_a_busy_says_which_site_is_full(room):
    fill(room, "POLICE-1", "ENGINE-1", "PLOW-1")
    assert room.why("PLOW-1") == "Number 1 in the queue, at priority 6: every channel at WEST is in use."


def test_a_busy_at_home_blames_the_distant_site(room):
    room.after(2, "move", radio="POLICE-4", near="EAST")
    fill(room, "POLICE-3", "MEDIC-2", "POLICE-5")
    assert room.feed("busy") == [
        "POLICE-5 is queued on POLICE TAC at priority 3: "
        "the call also needs EAST, where every channel is in use"
    ]


def test_a_site_on_its_own_shows_its_own_queue(room):
    room.after(20, "cut_link", site="WEST")
    assert "reach only each other" in room.why("PLOW-1")
    fill(room, "POLICE-1", "ENGINE-1", "PLOW-1")
    picture = room.picture()
    assert [request["radio"] for request in picture.system["queue"]] == [room.id("PLOW-1")]
    assert (picture.summary["calls"], picture.summary["queued"]) == (2, 1)
    assert [alarm["tag"] for alarm in picture.alarms] == ["SEV 2"]


def test_a_denial_is_explained_and_then_forgotten(room):
    fill(room, "POLICE-1", "POLICE-2")
    assert room.why("POLICE-2") == "Refused: someone else is talking on the talkgroup."
    room.run(10)
    assert room.why("POLICE-2") == ""
    room.after(20, "move", radio="ENGINE-2", near="EAST")
    assert "site access profile" in room.why("ENGINE-2")


def test_the_feed_is_filtered_by_topic_and_words(room):
    fill(room, "POLICE-1", "BUS-1")
    room.after(1, "fail_channel", site="EAST", frequency=853.2625)
    assert room.feed("calls", text="buses  TALKS") == ["BUS-1 talks on BUSES at CENTRAL"]
    assert room.feed("network", text="MHz has") == ["853.2625 MHz at EAST has failed"]


def test_a_ladder_runs_from_the_request_through_the_queue_to_the_release(room):
    room.do("tap")
    fill(room, "POLICE-1", "ENGINE-1", "PLOW-1")
    queued = room.seen("call_queued")[0]
    room.run(30)
    room.after(5, "ptt", radio="PLOW-1", duration=1)
    ladder = room.ladders.of(queued.radio, queued.talkgroup, queued.t)
    assert ladder["lanes"] == ["radios", "WEST", "CENTRAL", "controller"]
    on_air = [row["name"] for row in ladder["rows"] if row["path"] == "air" and "WEST" in row.values()]
    assert list(dict.fromkeys(on_air)) == [
        *("GRP_V_REQ", "QUE_RSP", "GRP_V_CH_GRANT", "VOICE_START", "VOICE_END", "LC_CALL_TERM")
    ]
    assert on_air.count("GRP_V_REQ") == 1  # the later call is not mixed in


def test_a_call_from_before_the_tap_says_so(room):
    fill(room, "POLICE-1")
    ladder = room.ladders.of(room.id("POLICE-1"), 101, room.now)
    assert ladder["rows"] == [] and "not kept" in ladder["note"]


def test_a_patched_tile_shows_the_other_talkgroups_talker(room):
    room.after(2, "patch", console="DISPATCH", talkgroups=["POLICE", "EMS"])
    fill(room, "MEDIC-1")
    assert [room.tile(name)["talker"] for name in ("POLICE", "EMS", "FIRE")] == [3001, 3001, None]


def test_a_wireline_console_loses_only_what_the_failed_site_carries(room):
    room.after(15, "failsoft", site="CENTRAL")
    assert room.desk()["trouble"]["title"] == "No wireline to CENTRAL"
    assert (room.tile("BUSES")["state"], room.tile("POLICE")["state"]) == ("dead", "idle")


def test_in_failsoft_a_wireless_console_goes_on_with_nothing_shown():
    room = Classroom("york-county")
    room.after(15, "start_drill")
    fill(room, "CLOVER-1", "DEPUTY-1")
    wireless = next(each.name for each in room.plan.fleetmap.consoles if "CLOVER PD" in each.talkgroups)
    assert room.desk(wireless)["trouble"] is None
    assert room.tile("CLOVER PD", wireless)["talker"] == room.id("CLOVER-1")
    assert room.desk("COUNTY-911")["trouble"]["title"] == "Failsoft: wireline is down"
    assert {tile["state"] for tile in room.desk("COUNTY-911")["tiles"]} == {"dead"}
    assert "channel 5, with SHERIFF TAC" in room.why("DEPUTY-2")


def test_a_profile_gives_its_sites(room):
    groups = {group["name"]: group for group in describe_system(room.plan, 0)["talkgroups"]}
    assert (groups["FIRE"]["sites"], groups["POLICE"]["sites"]) == (["CENTRAL", "WEST"], None)
    assert groups["FIRE"]["profile"] == "Service Area Plus: Hill and one ring"


def test_a_radio_with_no_zones_has_its_own_talkgroup_first(room):
    radio = room.plan.radios[room.id("PLOW-1")].model_copy(update={"zones": []})
    [zone] = zones_of(room.plan, radio)
    assert (zone["channels"][0], zone["channels"][-1]) == ({"talkgroup": 401}, {"channel": "TALKAROUND"})


def test_temporary_access_shows_on_the_map_and_in_local_time():
    room = Classroom()
    room.after(
        1, "grant_access", talkgroup="FIRE", sites="EAST", duration="1h", emergency=True, requested_by="Lee"
    )
    assert room.picture().system["access"] == {room.plan.names.talkgroup("FIRE"): ["EAST"]}
    (granted,) = room.seen("access_granted")
    assert Words(county()).line(granted, wording(granted))["text"].endswith("until 2026-01-05 07:00")
