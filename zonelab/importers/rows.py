"""Rows of cells, from delimited text or a workbook."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from trunking.errors import BadInput
from trunking.files import limits
from zonelab.importers import cells
from zonelab.importers.found import Source

_DELIMITERS = "\t;,|"
_SAMPLE_LINES = 100
_LINES_IN_A_CELL = 20


class Row(NamedTuple):
    """Never empty, and its last cell is never blank."""

    line: int
    cells: list[str]


def _row(line: int, values: list[str]) -> Row | None:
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
        sample = list(islice(filter(str.strip, lines), _SAMPLE_LINES))

        def sense(delimiter: str) -> tuple[bool, int, int]:
            rows = list(_split(Source(""), sample, delimiter))
            numbered = [row for row in rows if any(map(cells.is_whole, row.cells[:2]))]
            headed = any(is_header(row) for row in rows if len(row.cells) > 1)
            return headed, sum(len(row.cells) > 1 for row in numbered), len(numbered)

        delimiter = max(_DELIMITERS, key=sense)
    return list(_split(source, lines, delimiter)), delimiter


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
        if row := _row(start + 1, values):
            yield row


def workbook_sheets(source: Source, data: bytes) -> list[tuple[str, list[Row]]]:
    """Each sheet's name and rows."""
    from openpyxl import load_workbook  # slow to import

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile never gives more than an entry declares.
            size = sum(entry.file_size for entry in archive.infolist())
        if size > limits.WORKBOOK_BYTES:
            raise BadInput(
                f"{source.name}: unzips to more than the limit of {limits.WORKBOOK_BYTES // limits.MIB} MiB"
            )
        with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
            workbook = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            return list(_sheets(source, workbook))
    except BadInput:
        raise
    except Exception as error:  # openpyxl lets out whatever a damaged part happens to raise
        cause = str(error.__cause__ or error).partition("\n")[0]
        raise BadInput(f"{source.name}: not an xlsx workbook that can be read ({cause})") from None


def _sheets(source: Source, workbook: Any) -> Iterator[tuple[str, list[Row]]]:
    rows_left, cells_left = limits.ROWS, limits.WORKBOOK_CELLS
    for sheet in workbook.worksheets:
        sheet.reset_dimensions()  # some programs declare a wrong size
        rows = []
        for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
            rows_left, cells_left = rows_left - bool(values), cells_left - len(values) - 1
            if rows_left < 0 or cells_left < 0 or line > limits.ROWS:
                raise BadInput(
                    f"{source.name}: more than the limit of {limits.ROWS:,} rows"
                    f" or {limits.WORKBOOK_CELLS:,} cells"
                )
            if values and (row := _row(line, [_written(value) for value in values])):
                rows.append(row)
        yield sheet.title, rows


def _written(value: object) -> str:
    if isinstance(value, float):
        # Nine places, so that a fraction never looks like a group of thousands.
        return str(int(value)) if value.is_integer() else f"{value:.9f}"
    return "" if value is None else str(value)
