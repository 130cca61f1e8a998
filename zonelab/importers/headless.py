"""Telling what a table with no header holds, from its rows."""

import re
from collections.abc import Callable
from itertools import dropwhile

from zonelab.importers import cells, frequencies
from zonelab.importers.columns import Columns, columns_for
from zonelab.importers.found import ListOf, Source
from zonelab.importers.id_table import MODE, list_of, read_radios, read_talkgroups
from zonelab.importers.rows import Row
from zonelab.importers.site_table import read_sites

RADIOREFERENCE = ["id", "hex", "name", "mode", "description", "service", "category"]
_TRUNK_RECORDER = ["id", "hex", "mode", "name", "description", "service", "category"]
_RADIOREFERENCE_SITES = "RFSS,Site Dec,Site Hex,Site NAC,Description,County Name,Lat,Lon,Range,Frequencies"
_LONGEST_TITLE = 5  # rows


def read_headless(source: Source, rows: list[Row], delimiter: str) -> bool:
    """False if the rows are of no kind that we know."""
    rows, delimiter = _with_ids_first(rows, delimiter)
    data = [row for row in rows if not row.is_comment]
    if not data and any(re.search(r"radio id|\brid\b", " ".join(row.cells), re.IGNORECASE) for row in rows):
        source.is_a("dvm-rids")
        return True
    data[:_LONGEST_TITLE] = dropwhile(lambda row: not _has_id(row), data[:_LONGEST_TITLE])
    if not data or sum(map(_has_id, data)) < len(data) / 2:
        return False

    numbered = [row for row in data if cells.is_whole(row.cells[0])]
    if _column_is(numbered, 1, cells.is_whole) and _column_is(numbered, 9, frequencies.is_frequency):
        source.warn(data[0].line, "with no header, the columns are taken to be RadioReference's")
        read_sites(source, columns_for("sites", _RADIOREFERENCE_SITES.split(",")), rows)
        return True
    if layout := _known_layout(numbered):
        kind, subject, keys = layout
    else:
        if _column_is(numbered, 1, re.compile(r"[-\d.,]+").fullmatch):
            if _column_is(numbered, 2, bool):
                return False  # numbers whose meaning only a header could give
            source.warn(data[0].line, "with no header, the numbers in the second column are read as names")
        subject = list_of(source, data[0].line, [row.cells[0] for row in numbered], delimiter == "\t")
        kind, keys = "op25-tags" if subject == "talkgroups" else "unit-tags", ["id", "name"]
    source.is_a(kind)
    wide = [row.line for row in numbered if len(row.cells) > len(keys)]
    source.warn_once(wide, f"with no header, only the first {len(keys)} columns are read")
    columns = Columns(subject, {key: n for n, key in enumerate(keys)}, [])
    (read_talkgroups if subject == "talkgroups" else read_radios)(source, columns, rows)
    return True


def _has_id(row: Row) -> bool:
    return cells.is_whole(row.cells[0]) or cells.is_pattern(row.cells[0])


def _mostly(rows: list[Row], holds: Callable[[list[str]], object]) -> bool:
    data = [row for row in rows if not row.is_comment]
    return sum(bool(holds(row.cells)) for row in data) > len(data) / 2


def _column_is(rows: list[Row], column: int, holds: Callable[[str], object]) -> bool:
    return _mostly(rows, lambda row: len(row) > column and holds(row[column]))


def _with_ids_first(rows: list[Row], delimiter: str) -> tuple[list[Row], str]:
    if margin := min((next(n for n, cell in enumerate(row.cells) if cell) for row in rows), default=0):
        rows = [Row(row.line, row.cells[margin:]) for row in rows]
    if _mostly(rows, lambda row: len(row) == 1 and re.match(r"\d+ \D", row[0])):
        # An editor has turned the tabs into spaces.
        return [row if row.is_comment else _in_two(row) for row in rows], "\t"
    if _mostly(rows, lambda row: len(row) == 2 and cells.is_whole(row[1]) and not cells.is_whole(row[0])):
        rows = [Row(row.line, row.cells[::-1]) for row in rows]  # the name comes first
    return rows, delimiter


def _in_two(row: Row) -> Row:
    return Row(row.line, " ".join(filter(None, row.cells)).split(" ", 1))


def _known_layout(rows: list[Row]) -> tuple[str, ListOf, list[str]] | None:
    """The kind of file, what it lists, and its columns."""
    if _column_is(rows, 2, MODE.fullmatch):
        return "tr-talkgroups", "talkgroups", _TRUNK_RECORDER
    if _column_is(rows, 3, MODE.fullmatch):
        return "rr-talkgroups", "talkgroups", RADIOREFERENCE
    if _mostly(rows, lambda row: row[2:] and row[1].lower().lstrip("0") == f"{cells.whole(row[0]):x}"):
        # The modes are blank, so the names show whose order it is.
        if _column_is(rows, 2, bool):
            return "rr-talkgroups", "talkgroups", RADIOREFERENCE
        return "tr-talkgroups", "talkgroups", _TRUNK_RECORDER
    if _column_is(rows, 1, re.compile(r"[01](\.0+)?").fullmatch) and not _column_is(rows, 5, bool):
        return "dvm-rids", "radios", ["id", "enabled", "name"]
    return None
