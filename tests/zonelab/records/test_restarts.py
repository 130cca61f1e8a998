"""A second run on the same file, with new nodes."""

from contextlib import contextmanager

import pytest
from structlog.testing import capture_logs

from tests.dispatch_rig import County, county
from tests.rig import radio, site
from zonectl.records.database import IN_MEMORY
from zonelab.records import keep_records


@pytest.fixture
def run(tmp_path):
    @contextmanager
    def run(start="2026-01-05T12:00", **sections):
        with keep_records(tmp_path / "records.db") as records:
            yield County(county(**sections), start, records)

    return run


def entry(rig, number):
    return rig.controller.directory.radio(number)


def test_every_kind_of_change_is_still_there(run):
    with run() as rig:
        rig.do("add_talkgroup", talkgroup=500, name="FLOOD", access={"sites": "A"})
        rig.do("add_radio", radio=50, alias="NEW", by="Dana")
        rig.do("grant_access", talkgroup="FLOOD", duration="3d", requested_by="Lee", approved_by="Kim")
        rig.do("patch", console="DESK", talkgroups=["FLOOD", "RED"])
        rig.do("suspend_agency", agency="Police")
        rig.after(2, "inhibit", radio="FIRE-A")
        rig.after(1, "power_off", radio="FIRE-B")
        rig.after(1, "regroup", radios="FIRE-B", talkgroup="FLOOD")
        fleetmap, audit, state = rig.do("get_fleetmap"), rig.do("get_audit"), rig.state()["controller"]
    with run("2026-01-06T12:00") as rig:
        assert rig.do("get_fleetmap") == fleetmap
        assert [each | {"t": 0} for each in rig.do("get_audit")] == [each | {"t": 0} for each in audit]
        for key in ("patches", "access", "suspended", "inhibited"):
            assert rig.zone(key) == state[key] != []
        assert rig.shows("FIRE-A")["inhibited"]  # though this is a new radio process
        assert rig.shows("LAW-A")["display"] == "RADIO DENIED"
        assert rig.one("call_granted", rig.ptt("FIRE-B", 1), talkgroup="FLOOD").kind == "patch"


def test_terms_run_on_while_the_controller_is_down(run):
    with run() as rig:
        rig.do("disable_radio", radio=1, duration="1h")
        rig.do("disable_radio", radio=2, duration="3h")
        rig.do("suspend_agency", agency="Police", duration="1h")
        rig.do("grant_access", talkgroup="RED", duration="1h", emergency=True, requested_by="Lee")
    with run("2026-01-05T14:00") as rig:
        assert (entry(rig, 1).enabled, entry(rig, 2).enabled) == (True, False)
        assert rig.zone("suspended") == rig.zone("access") == []


def test_a_stored_key_wins_and_the_file_has_the_others(run):
    plain = {"consoles": [], "dispatch": {}, "conventional": []}
    before = [radio(f"R{n}", n, "FIRE", "A") for n in (1, 2, 3)]
    with run(radios=before, **plain) as rig:
        rig.do("change_radio", radio=1, priority=2)
        rig.do("change_radio", radio=2, sites="B", serial="X1")
        rig.do("disable_radio", radio=2)
        rig.do("change_radio", radio=3, priority=5)
        rig.do("add_radio", radio=4, alias="R4")
    edited = [before[0] | {"priority": 9, "data": True}, before[1], radio("FOUR", 4, "LAW", "A")]
    with capture_logs() as logs, run(radios=edited, sites=[site("A", 1)], **plain) as rig:
        assert (entry(rig, 1).priority, entry(rig, 1).data) == (2, True)
        assert (entry(rig, 2).sites, entry(rig, 2).serial, entry(rig, 2).enabled) == (None, "X1", False)
        assert entry(rig, 3) is None
        assert (entry(rig, 4).alias, entry(rig, 4).talkgroup) == ("R4", "LAW")
        rig.do("enable_radio", radio=2)
        rig.do("revert_radio", radio=1)
        assert entry(rig, 1).priority == 9
    assert sorted(line["detail"][:39] for line in logs) == [
        "radio 2: its stored sites is set aside:",
        "radio 3 has left the fleetmap, so its s",
    ]
    with run(radios=before, **plain) as rig:
        assert (entry(rig, 1).priority, entry(rig, 2).sites, entry(rig, 3).priority) == (10, ["B"], 5)


def test_swapped_aliases_come_back_swapped(run):
    with run() as rig:
        for number, alias in ((3, "SPARE"), (4, "LAW-A"), (3, "LAW-B")):
            rig.do("change_radio", radio=number, alias=alias)
    with run() as rig:
        assert (entry(rig, 3).alias, entry(rig, 4).alias) == ("LAW-B", "LAW-A")
        assert rig.plan.names.radio("LAW-A") == 4


def test_the_outage_log_carries_on(run):
    with run() as rig:
        rig.do("report_outage", what="Fence down", severity=4)
        rig.after(1, "fail_site", site="A")
    with run("2026-01-05T15:00") as rig:
        rig.after(10, "alarm", site="B", kind="hvac")
        assert [(each["outage"], each["kind"]) for each in rig.lab("outages")] == [
            (1, "reported"),
            (3, "hvac"),
        ]
        assert rig.one("outage_escalated", outage=1).hours == 2


def test_records_can_be_kept_in_memory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with keep_records(IN_MEMORY) as records:
        County(records=records).do("disable_radio", radio=1, by="Dana")
        records.keeper.writer.written().result(30)
        assert records.keeper.database.execute("SELECT who FROM audit").fetchall() == [("Dana",)]
    assert list(tmp_path.iterdir()) == []
