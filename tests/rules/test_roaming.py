"""Roaming, site lock, scanning, and a radio's zones and channels."""

import pytest

from tests.rig import CheckedRig, overlapping, radio, site
from trunking.errors import BadInput

ROAD = [site("A", 1, range_km=90), site("B", 2, range_km=90)]  # 111 km, covered all the way
KM = 1 / 111.195  # degrees of latitude


def north_of_a(km):
    return [45 + km * KM, -104]


def km_at_handover(**roaming):
    rig = CheckedRig(sites=ROAD, settings={"roaming": roaming})
    left = rig.after(120, "move", radio="FIRE-A", route=["B"], speed_kmh=3600)
    return rig.one("affiliated", left, radio="FIRE-A", talkgroup="FIRE", site="B").t - left


def test_a_radio_moves_by_itself_at_set_thresholds_and_its_talkgroup_follows():
    # With a range of 90 km, the signal is acceptable to 65 km and good to 34 km.
    assert km_at_handover() == pytest.approx(65, abs=1.1)
    assert km_at_handover(acceptable_dbm=-108) == pytest.approx(79, abs=1.1)
    assert km_at_handover(acceptable_dbm=-108, bands=1) == pytest.approx(111.2 - 33.5, abs=1.1)


def test_a_radio_does_not_flap_between_two_sites_of_like_strength():
    rig = CheckedRig(sites=ROAD)
    left = rig.after(200, "move", radio="FIRE-A", route=[north_of_a(60), north_of_a(50)] * 5, speed_kmh=3600)
    assert rig.seen("registered", left) == []


def test_a_radio_travels_a_route_at_its_speed_and_stops_at_the_end():
    rig = CheckedRig(sites=ROAD)
    rig.after(600.5, "move", radio="FIRE-A", route=[north_of_a(15), north_of_a(3)], speed_kmh=120)
    assert rig.shows("FIRE-A")["position"] == pytest.approx(north_of_a(10))
    rig.run(600)
    assert rig.shows("FIRE-A")["position"] == pytest.approx(north_of_a(3))


def test_between_sites_that_do_not_overlap_a_traveller_is_out_of_range():
    rig = CheckedRig()
    left = rig.after(120, "move", radio="FIRE-A", route=["B"], speed_kmh=3600)
    shown = [(event.text, round(event.t - left)) for event in rig.seen("display", left, radio="FIRE-A")]
    assert shown == [("OUT OF RANGE", 40), ("FIRE", 72)]


def test_site_lock_stops_roaming_until_it_is_switched_off():
    rig = CheckedRig(sites=ROAD)
    rig.do("site_lock", radio="FIRE-A")
    rig.after(1, "move", radio="FIRE-A", position=north_of_a(85))
    assert rig.shows("FIRE-A")["site"] == "A"
    rig.after(1, "move", radio="FIRE-A", near="B")
    assert rig.shows("FIRE-A")["display"] == "OUT OF RANGE"
    rig.after(1, "site_lock", radio="FIRE-A", on=False)
    assert rig.shows("FIRE-A")["site"] == "B"


def test_a_talker_who_roams_in_mid_call_carries_on_at_the_new_site():
    rig = CheckedRig(sites=[*ROAD, site("C", 3)])
    keyed = rig.ptt("FIRE-A", 10, then=4)
    moved = rig.after(10, "move", radio="FIRE-A", near="C")
    first, second = rig.seen("call_granted")
    assert (second.call, second.site, set(second.sites)) == (first.call, "C", {"B", "C"})
    assert rig.hearers("FIRE-A", moved) == {"FIRE-B"}
    assert rig.one("call_ended").t - keyed == pytest.approx(10, abs=0.2)
    assert rig.tones("FIRE-A") == ["talk_permit"]


def test_a_listener_who_roams_in_mid_call_takes_the_call_along():
    rig = CheckedRig(sites=[*ROAD, site("C", 3)])
    rig.ptt("FIRE-A", 10, then=2)
    moved = rig.after(2, "move", radio="FIRE-B", near="C")
    assert (rig.one("call_left").site, rig.one("call_joined").site) == ("B", "C")
    assert rig.hearers("FIRE-A", moved) == {"FIRE-B"}


def preferring(level, **more):
    talkgroups = [{"name": "FIRE", "id": 101, "site_preferences": {"B": level}}]
    return CheckedRig(
        **{"sites": overlapping(), "talkgroups": talkgroups, "radios": [radio("R", 1, "FIRE", "A")], **more}
    )


def test_a_preferred_site_beats_a_stronger_one_while_its_signal_is_acceptable():
    assert preferring("none").shows("R")["site"] == "A"
    assert preferring("preferred").shows("R")["site"] == "B"
    faint = [site("A", 1), site("B", 2, range_km=120)]
    assert preferring("preferred", sites=faint).shows("R")["site"] == "A"


@pytest.mark.parametrize(("level", "ends_at"), [("preferred", "A"), ("always", "B")])
def test_a_preferred_site_is_left_in_site_trunking_but_an_always_preferred_one_is_kept(level, ends_at):
    rig = preferring(level)
    rig.after(10, "cut_link", site="B")
    assert rig.shows("R")["site"] == ends_at


def test_a_least_preferred_site_is_a_last_resort():
    rig = preferring("least", radios=[radio("R", 1, "FIRE", "B")])
    assert rig.shows("R")["site"] == "A"
    rig.after(15, "fail_site", site="A")
    assert rig.shows("R")["site"] == "B"


def scanner(*others):
    return CheckedRig(radios=[radio("SCANNER", 1, "FIRE", "A", scan=["LAW"]), *others])


def test_scanning_does_not_affiliate_so_it_hears_only_calls_that_its_site_carries_anyway():
    rig = scanner(radio("FAR", 2, "LAW", "B"), radio("NEAR", 3, "LAW", "A", on=False))
    rig.ptt("FAR", 1, then=2)
    assert (rig.one("call_granted").sites, rig.hearers("FAR")) == (["B"], set())
    rig.after(1, "power_on", radio="NEAR")
    rig.ptt("FAR", 1)
    assert rig.hearers("FAR") == {"NEAR", "SCANNER"}


def test_a_scanner_leaves_a_scanned_call_for_one_on_its_own_talkgroup():
    rig = scanner(radio("LAW", 2, "LAW", "A"), radio("FIRE", 3, "FIRE", "A"))
    rig.ptt("LAW", 10)
    rig.ptt("FIRE", 1, then=3)
    assert [event.talker for event in rig.seen("heard", radio="SCANNER")] == [2, 3, 2]
    rig.after(0.1, "scan", radio="SCANNER", on=False)
    assert rig.shows("SCANNER")["hearing"] is None


def conventional():
    return CheckedRig(
        conventional=[
            {"name": "DIRECT", "frequency": 155.1},
            {"name": "HILL", "frequency": 155.2, "repeater": {"near": "A", "range_km": 30}},
        ],
        zones=[
            {"name": "HOME", "channels": ["FIRE", "LAW"]},
            {"name": "AID", "channels": ["DIRECT", "HILL"]},
        ],
        radios=[
            {"alias": f"KM{km}", "id": km + 1, "position": north_of_a(km), "zones": ["HOME", "AID"]}
            for km in (0, 4, 20, 35)
        ],
    )


def all_on(rig, channel):
    for each in rig.plan.radios:
        rig.do("select", radio=each, zone="AID", channel=channel)
    rig.run(1)


def test_a_radios_channels_are_grouped_in_zones():
    rig = conventional()
    assert rig.shows("KM0")["display"] == "FIRE"
    rig.after(1, "select", radio="KM0", channel=2)
    assert rig.shows("KM0")["display"] == "LAW"
    with pytest.raises(BadInput, match="channels 1 to 2, not 3"):
        rig.do("select", radio="KM0", channel=3)


def test_a_zone_has_at_most_16_channels():
    with pytest.raises(ValueError, match="at most 16"):
        CheckedRig(zones=[{"name": "Z", "channels": ["FIRE"] * 17}])


def test_talk_around_is_heard_only_within_direct_range_and_uses_no_site():
    rig = conventional()
    all_on(rig, 1)
    rig.ptt("KM0", 1)
    assert rig.hearers("KM0") == {"KM4"}
    assert rig.granted() == []
    assert rig.state()["controller"]["registered"] == 0


def test_a_conventional_repeater_reaches_its_own_range_while_it_is_on():
    rig = conventional()
    all_on(rig, 2)
    rig.ptt("KM0", 1, then=2)
    assert rig.hearers("KM0") == {"KM4", "KM20"}
    rig.do("switch_repeater", channel="HILL", on=False)
    assert rig.hearers("KM0", rig.ptt("KM0", 1)) == set()


def test_back_on_a_talkgroup_a_radio_registers_again():
    rig = conventional()
    all_on(rig, 1)
    back = rig.after(1, "select", radio="KM0", zone="HOME")
    assert rig.one("affiliated", back).talkgroup == 101
