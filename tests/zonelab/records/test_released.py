"""A file that an earlier release wrote opens whole."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.dispatch_rig import County, county
from zonectl.records.database import reading
from zonectl.records.snapshot import stored_fleetmap
from zonelab.records import keep_records
from zonelab.records.reports import Reports

NEXT_DAY = 1_767_700_800


@pytest.fixture(params=sorted(Path(__file__).parent.glob("version-*.sql")), ids=lambda dump: dump.stem)
def path(request, tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as database:
        database.executescript(request.param.read_text())
    return tmp_path / "old.db"


def test_its_reports_and_its_fleetmap_are_read(path):
    with reading(path) as database:
        reports = Reports(database, path)
        airtime = {row["name"]: row["airtime_s"] for row in reports.talkgroups().entries()}
        assert airtime == {"FIRE": pytest.approx(20, abs=0.1)}  # 10 s at two sites
        kinds = ("emergencies", "outages", "audit", "dispatch")
        assert [len(list(getattr(reports, kind)().entries())) for kind in kinds] == [1, 1, 6, 4]
        assert "FLOOD" in [group.name for group in stored_fleetmap(database, path, NEXT_DAY).talkgroups]


def test_a_controller_takes_up_its_changes(path):
    with keep_records(path) as records:
        rig = County(county(), "2026-01-06T12:00", records)
        assert rig.controller.alias(50) == "NEW"
        assert [len(rig.zone(key)) for key in ("patches", "access", "suspended", "inhibited")] == [1] * 4
        assert [outage["what"] for outage in rig.state()["lab"]["outages"]] == ["generator"]
