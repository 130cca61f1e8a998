"""Registration, affiliation and polling."""

import pytest

from tests.rig import CheckedRig, make_plan, radio, site
from trunking.fleetmap.checks import check
from trunking.fleetmap.model import Fleetmap


def sent_to(rig, name, since=0.0):
    return [(event.radio, event.talkgroup) for event in rig.seen("affiliated", since, site=name)]


def test_a_radio_sends_its_id_and_talkgroup_at_power_on():
    rig = CheckedRig(radios=[radio("NEW", 9, "LAW", "B", on=False)])
    assert rig.seen("registered") == []
    rig.after(1, "power_on", radio="NEW")
    assert rig.one("registered", radio="NEW").site == "B"
    assert sent_to(rig, "B") == [(9, 102)]


def test_it_sends_them_again_at_each_talkgroup_change():
    rig = CheckedRig()
    changed = rig.after(1, "select", radio="FIRE-A", talkgroup="LAW")
    rig.after(1, "select", radio="FIRE-A", talkgroup="FIRE")
    assert sent_to(rig, "A", changed) == [(1, 102), (1, 101)]


def test_it_sends_them_again_at_each_site_change_and_the_old_site_forgets_it():
    rig = CheckedRig()
    moved = rig.after(1, "move", radio="FIRE-A", near="B")
    assert sent_to(rig, "B", moved) == [(1, 101)]
    assert [each["radios"] for each in rig.state()["sites"]] == [1, 3]


@pytest.mark.parametrize("air", ["ideal", "realistic"])
def test_listed_radios_are_in_service_within_five_seconds(air):
    assert CheckedRig(settings={"air": air}).state()["radios"]["states"]["in_service"] == 4


def test_a_radio_that_is_switched_off_no_longer_draws_calls_to_its_site():
    rig = CheckedRig()
    rig.after(1, "power_off", radio="FIRE-B")
    rig.ptt("FIRE-A", 1)
    assert rig.one("deregistered", radio="FIRE-B").reason == "power_off"
    assert rig.one("call_granted").sites == ["A"]


def test_ids_are_unique():
    twins = make_plan().fleetmap.model_dump(exclude_unset=True)
    twins["radios"][1]["id"] = 1
    assert [problem.place for problem in check(Fleetmap.model_validate(twins))] == [("radios", 1, "id")]


def test_an_id_gets_service_only_once_it_is_activated():
    rig = CheckedRig(radios=[radio("SPARE", 9, "FIRE", "A", enabled=False)])
    rig.after(1, "power_on", radio=77, near="A", talkgroup="FIRE")
    for number, reason in ((9, "radio_not_authorised"), (77, "radio_not_valid")):
        rig.ptt(number, 1)
        assert rig.seen("registration_denied", radio=number, reason=reason)
        assert rig.one("call_denied", radio=number).reason == reason
        assert rig.shows(number)["display"] == "RADIO DENIED"
    assert rig.seen("affiliated") == rig.granted() == []


def test_a_talkgroup_that_the_system_does_not_know_is_refused():
    rig = CheckedRig()
    rig.after(1, "select", radio="FIRE-A", talkgroup=999)
    assert rig.one("affiliation_denied").reason == "talkgroup_not_valid"
    rig.ptt("FIRE-B", 1)
    assert rig.one("call_granted").sites == ["B"]


def test_an_agencys_talkgroup_is_open_to_it_and_to_those_it_authorises_and_a_shared_one_to_all():
    rig = CheckedRig(
        agencies=[{"name": name} for name in ("Fire", "EMS", "Roads")],
        talkgroups=[
            {"name": "FIRE", "id": 101, "owner": "Fire", "authorised": ["EMS"]},
            {"name": "MAT", "id": 102},
        ],
        radios=[
            radio("ENGINE", 1, "FIRE", "A", agency="Fire"),
            radio("MEDIC", 2, "FIRE", "A", agency="EMS"),
            radio("PLOW", 3, "FIRE", "A", agency="Roads"),
        ],
    )
    assert rig.one("affiliation_denied", radio="PLOW").reason == "talkgroup_not_authorised"
    rig.ptt("ENGINE", 1, then=2)
    rig.ptt("PLOW", 1)
    assert rig.hearers("ENGINE") == {"MEDIC"}
    assert rig.granted() == ["ENGINE"]
    rig.after(1, "select", radio="PLOW", talkgroup="MAT")
    assert rig.shows("PLOW")["state"] == "in_service"


def test_a_suspended_agency_gets_no_service():
    rig = CheckedRig(
        agencies=[{"name": "Tow", "suspended": True}], radios=[radio("TOW", 1, "FIRE", "A", agency="Tow")]
    )
    assert rig.one("registration_denied").reason == "radio_not_authorised"


def test_a_silent_radio_is_polled_and_is_dropped_only_if_it_does_not_answer():
    rig = CheckedRig(settings={"poll_after": "1m"})
    rig.after(50, "move", radio="FIRE-B", position=[10, 10])
    assert rig.seen("deregistered") == []
    rig.run(300)
    dropped = rig.one("deregistered")
    assert (dropped.radio, dropped.reason) == (2, "silent")
    assert 60 < dropped.t < 105
    rig.ptt("FIRE-A", 1)
    assert rig.one("call_granted").sites == ["A"]


def test_a_radio_that_was_dropped_while_away_is_served_when_it_comes_back():
    rig = CheckedRig(settings={"poll_after": "20s"})
    rig.after(60, "move", radio="FIRE-B", position=[10, 10])
    rig.after(1, "move", radio="FIRE-B", near="B")
    rig.ptt("FIRE-A", 1)
    assert rig.hearers("FIRE-A") == {"FIRE-B"}


def crowd_after_an_outage(**settings):
    radios = [radio(f"R{n}", n, "FIRE", "A") for n in range(1, 41)]
    rig = CheckedRig(settings=settings, sites=[site("A", 1)], radios=radios)
    rig.after(10, "fail_site", site="A")
    return rig, rig.after(2, "restore_site", site="A")


def test_after_an_outage_radios_register_at_random_times_within_the_hold_off():
    rig, restored = crowd_after_an_outage(hold_off="60s")
    rig.run(61)
    times = [event.t - restored for event in rig.seen("in_service", restored)]
    assert len(times) == 40
    assert {int(t // 15) for t in times} >= {0, 1, 2, 3}


@pytest.mark.parametrize(("ends", "outcome"), [(True, "granted"), (False, "no_service")])
def test_a_key_up_ends_the_hold_off_unless_set_not_to(ends, outcome):
    rig, _ = crowd_after_an_outage(hold_off="1h", ptt_ends_hold_off=ends)
    assert rig.shows("R1")["state"] == "holding_off"
    rig.ptt("R1", 1)
    assert rig.one("ptt_result").outcome == outcome


def test_an_emergency_ends_the_hold_off():
    rig, _ = crowd_after_an_outage(hold_off="1h", ptt_ends_hold_off=False)
    rig.after(1, "emergency", radio="R1")
    assert rig.one("emergency_alarm").radio == 1
    assert rig.shows("R1")["state"] == "in_service"
