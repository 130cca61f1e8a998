"""Tables with one ID a row: talkgroups and radios."""

import re
from collections.abc import Iterator
from pathlib import Path

from protocol.values import MAX_TALKGROUP
from zonelab.importers import cells
from zonelab.importers.columns import Columns, letters
from zonelab.importers.found import ListOf, Radio, Source, Talkgroup
from zonelab.importers.records import Record, records
from zonelab.importers.rows import Row

# Analog, digital, mixed or TDMA; then E if always encrypted, or e if only at times.
MODE = re.compile(r"[ADMT]?E|[ADMT]", re.IGNORECASE)
_TOTAL = re.compile(r"(?:grand |sub-?)?totals?(?: radios| talkgroups)?:?|count:?", re.IGNORECASE)
_MOTOROLA_TALKGROUPS = 80_000_000  # its management tools number talkgroups from here
_NAMED_FOR: dict[ListOf, re.Pattern[str]] = {
    "talkgroups": re.compile(r"talk.?group|tgid|(?<![a-z])tgs?(?![a-z])"),
    "radios": re.compile(r"unit|radio(?!.?ref)|subscriber|(?<![a-z])[ru]ids?(?![a-z])"),
}
_RADIO_KINDS = {
    "portable": ("portable", "handheld", "ht"),
    "mobile": ("mobile", "vehicle"),
    "control_station": ("controlstation", "consolette"),
    "station_base": ("stationbase", "base", "basestation"),
}


def list_of(source: Source, line: int, ids: list[str], like_talkgroups: bool) -> ListOf:
    """Whether bare IDs and names are of talkgroups, as OP25's tags are, or of radios, as unit tags are."""
    numbers = [cells.whole(cell) for cell in ids if cells.is_whole(cell)]
    named = [what for what, words in _NAMED_FOR.items() if words.search(Path(source.name).name.lower())]
    found: ListOf
    if source.list_of:
        found = source.list_of
    elif sum(MAX_TALKGROUP + 1 < number < _MOTOROLA_TALKGROUPS for number in numbers) > len(numbers) / 5:
        found = "radios"
    elif len(named) == 1:
        found = named[0]
    elif like_talkgroups:
        found = "talkgroups"
    else:
        source.warn(line, "these IDs could be of radios or talkgroups; read as radios (see --list-of)")
        found = "radios"
    source.bare_lists.append(found)
    return found


def _numbered(source: Source, columns: Columns, rows: list[Row]) -> Iterator[tuple[int, Record]]:
    """The rows that have an ID, each with it."""
    wrong_hex, decimal, like_hex = [], [], 0
    for record in records(source, columns, rows):
        typed = record["id"]
        if len(columns.headings) > 2 and _is_total(record.row):
            record.warn(f"skipped {record.row.shown}: it is a total")
            continue
        try:
            number = record.id()
        except ValueError as error:
            like_hex += bool(re.fullmatch(r"(?=.*\d)[0-9a-fA-F]{1,6}", typed))
            if cells.is_pattern(typed):
                record.warn(f"skipped: {cells.shown(typed)} is a pattern, not one ID")
            else:
                record.warn(f"skipped {record.row.shown} for its ID: {error}")
            continue
        # RadioReference's hexadecimal for a Motorola Type II talkgroup lacks the four status bits.
        if not record.hex_is(number, number / 16):
            if re.fullmatch(r"\d+[.,]\d{3}", typed):
                record.warn(f"the ID {cells.shown(typed)} is read as {number}")
            elif record["hex"]:
                wrong_hex.append(record.line)
            elif typed.isdecimal():
                decimal.append(record.line)
        record.warn_of_strays()
        yield number, record
    source.warn_once(wrong_hex, "the hexadecimal ID differs from the decimal one, which is used")
    if like_hex > len(decimal) / 10:
        source.warn_once(
            decimal, "read as decimal, but other IDs look hexadecimal; if all are, head them Hex"
        )


def _is_total(row: Row) -> bool:
    first, *rest = filter(None, row.cells)
    return len(rest) == 1 and bool(_TOTAL.fullmatch(first))


def read_talkgroups(source: Source, columns: Columns, rows: list[Row]) -> None:
    analog, prefixed = [], []
    for number, record in _numbered(source, columns, rows):
        if 0 < number - _MOTOROLA_TALKGROUPS <= MAX_TALKGROUP:
            number -= _MOTOROLA_TALKGROUPS
            prefixed.append(record.line)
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
    source.warn_once(prefixed, f"Motorola's {_MOTOROLA_TALKGROUPS} is taken off the talkgroup's ID")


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
    for number, record in _numbered(source, columns, rows):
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
