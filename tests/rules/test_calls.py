"""Group calls: their sites, hang time, the time-out, multigroups and encryption."""

import pytest

from tests.rig import CheckedRig, one_each, radio, site

THREE = [site("A", 1), site("B", 2), site("C", 3)]


def test_a_call_takes_one_channel_at_every_site_with_a_member_and_at_no_other():
    radios = [radio(f"R{n}", n, "FIRE", near) for n, near in enumerate("AABB", 1)]
    rig = CheckedRig(sites=THREE, radios=[*radios, radio("OTHER", 9, "LAW", "C")])
    rig.ptt("R1", 2)
    in_use = [sum(channel["use"] == "call" for channel in each["channels"]) for each in rig.state()["sites"]]
    assert in_use == [1, 1, 0]
    assert rig.hearers("R1") == {"R2", "R3", "R4"}


def test_a_traveller_on_a_home_talkgroup_causes_a_busy_back_home_when_the_visited_site_is_full():
    rig = CheckedRig(
        sites=[site("A", 1), site("B", 2, channels=1)],
        radios=[
            radio("HOME", 1, "FIRE", "A"),
            radio("TRAVELLER", 2, "FIRE", "A"),
            radio("LOCAL", 3, "LAW", "B"),
        ],
    )
    rig.after(1, "move", radio="TRAVELLER", near="B")
    rig.ptt("LOCAL", 30)
    rig.ptt("HOME", 2)
    assert rig.one("call_queued", radio="HOME").busy_sites == ["B"]
    rig.after(0.5, "select", radio="TRAVELLER", talkgroup="LAW")
    assert rig.one("call_granted", radio="HOME").sites == ["A"]


def test_keying_a_talkgroup_that_is_in_use_gives_talkgroup_busy():
    rig = CheckedRig()
    rig.ptt("FIRE-A", 5)
    rig.ptt("FIRE-B", 1, then=10)
    assert rig.one("call_denied", radio="FIRE-B").reason == "talkgroup_busy"
    assert rig.granted() == ["FIRE-A"]


def test_of_two_radios_that_key_together_one_talks():
    rig = CheckedRig()
    rig.do("ptt", radio="FIRE-A", duration=2)
    rig.ptt("FIRE-B", 2, then=5)
    assert sorted(event.outcome for event in rig.seen("ptt_result")) == ["denied", "granted"]


@pytest.mark.parametrize("site_is_in_the_call", [True, False])
def test_a_radio_that_joins_in_mid_call_enters_late(site_is_in_the_call):
    late = radio("LATE", 2, "FIRE", "A" if site_is_in_the_call else "B", on=False)
    rig = CheckedRig(radios=[radio("TALKER", 1, "FIRE", "A"), late])
    rig.ptt("TALKER", 10, then=3)
    rig.after(0.5, "power_on", radio="LATE")
    assert rig.hearers("TALKER") == {"LATE"}


def test_a_transmission_is_cut_at_60_seconds_after_a_warning():
    rig = CheckedRig()
    keyed = rig.ptt("FIRE-A", 90, then=100)
    assert rig.one("tone", tone="time_out").t - keyed == pytest.approx(56, abs=0.1)
    assert rig.one("call_ended").t - keyed == pytest.approx(60, abs=0.1)


def test_a_long_call_is_never_cut_by_an_earlier_transmissions_timer():
    rig = CheckedRig(settings={"hang_time": 2})
    for talker in ("FIRE-A", "FIRE-B", "FIRE-A", "FIRE-A"):
        rig.ptt(talker, 55, then=56)
    assert [round(event.duration) for event in rig.seen("talk_ended")] == [55] * 4
    assert len({event.call for event in rig.seen("call_granted")}) == 1


def test_transmission_trunking_frees_the_channel_at_de_key():
    rig = CheckedRig(settings={"hang_time": 0})
    keyed = rig.ptt("FIRE-A", 2, then=2.1)
    assert rig.one("call_ended").t - keyed == pytest.approx(2, abs=0.05)


def test_a_reply_in_hang_time_gets_a_fresh_grant_of_the_same_channels_with_the_new_talkers_id():
    rig = CheckedRig(settings={"hang_time": 1.5})
    rig.ptt("FIRE-A", 2, then=3)
    replied = rig.ptt("FIRE-B", 2, then=5)
    first, reply = rig.seen("call_granted")
    assert (reply.radio, reply.call, reply.frequencies) == (2, first.call, first.frequencies)
    assert rig.hearers("FIRE-B") == {"FIRE-A"}
    assert rig.one("call_ended").t - replied == pytest.approx(3.5, abs=0.05)


def test_hang_time_keeps_the_channel_for_a_reply_even_from_a_better_priority():
    rig = one_each([9, 2], settings={"hang_time": 1.5})
    rig.ptt("R1", 1)
    rig.ptt("R2", 1, then=1)
    rig.ptt("R1", 1, then=5)
    assert rig.granted() == ["R1", "R1", "R2"]


def test_a_talkgroup_can_have_its_own_hang_time():
    rig = CheckedRig(talkgroups=[{"name": "FIRE", "id": 101, "hang_time": 3}, {"name": "LAW", "id": 102}])
    rig.do("ptt", radio="LAW-A", duration=1)
    rig.ptt("FIRE-A", 1, then=5)
    assert [(event.talkgroup, round(event.duration)) for event in rig.seen("call_ended")] == [
        (102, 1),
        (101, 4),
    ]


def test_a_lost_release_never_leaves_a_channel_stuck():
    rig = CheckedRig()
    rig.ptt("FIRE-A", 2, then=1.5)
    rig.after(1, "impair", site="A", path="air", direction="inbound", loss=1)
    rig.do("impair")
    rig.recovers(within=6)
    assert rig.one("call_ended").reason == "signal_lost"


def test_a_talker_who_drives_out_of_range_frees_the_channel():
    rig = CheckedRig()
    rig.ptt("FIRE-A")
    rig.after(7, "move", radio="FIRE-A", position=[10, 10])
    assert rig.one("call_ended").reason == "signal_lost"


@pytest.mark.parametrize("grants", ["implicit", "explicit"])
def test_the_encryption_flag_follows_the_talkgroup_and_the_switch(grants):
    talkgroups = [{"name": "FIRE", "id": 101}, {"name": "LAW", "id": 102, "encrypted": True}]
    rig = CheckedRig(settings={"grants": grants}, talkgroups=talkgroups)
    rig.ptt("FIRE-A", 1, then=2)
    rig.ptt("LAW-A", 1, then=2)
    rig.do("secure", radio="LAW-A", on=False)
    rig.ptt("LAW-A", 1, then=2)
    for event in ("call_granted", "heard"):
        assert [each.encrypted for each in rig.seen(event)] == [False, True, False]


def multigroup(mode, channels=2):
    return CheckedRig(
        sites=[site(name, number, channels) for number, name in enumerate("ABC", 1)],
        talkgroups=[
            {"name": "FIRE", "id": 101},
            {"name": "LAW", "id": 102},
            {"name": "ROADS", "id": 103},
            {"name": "ALL", "id": 110, "members": ["FIRE", "LAW"], "multigroup": mode},
        ],
        radios=[
            radio("CHIEF", 1, "ALL", "A"),
            radio("ENGINE", 2, "FIRE", "A"),
            radio("PATROL", 3, "LAW", "B"),
            radio("PLOW", 4, "ROADS", "C"),
        ],
    )


def test_a_multigroup_calls_its_talkgroups_together_on_one_channel_a_site():
    rig = multigroup("wait")
    rig.ptt("CHIEF", 3)
    assert rig.one("call_granted").sites == ["A", "B"]
    assert rig.hearers("CHIEF") == {"ENGINE", "PATROL"}
    rig.ptt("PATROL", 1)
    assert rig.one("call_denied").reason == "talkgroup_busy"


def test_in_wait_mode_a_multigroup_call_is_held_until_its_members_calls_end():
    rig = multigroup("wait")
    keyed = rig.ptt("PATROL", 5)
    rig.ptt("CHIEF", 2, then=10)
    assert rig.tones("CHIEF") == ["busy", "callback"]
    assert rig.one("call_granted", radio="CHIEF").t - keyed == pytest.approx(5, abs=0.05)


def test_a_waiting_multigroup_call_is_not_starved_by_its_members_taking_turns():
    rig = multigroup("wait")
    rig.ptt("PATROL", 3)
    rig.ptt("CHIEF", 2)
    for talker in ("ENGINE", "PATROL", "ENGINE", "PATROL"):
        rig.ptt(talker, 3, then=2)
    assert rig.granted()[:2] == ["PATROL", "CHIEF"]


@pytest.mark.parametrize("channels", [1, 2])
def test_in_interrupt_mode_it_starts_at_once_and_a_radio_that_is_talking_joins_on_de_key(channels):
    rig = multigroup("interrupt", channels)
    keyed = rig.ptt("PATROL", 3)
    rig.ptt("CHIEF", 6)
    assert rig.one("call_ended").reason == "interrupted"
    assert rig.hearers("CHIEF") == {"ENGINE"}
    rig.run(3)
    assert rig.one("heard", radio="PATROL").t - keyed == pytest.approx(3, abs=0.05)
