"""The busy queue, priorities, AllStart and FastStart."""

import pytest

from tests.rig import CheckedRig, one_each, radio, site


def key_in_turn(rig, *radios):
    """The first holds the only channel while the rest queue."""
    rig.ptt(radios[0], 10)
    for name in radios[1:]:
        rig.ptt(name, 1)
    rig.run(30)
    return rig.granted()[1:]


def test_priority_matters_only_when_channels_run_out():
    rig = one_each([10, 2, 5], channels=3)
    assert key_in_turn(rig, "R1", "R3", "R2") == ["R3", "R2"]
    assert rig.seen("call_queued") == []


def test_the_caller_hears_busy_waits_and_is_called_back_when_a_channel_frees():
    rig = one_each([10, 2])
    key_in_turn(rig, "R1", "R2")
    assert rig.tones("R2") == ["busy", "callback"]
    assert rig.one("call_granted", radio="R2").t == rig.seen("call_ended")[0].t
    assert rig.one("call_granted", radio="R2").wait == pytest.approx(9.5, abs=0.05)


def test_the_queue_is_served_in_order_of_its_ten_levels():
    rig = one_each([*range(1, 11), 10])
    names = [f"R{n}" for n in range(1, 11)]
    assert key_in_turn(rig, "R11", *reversed(names)) == names


def test_equals_go_first_come_first_served():
    assert key_in_turn(one_each([5] * 4), "R1", "R3", "R4", "R2") == ["R3", "R4", "R2"]


def test_each_further_key_up_sends_the_caller_to_the_back_of_its_own_level():
    assert key_in_turn(one_each([5, 5, 5, 6]), "R1", "R2", "R3", "R4", "R2") == ["R3", "R2", "R4"]


@pytest.mark.parametrize(("source", "levels"), [("better", [2, 4]), ("talkgroup", [8, 4]), ("radio", [2, 9])])
def test_the_better_of_the_radios_and_the_talkgroups_priority_applies(source, levels):
    radios = [radio(f"R{n}", n, f"T{n}", "A", priority=own) for n, own in enumerate([10, 2, 9], 1)]
    rig = one_each([10, 8, 4], settings={"priority_from": source}, radios=radios)
    key_in_turn(rig, "R1", "R2", "R3")
    assert [event.priority for event in rig.seen("call_queued")] == levels


@pytest.mark.parametrize(("window", "order"), [(0, ["R4", "R3", "R2"]), (10, ["R4", "R2", "R3"])])
def test_a_recent_user_goes_ahead_of_its_own_level_only_if_that_is_switched_on(window, order):
    rig = one_each([5, 5, 5, 4], settings={"recent_user": window})
    rig.ptt("R2", 1, then=2)
    assert key_in_turn(rig, "R1", "R3", "R2", "R4")[1:] == order


def test_a_callback_keys_up_a_radio_for_a_few_seconds_and_its_user_can_take_it_up():
    rig = one_each([5, 5, 5])
    rig.ptt("R1", 5)
    for name in ("R2", "R3"):
        rig.ptt(name)
        rig.do("release_ptt", radio=name)
    rig.run(7.5)
    rig.ptt("R3", 10, then=15)
    assert [round(event.duration) for event in rig.seen("talk_ended")] == [5, 3, 11]


@pytest.mark.parametrize(
    "action", [{"do": "power_off"}, {"do": "select", "talkgroup": "T3"}], ids=["power_off", "select"]
)
def test_a_caller_who_turns_to_something_else_leaves_the_queue(action):
    rig = one_each([5, 5, 5])
    rig.ptt("R1", 5)
    rig.ptt("R2", 1)
    rig.after(10, action.pop("do"), radio="R2", **action)
    assert rig.one("call_dequeued").radio == 2
    assert rig.granted() == ["R1"]


def test_a_caller_gives_up_after_the_queue_timeout():
    rig = one_each([5, 5], settings={"queue_timeout": 4})
    assert key_in_turn(rig, "R1", "R2") == []
    assert rig.tones("R2") == ["busy", "talk_prohibit"]


def test_two_queued_callers_on_one_talkgroup_talk_one_after_the_other():
    radios = [radio("R1", 1, "T1", "A"), radio("R2", 2, "T2", "A"), radio("R3", 3, "T2", "A")]
    rig = one_each([5, 5], radios=radios)
    assert key_in_turn(rig, "R1", "R2", "R3") == ["R2", "R3"]
    assert rig.hearers("R2") == {"R3"}


def b_is_full(start, fire=None, **member):
    rig = CheckedRig(
        settings={"start": start},
        sites=[site("A", 1, channels=1), site("B", 2, channels=1)],
        talkgroups=[
            {"name": "FIRE", "id": 101, "priority": 3, **(fire or {})},
            {"name": "LAW", "id": 102},
            {"name": "ROADS", "id": 103},
        ],
        radios=[
            radio("FIRE-A", 1, "FIRE", "A"),
            radio("FIRE-B", 2, "FIRE", "B", **member),
            radio("LAW-B", 3, "LAW", "B"),
            radio("ROADS-A", 4, "ROADS", "A"),
        ],
    )
    rig.ptt("LAW-B", 5)
    return rig


def test_all_start_waits_for_a_channel_at_every_members_site():
    rig = b_is_full("all")
    rig.ptt("FIRE-A", 1, then=6)
    granted = rig.one("call_granted", radio="FIRE-A")
    assert (granted.sites, granted.wait) == (["A", "B"], pytest.approx(4.5, abs=0.05))


def test_a_call_that_waits_for_one_site_does_not_hold_up_calls_at_another():
    rig = b_is_full("all")
    rig.ptt("FIRE-A", 1)
    rig.ptt("ROADS-A", 1, then=6)
    assert rig.granted() == ["LAW-B", "ROADS-A", "FIRE-A"]


@pytest.mark.parametrize(("start", "own"), [("fast", None), ("all", {"start": "fast"})])
def test_fast_start_goes_without_a_busy_site_which_joins_when_a_channel_frees(start, own):
    rig = b_is_full(start, own)
    rig.ptt("FIRE-A", 10)
    assert (rig.one("call_granted", radio="FIRE-A").sites, rig.hearers("FIRE-A")) == (["A"], set())
    rig.run(5)
    assert (rig.one("call_joined").site, rig.hearers("FIRE-A")) == ("B", {"FIRE-B"})


@pytest.mark.parametrize(
    ("caller", "keys"),
    [("FIRE-B", {}), ("FIRE-A", {"fire": {"critical_sites": ["B"]}}), ("FIRE-A", {"critical": True})],
    ids=["the caller's", "a critical one", "a critical user's"],
)
def test_fast_start_still_waits_for_some_sites(caller, keys):
    rig = b_is_full("fast", **keys)
    rig.ptt(caller, 1, then=6)
    assert rig.one("call_queued").busy_sites == ["B"]
    assert set(rig.one("call_granted", radio=caller).sites) == {"A", "B"}


def test_a_full_site_is_named_once_when_a_console_calls_a_talkgroup_that_it_has_two_reasons_to_carry():
    rig = CheckedRig(
        sites=[site("A", 1, channels=1)],
        talkgroups=[{"name": "FIRE", "id": 101, "requested_sites": ["A"]}, {"name": "LAW", "id": 102}],
        radios=[radio("FIRE-A", 1, "FIRE", "A"), radio("LAW-A", 3, "LAW", "A")],
        consoles=[{"name": "DESK", "id": 901, "talkgroups": ["FIRE"]}],
    )
    rig.ptt("LAW-A", 5)
    rig.after(0.5, "console_ptt", console="DESK", talkgroup="FIRE", duration=1)
    assert rig.one("call_queued").busy_sites == ["A"]
