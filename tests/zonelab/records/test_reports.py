import csv
import io
import json
from html.parser import HTMLParser

import pytest
from pytest import approx

from tests.dispatch_rig import County
from tests.rig import radio, site
from tests.support import command
from trunking.errors import BadInput
from zonectl.records.database import reading
from zonelab.commands import report
from zonelab.records import keep_records
from zonelab.records.formats import as_csv, as_html, as_text
from zonelab.records.reports import KINDS, Reports, Table

HOSTILE = "=1+1<script>alert(1)</script>\x1b[2J"


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    """Sites A and B have one channel each, and are not neighbours."""
    path = tmp_path_factory.mktemp("records") / "county.db"
    radios = [
        radio("FIRE-A", 1, "FIRE", "A", agency="Fire"),
        radio("ROVER", 2, "FIRE", "A", agency="Fire"),
        radio("LAW-B", 4, "LAW", "B", agency="Police"),
    ]
    sections = {"sites": [site("A", 1, 1), site("B", 2, 1)], "radios": radios, "dispatch": {}}
    with keep_records(path) as records:
        rig = County(records=records, consoles=[{"name": "DESK", "id": 901}], **sections)
        rig.ptt("FIRE-A", 10, then=15)
        rig.after(40, "move", radio="ROVER", near="B")
        rig.ptt("FIRE-A", 20, then=5)  # at 12:01
        rig.ptt("ROVER", 1, then=0)
        rig.ptt("LAW-B", 4, then=55)
        rig.after(7, "emergency", radio="LAW-B")
        rig.do("acknowledge_emergency", console="DESK", radio="LAW-B")
        rig.ptt("LAW-B", 2, then=13)
        rig.after(1, "clear_emergency", radio="LAW-B")
        rig.do("change_radio", radio="ROVER", alias=HOSTILE, by=HOSTILE)
        rig.do("report_outage", what=HOSTILE, severity=1, by="Lee")
        rig.after(1, "set_status", radio="FIRE-A", status="en_route")
    with keep_records(path) as records:
        rig = County(start="2026-01-05T13:32", records=records, consoles=[], **sections)
        rig.do("close_outage", outage=1, by="Kim")
    return path


def table(path, kind, **limits):
    with reading(path) as database:
        return getattr(Reports(database, path, **limits), kind)()


def figures(path, kind, key, **limits):
    names = ("calls", "airtime_s", "busies", "denied", "longest_wait_s")
    return {row[key]: [row[name] for name in names] for row in table(path, kind, **limits).entries()}


def about(*values):
    return approx(list(values), abs=0.2)


def test_airtime_and_busies_are_what_was_played(path):
    assert figures(path, "sites", "site") == {"A": about(2, 30, 0, 0, None), "B": about(3, 26, 1, 1, 15)}
    fire, law = about(2, 50, 0, 1, None), about(2, 6, 1, 0, 15)
    assert figures(path, "talkgroups", "name") == {"FIRE": fire, "LAW": law}
    assert figures(path, "agencies", "agency") == {"Fire": fire, "Police": law}


def test_a_report_can_be_for_part_of_the_time(path):
    assert figures(path, "sites", "site", until="2026-01-05T12:00:30")["A"] == about(1, 10, 0, 0, None)
    assert figures(path, "sites", "site", since="2026-01-05T18:01:10+00:00")["A"] == about(0, 10, 0, 0, None)
    with pytest.raises(BadInput, match="'Monday' is not a date"):
        table(path, "sites", since="Monday")


def test_a_traveller_is_charged_with_the_far_sites_airtime(path):
    (row,) = table(path, "visitors").entries()
    assert [row[key] for key in ("radio", "site", "home", "km", "calls")] == [2, "B", "A", 111, 1]
    assert row["airtime_s"] == approx(20, abs=0.2)


def test_an_emergency_is_followed_to_its_end(path):
    (row,) = table(path, "emergencies").entries()
    assert (row["time"], row["alias"], row["acknowledged_by"]) == (
        "2026-01-05T12:02:00-06:00",
        "LAW-B",
        "DESK",
    )
    assert [row["acknowledged_after_s"], row["lasted_s"], row["calls"]] == about(7, 20, 1)


def test_outages_stand_against_their_deadlines(path):
    (row,) = table(path, "outages").entries()
    assert (row["reported_by"], row["hours"], row["missed"]) == ("Lee", 1.5, ["mobilise"])


def test_the_dispatch_log_has_each_status(path):
    assert [row["keys"]["status"] for row in table(path, "dispatch").entries()] == ["en_route"]


@pytest.mark.parametrize(
    "text", ["=1+1", "+1", "-1", "@A1", " =1", "\t=1", "\r=1", "\uff1d1", "a;=1", 'a;"=1']
)
def test_no_csv_cell_is_a_formula_whatever_the_separator(text):
    written = as_csv("", {"one": Table("", ["text", "list", "number"], [[text, [text], -1.5]])})
    for separator in ",;\t":
        cells = [
            cell for row in csv.reader(io.StringIO(written, newline=""), delimiter=separator) for cell in row
        ]
        assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@\uff1d")) and cell != "-1.5"]
    assert written.endswith(",-1.5\r\n")


def test_users_text_stays_text_in_a_page_and_on_a_terminal(path):
    tables, tags, texts = {kind: table(path, kind) for kind in KINDS}, [], []
    parser = HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.append(tag), texts.append
    parser.feed(as_html(HOSTILE, tables))
    assert "script" not in tags
    assert texts.count(HOSTILE) == 3
    assert "\x1b" not in as_text("", tables)


def test_the_command_writes_each_format_and_leaves_the_records_alone(path, tmp_path):
    before = path.read_bytes()
    assert json.loads(command("zonelab", "report", path, "--json").stdout)["outages"][0]["what"] == HOSTILE
    report.command(path, ["outages"], tmp_path / "out.CSV")
    (row,) = csv.DictReader((tmp_path / "out.CSV").read_text("utf-8-sig").splitlines())
    assert row["what"] == "'" + HOSTILE
    with pytest.raises(BadInput, match="holds one report"):
        report.command(path, output=tmp_path / "all.csv")
    with pytest.raises(BadInput, match="records database"):
        report.command(path, output=path, form="text")
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])
