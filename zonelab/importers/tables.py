"""Telling what a table holds, from its header or else from its rows."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from protocol.values import MAX_TALKGROUP
from zonelab.importers import cells
from zonelab.importers.columns import Columns, Record, columns_for, header
from zonelab.importers.found import ListOf, Source
from zonelab.importers.id_table import MODE, read_radios, read_talkgroups
from zonelab.importers.rows import Row
from zonelab.importers.site_table import read_sites

_RADIOREFERENCE = ["id", "hex", "name", "mode", "description", "service", "category"]
_TRUNK_RECORDER = ["id", "hex", "mode", "name", "description", "service", "category"]
_NAMED_FOR: dict[ListOf, re.Pattern[str]] = {
    "talkgroups": re.compile(r"talk.?group|tgid|(?<![a-z])tgs?(?![a-z])"),
    "radios": re.compile(r"unit|radio(?!.?ref)|subscriber|(?<![a-z])[ru]ids?(?![a-z])"),
}


def read_table(source: Source, rows: list[Row], delimiter: str = "") -> bool:
    """False if the rows are of no kind that we know."""
    (_, top), *sections = _sections(rows)
    if sections and not _mostly(top, lambda row: row[0].isdecimal() and len(row) > 1):
        for row in top:
            if not row.is_comment:
                source.warn(row.line, f"skipped {row.shown}: it is above the header")
    elif not _read_headless(source, top, delimiter):
        return False
    for start, body in sections:
        assert start
        _read_headed(source, *start, body, delimiter)
    return True


def _sections(rows: list[Row]) -> Iterator[tuple[tuple[int, Columns] | None, list[Row]]]:
    """Each header with its line, and the rows below it. The first section is what no header is above."""
    start: tuple[int, Columns] | None = None
    body: list[Row] = []
    for row in rows:
        columns = header(row)
        if row.is_comment or row.cells[0].startswith("/"):
            least = max(2, min(3, len(row.cells)))  # a comment or a pattern may just mention a heading
        else:
            least = 2 if start or (body and len(row.cells) == 1) else 1  # a lone "Radio" is a subtitle
        if columns and len(columns.index) >= least:
            yield start, body
            start, body = (row.line, columns), []
        else:
            body.append(row)
    yield start, body


def _read_headed(source: Source, line: int, columns: Columns, rows: list[Row], delimiter: str) -> None:
    if columns.subject is None:
        numbers = [Record(source, columns, row)["id"] for row in rows]
        columns = columns_for(_list_of(source, line, numbers, delimiter), columns.headings)
    if columns.subject == "sites":
        read_sites(source, columns, rows)
    elif columns.subject == "radios":
        source.is_a("radio-list")
        read_radios(source, columns, rows)
    else:
        for_scanners = columns.heading("id") in ("decimal", "dec")
        exported = columns.index.keys() == set(_RADIOREFERENCE) and len(columns.headings) == len(
            columns.index
        )
        if exported and [columns.index[key] for key in _RADIOREFERENCE[:4]] == [0, 1, 2, 3]:
            source.is_a("rr-talkgroups")
        else:
            source.is_a("tr-talkgroups" if for_scanners else "talkgroup-list")
        if for_scanners:
            columns.index.pop("priority", None)  # for recording, not for the busy queue
        read_talkgroups(source, columns, rows)
    if unused := columns.unused():
        source.warn(line, f"columns with no place in a fleetmap are left out: {', '.join(unused)}")


def _mostly(rows: list[Row], holds: Callable[[list[str]], object]) -> bool:
    return sum(bool(holds(row.cells)) for row in rows) > len(rows) / 2


def _read_headless(source: Source, rows: list[Row], delimiter: str) -> bool:
    comments = " ".join(cell for row in rows if row.is_comment for cell in row.cells)
    rows = [row for row in rows if not row.is_comment]
    if _mostly(rows, lambda row: len(row) == 1 and re.match(r"\d+ \D", row[0])):
        # An editor has turned the tabs into spaces.
        rows, delimiter = [Row(row.line, " ".join(row.cells).split(" ", 1)) for row in rows], "\t"
    if _mostly(rows, lambda row: len(row) == 2 and cells.is_whole(row[1]) and not cells.is_whole(row[0])):
        rows = [Row(row.line, row.cells[::-1]) for row in rows]  # the name comes first
    numbered = [row for row in rows if cells.is_whole(row.cells[0])]
    patterns = sum(row.cells[0].startswith("/") for row in rows)
    if not rows and re.search(r"radio id|\brid\b", comments, re.IGNORECASE):
        source.is_a("dvm-rids")
        return True
    if not rows or len(numbered) + patterns < len(rows) / 2:
        return False

    def column_is(column: int, pattern: re.Pattern[str] | str) -> bool:
        return _mostly(numbered, lambda row: len(row) > column and re.fullmatch(pattern, row[column]))

    subject: ListOf
    if column_is(2, MODE):
        kind, subject, keys = "tr-talkgroups", "talkgroups", _TRUNK_RECORDER
    elif column_is(3, MODE):
        kind, subject, keys = "rr-talkgroups", "talkgroups", _RADIOREFERENCE
    elif column_is(1, r"[01](\.0+)?") and not column_is(5, ".+"):
        kind, subject, keys = "dvm-rids", "radios", ["id", "enabled", "name"]
    elif column_is(1, r"[-\d.,]+") and column_is(2, ".+"):
        return False  # numbers whose meaning only a header could give
    else:
        subject = _list_of(source, rows[0].line, [row.cells[0] for row in numbered], delimiter)
        kind, keys = "op25-tags" if subject == "talkgroups" else "unit-tags", ["id", "name"]
    source.is_a(kind)
    if wide := next((row for row in numbered if len(row.cells) > len(keys)), None):
        source.warn(wide.line, f"with no header, only the first {len(keys)} columns are read")
    columns = Columns(subject, {key: n for n, key in enumerate(keys)}, [])
    (read_talkgroups if subject == "talkgroups" else read_radios)(source, columns, rows)
    return True


def _list_of(source: Source, line: int, ids: list[str], delimiter: str) -> ListOf:
    """Whether bare IDs and names are of talkgroups, as OP25's tags are, or of radios, as unit tags are."""
    if source.list_of:
        return source.list_of
    numbers = [cells.whole(cell) for cell in ids if cells.is_whole(cell)]
    if sum(number > MAX_TALKGROUP + 1 for number in numbers) > len(numbers) / 5:
        return "radios"
    named = [what for what, words in _NAMED_FOR.items() if words.search(Path(source.name).name.lower())]
    if len(named) == 1:
        return named[0]
    if delimiter == "\t":
        return "talkgroups"
    source.warn(line, "these IDs could be of radios or talkgroups; read as radios (see --list-of)")
    return "radios"
