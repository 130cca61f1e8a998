import re

import pytest

from trunking.errors import BadInput
from zonelab.reports import plots
from zonelab.reports.files import check_report_path, write_report
from zonelab.reports.page import Page


def test_every_text_is_escaped():
    name = '<em title="x">Fire & Rescue'
    page = Page(name, name)
    for add in (page.heading, page.text, page.warning):
        add(name)
    page.figures({name: name})
    page.table([name], [[name]])
    page.plots(
        plots.lines(name, {name: [(0, 1)], "other": []}, name, {0: name}),
        plots.bars(name, [name], {name: [1], "other": [2]}),
    )
    assert "<em" not in page.html()
    assert page.html().count("&lt;em") == 22


@pytest.mark.parametrize(
    ("most", "top"), [(0, "1"), (0.003, "0.003"), (7, "8"), (60, "60"), (12_345, "15,000")]
)
def test_an_axis_ends_at_a_round_number(most, top):
    assert plots.Axis.reaching(most, 0, 100).ticks[-1] == (100, top)


def test_a_line_breaks_where_there_is_no_value():
    svg = plots.lines("p99", {"p99": [(0, 1), (1, 2), (2, None), (3, 1)]}, "s")
    assert re.findall("[ML]", re.search(' d="(.*?)"', svg)[1]) == ["M", "L", "M"]


def test_checking_a_path_changes_nothing(tmp_path):
    (tmp_path / "old.json").write_text("kept")
    check_report_path(tmp_path / "old.json")
    check_report_path(tmp_path / "new.HTML")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"old.json": "kept"}
    for name, cause in (("report.pdf", "ends in"), ("missing/report.json", "No such file")):
        with pytest.raises(BadInput, match=cause):
            check_report_path(tmp_path / name)


def test_a_full_disk_is_reported_with_the_name_of_the_report(tmp_path):
    (path := tmp_path / "report.json").symlink_to("/dev/full")
    with pytest.raises(OSError, match=r"No space.*report\.json"):
        write_report(path, {}, lambda: Page("unused"))
