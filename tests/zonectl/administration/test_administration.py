import pytest

from tests.dispatch_rig import County, county
from trunking.errors import BadInput
from trunking.fleetmap.checks import check
from trunking.fleetmap.model import Fleetmap


@pytest.fixture
def rig():
    return County()


def can_talk(rig, radio):
    return bool(rig.seen("call_granted", rig.ptt(radio, 0.5, then=2), radio=radio))


def test_a_new_radio_gets_service_only_once_it_is_added(rig):
    rig.after(2, "power_on", radio=77, near="A", talkgroup="FIRE")
    assert not can_talk(rig, 77)
    rig.do("add_radio", radio=77, alias="ENGINE-7", priority=2)
    assert rig.one("call_granted", rig.ptt("engine-7", 1)).priority == 2


def test_a_radio_is_put_off_for_a_time_and_cut_short_if_it_is_talking(rig):
    rig.ptt("FIRE-A", 30)
    assert rig.one("call_ended", rig.after(1, "disable_radio", radio="FIRE-A", duration=20))
    assert rig.shows("FIRE-A")["display"] == "RADIO DENIED"
    assert not can_talk(rig, "FIRE-A")
    rig.run(20)
    assert can_talk(rig, "FIRE-A")
    assert rig.controller.stored.all("radio") == {}


def test_a_later_order_replaces_a_term(rig):
    rig.do("disable_radio", radio="FIRE-A", duration=5)
    rig.after(10, "disable_radio", radio="FIRE-A")
    assert not can_talk(rig, "FIRE-A")
    rig.do("enable_radio", radio="FIRE-A")
    assert can_talk(rig, "FIRE-A")


def test_permissions_change_at_once(rig):
    rig.after(1, "change_talkgroup", talkgroup="FIRE", owner="Police")
    assert rig.shows("FIRE-A")["display"] == "TALKGROUP DENIED"
    rig.after(2, "change_radio", radio="FIRE-A", agency="Police")
    assert rig.shows("FIRE-A")["display"] == "FIRE"
    rig.after(2, "change_radio", radio="FIRE-A", sites="B")
    assert not can_talk(rig, "FIRE-A")
    rig.do("revert_talkgroup", talkgroup="FIRE")
    rig.after(2, "revert_radio", radio="FIRE-A")
    assert can_talk(rig, "FIRE-A")


def test_a_talkgroup_is_added_disabled_and_taken_away(rig):
    rig.do("add_talkgroup", talkgroup=500, name="FLOOD", requested_sites="B")
    rig.after(1, "select", radio="LAW-A", talkgroup="FLOOD")
    assert rig.one("call_granted", rig.ptt("LAW-A", 0.5, then=1)).sites == ["A", "B"]
    assert rig.one(
        "call_granted", rig.after(1, "console_ptt", console="DESK", talkgroup="flood", duration=0.5)
    )
    rig.after(1, "disable_talkgroup", talkgroup="FLOOD")
    assert not can_talk(rig, "LAW-A")
    rig.after(2, "enable_talkgroup", talkgroup="FLOOD")
    assert can_talk(rig, "LAW-A")
    rig.after(1, "revert_talkgroup", talkgroup="FLOOD")
    assert not can_talk(rig, "LAW-A")
    rig.do("add_talkgroup", talkgroup=501, name="FLOOD")


def test_a_simulated_radio_can_be_disabled_and_keeps_its_talkgroups(rig):
    rig.do("change_talkgroup", talkgroup="RED", owner="Fire")
    rig.after(1, "power_on", radio=14_000_000, near="A", talkgroup="RED")
    rig.after(1, "disable_radio", radio=14_000_000)
    assert not can_talk(rig, 14_000_000)
    rig.do("enable_radio", radio=14_000_000)
    assert can_talk(rig, 14_000_000)


def test_an_agency_is_suspended_for_a_time_or_until_restored(rig):
    rig.do("suspend_agency", agency="fire", duration=10)
    rig.do("suspend_agency", agency="Police")
    assert rig.zone("suspended") == ["Fire", "Police"]
    assert [can_talk(rig, radio) for radio in ("FIRE-B", "LAW-A", "BACKUP")] == [False, False, True]
    rig.run(10)
    assert [can_talk(rig, radio) for radio in ("FIRE-B", "LAW-A")] == [True, False]
    rig.do("restore_agency", agency="police")
    assert can_talk(rig, "LAW-A")


@pytest.mark.parametrize(
    ("do", "keys", "message"),
    [
        ("add_radio", {"radio": 1}, "ID 1 is in use"),
        ("add_radio", {"radio": 901}, "ID 901 is in use"),
        ("add_radio", {"radio": 50, "alias": "fire-b"}, "FIRE-B is already used by 2"),
        ("add_radio", {"radio": 50, "alias": "desk"}, "DESK is already used by 901"),
        ("change_radio", {"radio": 50, "priority": 1}, "no radio 50"),
        ("change_radio", {"radio": 1}, "needs something to change"),
        ("disable_radio", {"radio": "DESK"}, "no radio 901"),
        ("revert_radio", {"radio": 1}, "no stored changes"),
        ("add_talkgroup", {"talkgroup": 101, "name": "X"}, "in use"),
        ("add_talkgroup", {"talkgroup": 9, "name": "law"}, "already used by talkgroup 102"),
        ("add_talkgroup", {"talkgroup": 9, "name": "Marc"}, "conventional"),
        ("change_talkgroup", {"talkgroup": "RED", "access": {"sites": ["C"]}}, "no site 'C'"),
        ("change_talkgroup", {"talkgroup": "RED", "name": None}, "name"),
        ("suspend_agency", {"agency": "Polise"}, "did you mean 'Police'"),
        ("restore_agency", {"agency": "Police"}, "not suspended"),
        ("regroup", {"radios": [1, 50], "talkgroup": "RED"}, "no radio '50'"),
        ("cancel_regroup", {"radios": 1}, "not regrouped"),
    ],
)
def test_a_mistake_is_refused_and_changes_nothing(rig, do, keys, message):
    before = rig.state()["controller"], rig.do("get_fleetmap")
    with pytest.raises(BadInput, match=message):
        rig.do(do, **keys)
    assert (rig.state()["controller"], rig.do("get_fleetmap")) == before
    assert rig.do("get_audit") == []


def test_short_aliases_are_held_to_where_the_fleetmap_asks():
    rig = County(consoles=[], dispatch={"short_aliases": True})
    rig.do("add_radio", radio=50, alias="07SO-1/#.A")
    for alias in ("07SO-1/#.AB", "Engine", "A B"):
        with pytest.raises(BadInput, match="at most 10 characters"):
            rig.do("add_radio", radio=51, alias=alias)


def test_every_change_is_recorded_with_who_and_when(rig):
    rig.after(60, "disable_radio", radio="LAW-A", duration="2h", by="Dana")
    rig.do("grant_access", talkgroup="RED", duration="1d", emergency=True, requested_by="Lee")
    assert [(e["time"], e["by"], e["action"], e["keys"].get("for")) for e in rig.do("get_audit")] == [
        ("2026-01-05T18:00:05+00:00", "Dana", "disable_radio", 7200),
        ("2026-01-05T18:01:05+00:00", "Lee", "grant_access", 86400),
    ]


def test_the_merged_fleetmap_is_sound_even_after_names_have_moved(rig):
    rig.do("change_talkgroup", talkgroup="FIRE", name="RESCUE", priority=1)
    rig.do("change_radio", radio="BASE-1", alias=None)
    rig.do("change_radio", radio="CS-B", alias="OLD")
    rig.do("add_radio", radio=50, alias="CS-B", agency="Roads")
    rig.do("suspend_agency", agency="Police")
    merged = Fleetmap.model_validate(rig.do("get_fleetmap"))
    assert check(merged) == []
    assert (merged.radios[0].talkgroup, merged.talkgroups[0].priority) == ("RESCUE", 1)
    assert merged.consoles[1].control_stations == ["OLD", "CS-MARC"]
    assert merged.dispatch.departments[0].stations[0].radio == 11
    assert {a.name: a.suspended for a in merged.agencies} == {"Police": True, "Fire": False, "Roads": False}
    with pytest.raises(BadInput, match="CS-B is already used by 50"):
        rig.do("revert_radio", radio="OLD")


def test_a_radio_check_is_answered_only_from_the_air(rig):
    rig.after(1, "power_off", radio="LAW-A")
    rig.do("move", radio="LAW-B", position=[0, 0])
    for radio in ("FIRE-B", "LAW-A", "LAW-B"):
        rig.after(10, "radio_check", radio=radio)
    assert [(e.answered, e.site) for e in rig.seen("radio_checked")] == [
        (True, "B"),
        (False, None),
        (False, None),
    ]


def test_an_inhibited_radio_is_dead_until_it_is_uninhibited(rig):
    rig.after(1, "inhibit", radio="FIRE-A")
    for do in ("power_off", "power_on"):
        rig.after(2, do, radio="FIRE-A")
    assert not can_talk(rig, "FIRE-A")
    assert "FIRE-A" not in rig.hearers("FIRE-B", rig.ptt("FIRE-B", 0.5, then=2))
    assert rig.zone("inhibited") == [{"radio": 1, "confirmed": True}]
    rig.after(1, "uninhibit", radio="FIRE-A")
    assert can_talk(rig, "FIRE-A")
    assert ([event.on for event in rig.seen("radio_inhibited")], rig.zone("inhibited")) == ([True, False], [])


@pytest.mark.parametrize("also", [None, "disable_radio"])
def test_a_radio_that_was_off_gets_its_inhibit_when_it_next_registers(rig, also):
    rig.after(1, "power_off", radio="FIRE-A")
    assert rig.do("inhibit", radio="FIRE-A") == {"radio": 1, "registered": False}
    if also:
        rig.do(also, radio="FIRE-A")
    rig.after(10, "fail_controller")
    rig.after(10, "restore_controller")
    assert rig.zone("inhibited") == [{"radio": 1, "confirmed": False}]
    assert rig.one("radio_inhibited", rig.after(2, "power_on", radio="FIRE-A"))
    assert rig.shows("FIRE-A")["inhibited"]


def test_an_inhibit_reaches_a_site_on_its_own_when_its_link_returns(rig):
    rig.after(8, "cut_link", site="B")
    rig.after(8, "inhibit", radio="FIRE-B")
    assert can_talk(rig, "FIRE-B")
    rig.after(10, "restore_link", site="B")
    assert rig.shows("FIRE-B")["inhibited"]


def test_orders_get_through_lossy_air():
    rig = County(county({"air": "realistic"}))
    rig.run(10)
    rig.do("impair", path="air", loss=0.3)
    rig.do("regroup", radios=["LAW-A", "LAW-B", "FIRE-B"], talkgroup="RED", lock=True)
    rig.after(200, "inhibit", radio="FIRE-A")
    assert (len(rig.seen("radio_regrouped")), len(rig.seen("radio_inhibited"))) == (3, 1)


def test_a_regroup_moves_and_locks_radios_and_its_end_puts_them_back(rig):
    rig.after(3, "regroup", radios=["FIRE-A", "LAW-B"], talkgroup="RED", lock=True)
    rig.after(1, "select", radio="LAW-B", talkgroup="LAW")
    assert rig.hearers("FIRE-A", rig.ptt("FIRE-A", 0.5, then=1)) == {"LAW-B"}
    rig.after(3, "cancel_regroup", radios=["FIRE-A", "LAW-B"])
    assert [rig.shows(radio)["display"] for radio in ("FIRE-A", "LAW-B")] == ["FIRE", "LAW"]
    assert [event.talkgroup for event in rig.seen("radio_regrouped")] == [103, 103, None, None]
    assert rig.zone("regrouped") == []
