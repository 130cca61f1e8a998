"""The rows of a table, by the meaning of their cells."""

import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from zonelab.importers import cells
from zonelab.importers.columns import Columns
from zonelab.importers.found import Source
from zonelab.importers.rows import Row

T = TypeVar("T")

_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?-(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)|\d\d:\d\d:00")


class Record:
    def __init__(self, source: Source, columns: Columns, row: Row) -> None:
        self.source, self.columns, self.row, self.line = source, columns, row, row.line

    def __getitem__(self, key: str) -> str:
        column = self.columns.index.get(key, len(self.row.cells))
        return self.row.cells[column] if column < len(self.row.cells) else ""

    def warn(self, cause: str) -> None:
        self.source.warn(self.line, cause)

    def read(self, key: str, reader: Callable[[str], T], default: T) -> T:
        """The default stands for a blank cell, and with a warning for one that makes no sense."""
        try:
            return reader(self[key]) if self[key] else default
        except ValueError as error:
            self.warn(f"the {self.columns.title(key)} cell is left out: {error}")
            return default

    def label(self, key: str) -> str:
        if _DATE.fullmatch(self[key]):
            self.warn(f"'{self[key]}' is kept, but a spreadsheet may have made a date or time of it")
        return self.read(key, cells.label, "")

    def id(self) -> int:
        """From the decimal column, or else the hexadecimal one. Raises ValueError."""
        return cells.hexadecimal(self["hex"]) if self["hex"] and not self["id"] else cells.whole(self["id"])

    def hex_is(self, *numbers: float) -> bool:
        try:
            return cells.hexadecimal(self["hex"]) in numbers
        except ValueError:
            return False

    def warn_of_strays(self) -> None:
        """Of cells that no heading stands above."""
        headings, values = self.columns.headings, self.row.cells
        if not headings:
            return
        if strays := [cell for heading, cell in zip(headings, values, strict=False) if cell and not heading]:
            self.warn(f"{cells.shown(' '.join(strays))} is in a column with no heading, and left out")
        if extra := values[len(headings) :]:
            self.warn(
                f"{cells.shown(' '.join(extra).strip())} is past the last column, and left out;"
                " put quotes round a cell that holds the delimiter"
            )


def records(source: Source, columns: Columns, rows: list[Row]) -> Iterator[Record]:
    """Without the comments. In a column of names, a # may start a name."""
    starts_with_number = 0 in map(columns.index.get, ("id", "hex", "rfss"))
    commented_out = []
    for row in rows:
        if not (row.is_comment and (starts_with_number or len(row.cells) == 1)):
            yield Record(source, columns, row)
        elif cells.is_whole(row.cells[0].lstrip("# ")):
            commented_out.append(row.line)
    source.warn_once(commented_out, "skipped: a # makes this row a comment")
