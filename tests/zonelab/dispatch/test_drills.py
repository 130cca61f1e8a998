import calendar
from datetime import datetime
from itertools import islice
from zoneinfo import ZoneInfo

import pytest

from tests.dispatch_rig import County, bare, unix
from trunking import presets
from trunking.errors import BadInput
from trunking.fleetmap.plan import Plan
from zonelab.dispatch.drills import drill_times

YORK = presets.build("york-county")
EASTERN = "America/New_York"


def test_the_calendar_rule_agrees_with_a_wall_calendar_for_28_years():
    wanted = []
    for year, month in ((year, month) for year in range(2026, 2054) for month in range(1, 13)):
        weeks = calendar.Calendar(calendar.SUNDAY).monthdayscalendar(year, month)
        week = next(week for week in weeks if week[2] and week[4])
        wanted += [datetime(year, month, week[2], 10), datetime(year, month, week[4], 22)]
    times = drill_times(YORK.dispatch.drills[0], ZoneInfo(EASTERN), unix("2026-01-01", EASTERN))
    local = [
        datetime.fromtimestamp(at, ZoneInfo(EASTERN)).replace(tzinfo=None)
        for at in islice(times, len(wanted))
    ]
    assert local == wanted


def test_york_county_drills_for_fifteen_minutes_and_it_is_no_outage():
    rig = County(Plan(YORK), start="2026-04-09T21:59")  # April begins on a Wednesday
    assert rig.lab("next_drill") == "2026-04-09T22:00:00-04:00"
    rig.run(900)
    assert rig.shows("DEPUTY-1")["display"] == "FAILSOFT"
    rig.run(55)
    rig.recovers(45)
    assert [(round(e.t), e.mode) for e in rig.seen("site_mode", 10)] == [(60, "failsoft"), (960, "wide_area")]
    assert rig.one("drill_ended").reason == "completed"
    assert rig.seen("outage_opened") == []
    assert rig.lab("next_drill") == "2026-05-05T10:00:00-04:00"


def test_a_lab_that_starts_during_a_drill_has_the_rest_of_it():
    rig = County(Plan(YORK), start="2026-01-06T10:14")
    assert rig.one("drill_started", scheduled=True).until == "2026-01-06T10:15:00-05:00"


def test_a_drill_ends_early_for_an_emergency():
    rig = County()
    rig.after(60, "start_drill", sites="A")
    assert (rig.mode("A"), rig.mode("B"), rig.lab("drill")["left"]) == ("failsoft", "wide_area", 840)
    with pytest.raises(BadInput, match="running already"):
        rig.do("start_drill")
    rig.do("end_drill", reason="house fire", by="Lee")
    rig.recovers()
    assert rig.one("drill_ended").reason == "house fire"
    assert rig.one("audited", action="end_drill").by == "Lee"
    with pytest.raises(BadInput, match="no drill"):
        rig.do("end_drill")


@pytest.mark.parametrize("fails_first", [True, False])
@pytest.mark.parametrize(("failure", "mode"), [("fail_site", "off"), ("failsoft", "failsoft")])
def test_a_drill_does_not_mend_a_site_that_has_really_failed(fails_first, failure, mode):
    rig = bare()
    steps = [(failure, {"site": "B"}), ("start_drill", {"duration": 30})]
    for do, keys in steps if fails_first else reversed(steps):
        rig.after(2, do, **keys)
    rig.run(60)
    assert (rig.mode("A"), rig.mode("B")) == ("wide_area", mode)
    assert rig.one("outage_opened").sites == ["B"]
