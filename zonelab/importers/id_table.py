"""Tables with one ID a row: talkgroups and radios."""

import re
from collections.abc import Iterator

from zonelab.importers import cells
from zonelab.importers.columns import Columns, Record, letters
from zonelab.importers.found import Radio, Source, Talkgroup
from zonelab.importers.rows import Row

# Analog, digital, mixed or TDMA; then E if always encrypted, or e if only at times.
MODE = re.compile(r"[ADMT]?E|[ADMT]", re.IGNORECASE)
_TOTAL = re.compile(r"(?:grand |sub-?)?totals?(?: radios| talkgroups)?:?|count:?", re.IGNORECASE)
_RADIO_KINDS = {
    "portable": ("portable", "handheld", "ht"),
    "mobile": ("mobile", "vehicle"),
    "control_station": ("controlstation", "consolette"),
    "station_base": ("stationbase", "base", "basestation"),
}


def _records(source: Source, columns: Columns, rows: list[Row]) -> Iterator[tuple[int, Record]]:
    """The rows that have an ID, each with it."""
    wrong_hex = []
    for row in rows:
        record = Record(source, columns, row)
        if len(columns.headings) > 2 and _is_total(row):
            record.warn(f"skipped {row.shown}: it is a total")
            continue
        try:
            number = record.id()
        except ValueError as error:
            if record["id"].startswith("/"):
                record.warn(f"skipped: {cells.shown(record['id'])} is a pattern, not one ID")
            elif not row.is_comment:
                record.warn(f"skipped {row.shown} for its ID: {error}")
            continue
        if re.fullmatch(r"\d+[.,]\d{3}", record["id"]) and not _hex_agrees(record, number):
            record.warn(f"the ID {cells.shown(record['id'])} is read as {number}")
        elif record["hex"] and not _hex_agrees(record, number):
            wrong_hex.append(row.line)
        if columns.headings and (extra := row.cells[len(columns.headings) :]):
            record.warn(
                f"{cells.shown(' '.join(extra))} is past the last column, and left out;"
                " put quotes round a cell that holds the delimiter"
            )
        yield number, record
    source.warn_once(wrong_hex, "the hexadecimal ID differs from the decimal one, which is used")


def _is_total(row: Row) -> bool:
    first, *rest = filter(None, row.cells)
    return len(rest) == 1 and bool(_TOTAL.fullmatch(first))


def _hex_agrees(record: Record, number: int) -> bool:
    try:
        # RadioReference's hexadecimal for a Motorola Type II talkgroup lacks the four status bits.
        return cells.hexadecimal(record["hex"]) in (number, number / 16)
    except ValueError:
        return False


def read_talkgroups(source: Source, columns: Columns, rows: list[Row]) -> None:
    analog = []
    for number, record in _records(source, columns, rows):
        mode = record.read("mode", _mode, "D")
        if mode[0] in "Aa":
            analog.append(record.line)
        always_encrypted = mode.endswith("E") or (mode.endswith("e") and mode.islower())
        source.add_talkgroup(
            Talkgroup(
                source,
                record.line,
                number,
                record.label("name"),
                record.label("description"),
                record.label("category"),
                record.label("service"),
                encrypted=record.read("encrypted", cells.yes_or_no, always_encrypted),
                enabled=record.read("enabled", cells.yes_or_no, True),
                priority=record.read("priority", _priority, 10),
            )
        )
    source.warn_once(analog, "an analog talkgroup becomes a P25 one")


def _mode(cell: str) -> str:
    mode = re.sub(r" ?enc$", "E", cell.rstrip("."), flags=re.IGNORECASE)
    mode = {"analog": "A", "digital": "D", "tdma": "T", "fdma": "D", "mixed": "M"}.get(mode.lower(), mode)
    if not MODE.fullmatch(mode):
        raise ValueError(f"{cells.shown(cell)} is not a mode such as D, T or DE")
    return mode


def _priority(cell: str) -> int:
    if not 1 <= cells.whole(cell) <= 10:
        raise ValueError(f"{cell} is not from 1 to 10")
    return cells.whole(cell)


def read_radios(source: Source, columns: Columns, rows: list[Row]) -> None:
    for number, record in _records(source, columns, rows):
        source.add_radio(
            Radio(
                source,
                record.line,
                number,
                record.label("name"),
                record.label("serial"),
                record.label("agency"),
                record.read("kind", _radio_kind, "portable"),
                record["talkgroup"],
                record.read("enabled", cells.yes_or_no, True),
            )
        )


def _radio_kind(cell: str) -> str:
    for kind, words in _RADIO_KINDS.items():
        if letters(cell).removesuffix("radio") in words:
            return kind
    raise ValueError(f"{cells.shown(cell)} is none of {', '.join(_RADIO_KINDS)}")
