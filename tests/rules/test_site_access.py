"""Site access profiles, and the ways round them."""

import pytest

from tests.rig import CheckedRig, overlapping, radio, site
from trunking.errors import BadInput

COUNTIES = {"A": "Ward", "B": "Ward", "C": "McLean", "D": "Burleigh", "E": "Emmons", "F": "Sioux"}
NAMES = "".join(COUNTIES)
LINE = [
    site(
        name, n + 1, county=county, neighbours=[other for other in NAMES if abs(NAMES.index(other) - n) == 1]
    )
    for n, (name, county) in enumerate(COUNTIES.items())
]


def line(access, settings=None, **more):
    """Six sites, each next to the one before, with a radio at each that is named after it."""
    return CheckedRig(
        settings=settings,
        regions={"South": ["Burleigh", "Emmons"]},
        sites=LINE,
        talkgroups=[{"name": "FIRE", "id": 101, "access": access, **more}],
        radios=[radio(f"AT-{name}", n, "FIRE", name) for n, name in enumerate(NAMES, 1)],
    )


def reach(rig, talker="AT-A"):
    keyed = rig.ptt(talker, 1, then=2)
    return "".join(sorted(rig.one("call_granted", keyed).sites))


@pytest.mark.parametrize(
    ("access", "sites"),
    [
        ({"service_area_plus": ["Ward"]}, "ABC"),
        ({"service_area_plus": ["Ward", "McLean"]}, "ABCD"),
        ({"regional": ["South"]}, "CDEF"),
        ("statewide", "ABCDEF"),
        ({"sites": ["C", "E"]}, "CE"),
    ],
    ids=[
        "a county and its ring",
        "a district across counties",
        "a region and its ring",
        "statewide",
        "named",
    ],
)
def test_a_radio_may_affiliate_only_at_the_sites_of_the_talkgroups_profile(access, sites):
    rig = line(access)
    assert reach(rig, "AT-C") == sites
    denied = rig.seen("affiliation_denied", reason="site_access")
    assert {event.site for event in denied} == set(NAMES) - set(sites)


def test_a_call_from_a_barred_site_is_refused():
    rig = line({"sites": ["A"]})
    rig.ptt("AT-F", 1)
    assert rig.one("call_denied").reason == "site_access"
    assert rig.shows("AT-F")["display"] == "SITE DENIED"


def test_a_requested_site_carries_the_calls_with_no_member_so_that_they_can_be_scanned_there():
    rig = CheckedRig(
        talkgroups=[{"name": "FIRE", "id": 101, "requested_sites": ["B"]}, {"name": "LAW", "id": 102}],
        radios=[radio("AT-A", 1, "FIRE", "A"), radio("SCANNER", 2, "LAW", "B", scan=["FIRE"])],
    )
    assert reach(rig) == "AB"
    assert rig.hearers("AT-A") == {"SCANNER"}


def test_a_radio_that_is_turned_away_finds_a_weaker_site_that_will_have_it():
    talkgroups = [{"name": "FIRE", "id": 101, "access": {"sites": ["B"]}}]
    rig = CheckedRig(sites=overlapping(), talkgroups=talkgroups, radios=[radio("R", 1, "FIRE", "A")])
    assert rig.one("affiliation_denied").site == "A"
    assert rig.one("in_service").site == "B"


def test_sites_can_be_restricted_by_radio_id():
    rig = CheckedRig(radios=[radio("LOCAL", 1, "FIRE", "A", sites=["A"]), radio("FREE", 2, "FIRE", "A")])
    moved = rig.now
    for name in ("LOCAL", "FREE"):
        rig.after(1, "move", radio=name, near="B")
        rig.ptt(name, 1, then=2)
    assert rig.granted() == ["FREE"]
    assert rig.seen("affiliation_denied", moved, radio="LOCAL", reason="site_access")


@pytest.mark.parametrize(
    ("mode", "pushed_off"),
    [("either", {1, 2, 3}), ("both", {3}), ("radio", {1, 3}), ("talkgroup", {2, 3})],
)
def test_the_denial_mode_says_which_list_pushes_a_radio_off_a_site(mode, pushed_off):
    rig = CheckedRig(
        settings={"site_denial": mode},
        sites=overlapping(),
        talkgroups=[{"name": "OPEN", "id": 1}, {"name": "B-ONLY", "id": 2, "access": {"sites": ["B"]}}],
        radios=[
            radio("R1", 1, "OPEN", "A", sites=["B"]),
            radio("R2", 2, "B-ONLY", "A"),
            radio("R3", 3, "B-ONLY", "A", sites=["B"]),
        ],
    )
    assert {n for n in (1, 2, 3) if rig.shows(n)["site"] == "B"} == pushed_off
    for number in (1, 2, 3):
        rig.ptt(number, 1, then=2)
    assert {
        event.radio for event in rig.seen("call_granted")
    } == pushed_off  # one left on the site is refused


def test_the_emergency_button_gets_access_at_any_site_until_the_emergency_ends():
    rig = line({"sites": ["A"]})
    rig.after(1, "emergency", radio="AT-F")
    assert reach(rig, "AT-F") == reach(rig, "AT-A") == "AF"
    assert rig.hearers("AT-A") == {"AT-F"}
    rig.after(1, "clear_emergency", radio="AT-F")
    assert reach(rig) == "A"
    assert rig.shows("AT-F")["display"] == "SITE DENIED"


def test_the_override_ends_even_in_mid_call():
    rig = line({"sites": ["A"]})
    rig.after(1, "emergency", radio="AT-F")
    rig.ptt("AT-F", 30)
    rig.after(1, "clear_emergency", radio="AT-F")
    assert rig.state()["controller"]["calls"] == []
    assert rig.shows("AT-F")["ptt"] is None


def test_the_override_follows_the_radio_and_lets_no_other_in():
    rig = line({"sites": ["A"]})
    rig.after(1, "emergency", radio="AT-F")
    rig.after(1, "move", radio="AT-F", near="E")
    assert reach(rig) == "AE"
    rig.ptt("AT-E", 1)
    assert rig.one("call_denied").reason == "site_access"


def test_the_emergency_button_works_on_any_talkgroup_and_past_a_radios_own_site_list():
    rig = CheckedRig(
        agencies=[{"name": "Police"}],
        talkgroups=[{"name": "LAW", "id": 102, "owner": "Police"}],
        radios=[radio("STRAY", 1, "LAW", "A", sites=["B"]), radio("PATROL", 2, "LAW", "B", agency="Police")],
    )
    rig.after(1, "emergency", radio="STRAY")
    rig.ptt("STRAY", 1)
    assert rig.hearers("STRAY") == {"PATROL"}


def grant(rig, duration, **keys):
    return rig.after(1, "grant_access", talkgroup="FIRE", duration=duration, requested_by="COML", **keys)


def test_in_an_emergency_a_talkgroup_is_opened_statewide_and_closes_again_by_itself():
    rig = line({"sites": ["A"]})
    opened = grant(rig, "5m", emergency=True)
    assert reach(rig) == NAMES
    rig.run(300)
    assert rig.one("access_ended", reason="expired").t - opened == pytest.approx(300)
    assert reach(rig) == "A"
    rig.recovers(within=0)


@pytest.mark.parametrize("mode", ["either", "both", "talkgroup", "radio"])
@pytest.mark.parametrize("stage", ["queued", "talking"])
def test_a_radio_is_told_that_its_call_has_ended_with_its_access(mode, stage):
    rig = CheckedRig(settings={"site_denial": mode}, sites=[site("A", 1, channels=1), site("B", 2)])
    rig.after(1, "change_talkgroup", talkgroup="FIRE", access={"sites": ["B"]})
    grant(rig, 70, emergency=True)
    rig.run(65)  # a radio that was turned away has tried again
    if stage == "queued":
        rig.ptt("LAW-A", 20)
    keyed = rig.ptt("FIRE-A", 20)
    assert rig.shows("FIRE-A")["ptt"] == stage
    rig.run(6)
    assert rig.shows("FIRE-A")["ptt"] is None
    assert rig.tones("FIRE-A", keyed)[1:] == ["talk_prohibit"]


def test_the_record_names_who_asked_and_who_agreed_or_that_no_approver_was_reached():
    rig = line({"sites": ["A"]})
    grant(rig, "14d", emergency=True)
    grant(rig, "60d", approved_by="SWIC", sites=["B"])
    records = [(each.requested_by, each.approved_by, each.until[:10]) for each in rig.seen("access_granted")]
    assert records == [("COML", None, "2026-01-19"), ("COML", "SWIC", "2026-03-06")]
    assert reach(rig) == "AB"


@pytest.mark.parametrize(
    ("duration", "keys", "cause"),
    [
        ("14d1s", {"emergency": True}, "at most 14 days"),
        ("60d1s", {"approved_by": "SWIC"}, "at most 60 days"),
        ("1d", {}, "approved_by is required"),
    ],
)
def test_access_beyond_14_or_60_days_or_with_no_approver_is_refused(duration, keys, cause):
    rig = line({"sites": ["A"]})
    with pytest.raises(BadInput, match=cause):
        grant(rig, duration, **keys)
    assert reach(rig) == "A"


def test_temporary_access_outlives_a_controller_failure_and_still_expires():
    rig = line({"sites": ["A"]})
    grant(rig, "2m", emergency=True)
    rig.after(10, "fail_controller")
    rig.after(10, "restore_controller")
    assert reach(rig) == NAMES
    rig.after(120, "fail_controller")
    rig.after(10, "restore_controller")
    assert reach(rig) == "A"
