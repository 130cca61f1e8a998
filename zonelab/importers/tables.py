"""Finding a table's headers, and handing the rows below each to their reader."""

from dataclasses import dataclass
from itertools import zip_longest

from zonelab.importers.columns import Columns, columns_for, header
from zonelab.importers.found import Source
from zonelab.importers.headless import RADIOREFERENCE, read_headless
from zonelab.importers.id_table import list_of, read_radios, read_talkgroups
from zonelab.importers.records import Record
from zonelab.importers.rows import Row
from zonelab.importers.site_table import read_sites


@dataclass
class _Section:
    header: Row
    columns: Columns
    rows: list[Row]


def read_table(source: Source, rows: list[Row], delimiter: str = "") -> bool:
    """False if the rows are of no kind that we know."""
    top, sections = _sections(source, rows)
    if not sections:
        return read_headless(source, top, delimiter)
    # Two files may have been joined, the first with no header. One row alone is a title: "2024, Plan".
    numbered = sum(row.cells[0].isdecimal() and len(row.cells) > 1 for row in top)
    if numbered <= max(1, len(top) / 2) or not read_headless(source, top, delimiter):
        _skip_titles(source, top)
    for section in sections:
        _read_section(source, section, delimiter)
    return True


def _skip_titles(source: Source, rows: list[Row]) -> None:
    for row in rows:
        if not row.is_comment:
            source.warn(row.line, f"skipped {row.shown}: it is above the header")


def _sections(source: Source, rows: list[Row]) -> tuple[list[Row], list[_Section]]:
    """The rows that no header is above, and each header with the rows below it."""
    top: list[Row] = []
    sections: list[_Section] = []
    for row in rows:
        columns = header(row)
        if row.is_comment or row.cells[0].startswith("/"):
            least = max(2, min(3, len(row.cells)))  # a comment or a pattern may just mention a heading
        else:
            least = 2 if sections or (top and len(row.cells) == 1) else 1  # a lone "Radio" is a subtitle
        if not columns or len(columns.index) < least:
            (sections[-1].rows if sections else top).append(row)
            continue
        if sections and not sections[-1].rows:
            above = sections.pop().header
            both = header(_stacked(above, row))
            if both and len(both.index) > len(columns.index):
                source.warn(row.line, f"{row.shown} is read as the second row of the header")
                columns = both
            elif above.cells != row.cells:
                _skip_titles(source, [above])
        sections.append(_Section(row, columns, []))
    return top, sections


def _stacked(above: Row, below: Row) -> Row:
    """A header that takes two rows, as one."""
    pairs = zip_longest(above.cells, below.cells, fillvalue="")
    return Row(below.line, [" ".join(dict.fromkeys(pair)).strip() for pair in pairs])


def _read_section(source: Source, section: _Section, delimiter: str) -> None:
    line, columns, rows = section.header.line, section.columns, section.rows
    if columns.subject is None:
        ids = [Record(source, columns, row)["id"] for row in rows]
        like_talkgroups = delimiter == "\t" or columns.heading("name") == "alphatag"
        columns = columns_for(list_of(source, line, ids, like_talkgroups), columns.headings)
    if columns.subject == "sites":
        read_sites(source, columns, rows)
    elif columns.subject == "radios":
        source.is_a("radio-list")
        read_radios(source, columns, rows)
    else:
        source.is_a(kind := _talkgroup_kind(columns))
        if kind == "tr-talkgroups":
            columns.index.pop("priority", None)  # for recording, not for the busy queue
        read_talkgroups(source, columns, rows)
    if unused := columns.unused():
        source.warn(line, f"these columns are left out: {', '.join(unused)}")


def _talkgroup_kind(columns: Columns) -> str:
    same_columns = columns.index.keys() == set(RADIOREFERENCE) and len(columns.headings) == len(columns.index)
    if same_columns and [columns.index[key] for key in RADIOREFERENCE[:4]] == [0, 1, 2, 3]:
        return "rr-talkgroups"
    return "tr-talkgroups" if columns.heading("id") in ("decimal", "dec") else "talkgroup-list"
