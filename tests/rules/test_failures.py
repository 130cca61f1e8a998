"""Each failure: idle, in mid-call and with calls queued. And faults on the link and the air."""

import pytest

from protocol import air, osp, tsbk
from protocol.datagram import read_records
from tests.rig import CheckedRig, one_each, overlapping, radio, site

CONTROL, SPARE, VOICE = 852.0125, 852.5125, 852.0375

FAILURES = {
    "a voice channel": ("fail_channel", "restore_channel", {"site": "A", "frequency": VOICE}),
    "the control channel": ("fail_channel", "restore_channel", {"site": "A", "frequency": CONTROL}),
    "a link": ("cut_link", "restore_link", {"site": "A"}),
    "a site controller": ("failsoft", "restore_site", {"site": "A"}),
    "a site": ("fail_site", "restore_site", {"site": "A"}),
    "the zone controller": ("fail_controller", "restore_controller", {}),
}


def narrow(**settings):
    sites = [site("A", 1, channels=1, control=[CONTROL, SPARE]), site("B", 2, channels=1)]
    return CheckedRig(settings=settings, sites=sites)


@pytest.mark.parametrize("outage", [0.3, 20])
@pytest.mark.parametrize("callers", ["", "FIRE-A", "FIRE-B", "FIRE-A LAW-A LAW-B", "FIRE-B LAW-B LAW-A"])
@pytest.mark.parametrize("failure", FAILURES)
def test_within_30_seconds_of_a_repair_all_is_back_and_every_caller_has_had_an_answer(
    failure, callers, outage
):
    rig, (fail, restore, keys) = narrow(), FAILURES[failure]
    for name in callers.split():
        rig.ptt(name, 8)
    assert len(rig.seen("call_queued")) == max(0, len(callers.split()) - 1)
    rig.after(outage, fail, **keys)
    rig.do(restore, **keys)
    rig.recovers(within=30)
    assert len(rig.seen("ptt_result")) == len(callers.split())
    assert {event.call for event in rig.seen("call_granted")} == {
        event.call for event in rig.seen("call_ended")
    }
    assert rig.hearers("FIRE-B", rig.ptt("FIRE-B", 1)) == {"FIRE-A"}


def test_the_controller_routes_round_a_failed_channel_and_uses_it_again_once_repaired():
    rig = one_each([5], channels=2)
    for do, used in (("fail_channel", {852.0625}), ("restore_channel", {VOICE, 852.0625})):
        since = rig.after(1, do, site="A", frequency=VOICE)
        for _ in range(3):
            rig.ptt("R1", 1, then=2)
        assert {event.frequencies[0] for event in rig.seen("call_granted", since)} == used


@pytest.mark.parametrize(("talker", "listener"), [("FIRE-A", "FIRE-B"), ("FIRE-B", "FIRE-A")])
def test_a_call_on_a_channel_that_fails_moves_to_another(talker, listener):
    rig = CheckedRig()
    keyed = rig.ptt(talker, 10, then=2)
    rig.after(6, "fail_channel", site="A", frequency=VOICE)
    assert rig.one("call_joined").frequency == 852.0625
    assert rig.shows(listener)["hearing"] == rig.shows(talker)["radio"]
    rig.run(3)
    assert rig.one("call_ended").t - keyed == pytest.approx(10, abs=0.1)


def test_with_no_other_channel_the_talker_queues_and_a_repair_serves_the_queue():
    rig = one_each([5])
    rig.ptt("R1", 10, then=2)
    rig.after(5, "fail_channel", site="A", frequency=VOICE)
    assert rig.one("call_ended").reason == "channel_failed"
    rig.after(1, "restore_channel", site="A", frequency=VOICE)
    assert rig.tones("R1") == ["talk_permit", "busy", "callback"]


def test_a_site_with_no_working_channel_does_not_hold_up_calls_elsewhere():
    rig = narrow()
    rig.after(1, "fail_channel", site="A", frequency=VOICE)
    rig.ptt("FIRE-B", 1)
    assert rig.one("call_granted").sites == ["B"]


@pytest.mark.parametrize("air", ["ideal", "realistic"])
def test_the_control_channel_moves_and_radios_find_it_without_losing_a_call_or_a_place_in_the_queue(air):
    rig = narrow(air=air)
    rig.ptt("FIRE-A", 6)
    rig.ptt("LAW-A", 1)
    failed = rig.after(10, "fail_channel", site="A", frequency=CONTROL)
    assert rig.one("control_channel").frequency == SPARE
    assert [round(event.duration) for event in rig.seen("talk_ended")] == [6, 1]
    assert rig.seen("site_mode", failed) == []
    rig.ptt("FIRE-A", 1)
    assert rig.granted() == ["FIRE-A", "LAW-A", "FIRE-A"]


def test_the_control_channel_can_be_set_to_rotate():
    rig = narrow(control_rotation="1m")
    rig.run(180)
    assert [event.frequency for event in rig.seen("control_channel")] == [SPARE, CONTROL, SPARE]
    assert rig.hearers("FIRE-A", rig.ptt("FIRE-A", 1)) == {"FIRE-B"}


def test_a_spare_control_channel_that_was_carrying_a_call_gives_it_up():
    rig = CheckedRig(sites=[site("A", 1, control=[CONTROL, VOICE]), site("B", 2)])
    rig.ptt("FIRE-A", 10)
    rig.after(2, "fail_channel", site="A", frequency=CONTROL)
    assert [channel["use"] for channel in rig.state()["sites"][0]["channels"]] == [
        "failed",
        "control",
        "call",
    ]
    assert rig.shows("FIRE-B")["hearing"] == 1


@pytest.mark.parametrize(("any_channel", "mode"), [(False, "failsoft"), (True, "wide_area")])
def test_with_no_spare_the_site_is_in_failsoft_unless_any_channel_will_do(any_channel, mode):
    rig = CheckedRig(settings={"control_on_any_channel": any_channel})
    rig.after(5, "fail_channel", site="A", frequency=CONTROL)
    assert rig.mode("A") == mode


@pytest.mark.parametrize("fault", ["cut_link", "failsoft", "fail_site"])
def test_a_call_goes_on_at_its_other_sites_when_a_listeners_site_is_lost(fault):
    rig = CheckedRig(
        radios=[radio("A1", 1, "FIRE", "A"), radio("B1", 2, "FIRE", "B"), radio("B2", 3, "FIRE", "B")]
    )
    rig.ptt("B1", 20)
    rig.after(12, fault, site="A")
    assert (rig.shows("B2")["hearing"], rig.shows("A1")["hearing"]) == (2, None)


@pytest.mark.parametrize("fault", ["cut_link", "failsoft", "fail_site"])
def test_losing_the_talkers_site_frees_its_channels_elsewhere_for_the_queue(fault):
    rig = narrow()
    rig.ptt("FIRE-A")
    rig.ptt("LAW-B", 1)
    lost = rig.after(10, fault, site="A")
    granted = rig.one("call_granted", radio="LAW-B")
    assert granted.sites == ["B"]
    assert granted.t - lost <= 5.1


def test_when_the_controller_fails_every_site_trunks_alone_and_serves_its_own_queued_callers():
    rig = narrow()
    for name in ("FIRE-A", "LAW-A", "LAW-B"):
        rig.ptt(name, 30)
    failed = rig.after(6, "fail_controller")
    assert (rig.mode("A"), rig.mode("B")) == ("site_trunking", "site_trunking")
    assert sorted(event.sites for event in rig.seen("call_granted", failed)) == [["A"], ["B"]]


def test_radios_of_a_dead_site_move_to_a_neighbour_or_else_are_out_of_range():
    for sites, shown in (
        (overlapping(), ("B", "FIRE")),
        ([site("A", 1), site("B", 2)], (None, "OUT OF RANGE")),
    ):
        rig = CheckedRig(sites=sites)
        rig.after(12, "fail_site", site="A")
        assert (rig.shows("FIRE-A")["site"], rig.shows("FIRE-A")["display"]) == shown


def advertised(rig):
    """What B's control channel says of its neighbour, read from the air."""
    since = rig.after(4, "tap", site="B")
    heard = rig.seen("datagram", since, sent=True, peer="radios")
    records = [record for event in heard for record in read_records(bytes.fromhex(event.hex))]
    runs = [record.blocks for record in records if isinstance(record, air.Outbound)]
    blocks = [tsbk.decode(block) for run in runs for block in tsbk.split(run)]
    return [block for block in blocks if isinstance(block, osp.AdjacentStatus)][-1]


@pytest.mark.parametrize(
    ("fault", "flags"), [("cut_link", (0, 0, 0)), ("failsoft", (1, 1, 0)), ("fail_site", (0, 0, 0))]
)
def test_neighbours_advertise_the_state_of_a_degraded_site(fault, flags):
    rig = CheckedRig(sites=overlapping())

    def failure_valid_active():
        status = advertised(rig)
        return status.failure, status.valid, status.active

    assert failure_valid_active() == (0, 1, 1)
    rig.after(6, fault, site="A")
    assert failure_valid_active() == flags
    rig.do("restore_site", site="A")
    rig.after(3, "restore_link", site="A")
    assert failure_valid_active() == (0, 1, 1)


def test_neighbours_advertise_a_control_channel_that_has_moved():
    rig = CheckedRig(sites=overlapping(control=[CONTROL, SPARE]))
    rig.after(1, "fail_channel", site="A", frequency=CONTROL)
    assert rig.plan.bands.downlink(advertised(rig).channel) == 852_512_500


@pytest.mark.parametrize("path", ["link", "air"])
@pytest.mark.parametrize(
    "fault",
    [{"loss": 0.2}, {"delay": 0.2}, {"jitter": 0.3}, {"repeat": 1}, {"reorder": 0.5}],
    ids=lambda fault: next(iter(fault)),
)
def test_calls_get_through_once_each_on_a_bad_path(path, fault):
    rig = CheckedRig()
    rig.do("impair", path=path, **fault)
    talkers = ["FIRE-A", "FIRE-B"] * 5
    for name in talkers:
        keyed = rig.ptt(name, 5, then=15)
        assert len(rig.hearers(name, keyed)) == 1
    assert rig.granted() == talkers
    rig.do("impair")
    rig.recovers(within=5)
