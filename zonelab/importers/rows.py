"""Rows of cells, from delimited text."""

import csv
import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from trunking.errors import BadInput
from trunking.files import limits
from zonelab.importers import cells
from zonelab.importers.found import Source

_DELIMITERS = "\t;,|"
_SAMPLE_LINES = 100
_LINES_IN_A_CELL = 20
_ONE_CELL = re.compile(r'"((?:[^"]|"")*+)"')
_LINED_UP = re.compile(r"(?!#)(?:[^\t;,| ]++(?: [^\t;,| ]++)*+(?:  ++|$)){3,}+")


class Row(NamedTuple):
    """Never empty, and its last cell is never blank."""

    line: int
    cells: list[str]

    @property
    def is_comment(self) -> bool:
        """A lone `#` heads a column of row numbers, and `#N/A` is a value that went wrong."""
        first = self.cells[0]
        if first == "#":
            return len(self.cells) == 1
        return first.startswith("#") and not cells.SPREADSHEET_ERROR.fullmatch(first)

    @property
    def shown(self) -> str:
        return cells.shown(" ".join(filter(None, self.cells)))


def tidy_row(line: int, values: list[str]) -> Row | None:
    tidy = [cells.text(value) if value else "" for value in values]
    while tidy and not tidy[-1]:
        tidy.pop()
    return Row(line, tidy) if tidy else None


def text_rows(source: Source, text: str, is_header: Callable[[Row], bool]) -> tuple[list[Row], str]:
    """The rows, and the delimiter under which they make the most sense."""
    if text.count("\n") > limits.ROWS:
        raise BadInput(f"{source.name}: more than the limit of {limits.ROWS:,} rows")
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        if len(line) > limits.LINE_CHARACTERS:
            raise BadInput(
                f"{source.name}:{number}: longer than the limit of {limits.LINE_CHARACTERS:,} characters"
            )
    if declared := re.fullmatch(r'"?sep=([^\w"])"?[,;\t]*', lines[0], re.IGNORECASE):
        lines[0], delimiter = "", declared[1]
    else:
        if all(_ONE_CELL.fullmatch(line) for line in _sample(lines)) and re.search("[\t;,|]", text):
            # A spreadsheet that expected another delimiter has saved each row as one cell.
            lines = [m[1].replace('""', '"') if (m := _ONE_CELL.fullmatch(line)) else line for line in lines]
        sample = _sample(lines)
        if sum(bool(_LINED_UP.fullmatch(line.strip())) for line in sample) > len(sample) / 2:
            raise BadInput(f"{source.name}: columns lined up with spaces hide blank cells; save it as CSV")

        def sense(delimiter: str) -> tuple[bool, int, bool, int]:
            rows = list(_split(Source(""), sample, delimiter))
            numbered = [row for row in rows if any(map(cells.is_whole, row.cells[:2]))]
            headers = [row for row in rows if len(row.cells) > 1 and is_header(row)]
            # A comment may list the columns with commas, whatever the rows use.
            headed = any(not row.is_comment for row in headers)
            return headed, sum(len(row.cells) > 1 for row in numbered), bool(headers), len(numbered)

        delimiter = max(_DELIMITERS, key=sense)
    return list(_split(source, lines, delimiter)), delimiter


def _sample(lines: list[str]) -> list[str]:
    return list(islice(filter(str.strip, lines), _SAMPLE_LINES))


def _split(source: Source, lines: list[str], delimiter: str) -> Iterator[Row]:
    def parse(record: str) -> list[str]:
        return next(csv.reader([record + "\n"], delimiter=delimiter, skipinitialspace=True), [])

    # The csv module alone would let one stray quote swallow the rest of the file.
    closing = re.compile(rf'(?:[^"]|"")*+" *(?:{re.escape(delimiter)}|$)')
    end = 0
    while end < len(lines):
        start, end = end, end + 1
        record = lines[start]
        values = parse(record) if '"' in record else record.split(delimiter)
        while values[-1].endswith("\n") and not record.lstrip().startswith("#"):
            ahead = lines[end : start + _LINES_IN_A_CELL]
            last = next((n for n, line in enumerate(ahead) if '"' in line.replace('""', "")), None)
            longer = "" if last is None else "\n".join([record, *ahead[: last + 1]])
            if last is None or not closing.match(ahead[last]) or len(longer) > limits.LINE_CHARACTERS:
                source.warn(start + 1, "a quote is never closed; read as if it were not there")
                values[-1:] = values[-1].split(delimiter)
                break
            record, end = longer, end + last + 1
            values = parse(record)
        if row := tidy_row(start + 1, values):
            yield row
