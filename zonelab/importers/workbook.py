"""Rows of cells, from the sheets of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from typing import Any, NamedTuple

from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import column_index_from_string
from openpyxl.utils.escape import unescape

from trunking.errors import BadInput
from trunking.files import limits
from zonelab.importers import cells
from zonelab.importers.found import Source
from zonelab.importers.rows import Row, tidy_row

# openpyxl tells of neither when it streams a sheet, and streaming is what keeps memory low.
_MERGED = re.compile(rb'<(?:\w{1,9}:)?mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_NO_RESULT = re.compile(
    rb'<c r="[A-Z]{1,3}(\d{1,7})"(?![^<>]* t="str")[^<>]*+>'
    rb"<f[^<>]*+>(?:[^<]*+</f>)?(?:<v ?/>|<v></v>)?</c>"
)
_MOST_EXACT = 10**15  # a spreadsheet keeps 15 digits


class Sheet(NamedTuple):
    title: str
    rows: list[Row]
    uncalculated: list[int]
    """The lines with a formula whose result was not saved, as when a script wrote the workbook."""


def read_sheets(source: Source, data: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile never gives more than an entry declares.
            size = sum(entry.file_size for entry in archive.infolist())
        if size > limits.WORKBOOK_BYTES:
            raise BadInput(
                f"{source.name}: unzips to more than the limit of {limits.WORKBOOK_BYTES // limits.MIB} MiB"
            )
        with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
            reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            reader.read()
            return list(_sheets(source, reader))
    except BadInput:
        raise
    except Exception as error:  # openpyxl lets out whatever a damaged part happens to raise
        cause = cells.text(str(error.__cause__ or error).partition("\n")[0])[:200]
        raise BadInput(f"{source.name}: not an xlsx workbook that can be read ({cause})") from None


def _sheets(source: Source, reader: Any) -> Iterator[Sheet]:
    rows_left, cells_left = limits.ROWS, limits.WORKBOOK_CELLS
    parts = {sheet.name: relation.target for sheet, relation in reader.parser.find_sheets()}
    for sheet in reader.wb.worksheets:
        sheet.reset_dimensions()  # some programs declare a wrong size
        xml, rows, above = reader.archive.read(parts[sheet.title]), [], 0
        for line, values in _unmerged(sheet.iter_rows(), xml):
            # A row that is not there counts as a cell, since it too takes time.
            rows_left, cells_left, above = rows_left - 1, cells_left - len(values) - (line - above), line
            if rows_left < 0 or cells_left < 0 or line > limits.ROWS:
                raise BadInput(
                    f"{source.name}: more than the limit of {limits.ROWS:,} rows"
                    f" or {limits.WORKBOOK_CELLS:,} cells"
                )
            if row := tidy_row(line, values):
                rows.append(row)
        yield Sheet(sheet.title, rows, sorted({int(line) for line in _NO_RESULT.findall(xml)}))


def _unmerged(rows: Iterator[tuple[object, ...]], xml: bytes) -> Iterator[tuple[int, list[str]]]:
    """A cell that is merged down several rows, such as one agency's name, counts in each of them."""
    starts = defaultdict(list)
    for letters, first, last in _MERGED.findall(xml):
        starts[int(first)].append((column_index_from_string(letters.decode()) - 1, int(last)))
    merged: dict[int, tuple[int, str]] = {}
    for line, row in enumerate(rows, 1):
        if not row and line <= limits.ROWS:
            continue  # openpyxl makes up every row before the last, which may be a million down
        values = [_written(cell) for cell in row]
        if merged and any(values):
            merged = {column: cell for column, cell in merged.items() if line <= cell[0]}
            for column, (_, value) in merged.items():
                values += [""] * (column + 1 - len(values))
                values[column] = value
        merged.update({n: (last, values[n]) for n, last in starts.get(line, ()) if n < len(values)})
        yield line, values


def _written(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        return str(unescape(value))
    if isinstance(value, datetime):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    if abs(value) >= _MOST_EXACT:
        return f"{value:.2E}"
    if value != int(value):
        # Never three places, which would look like a group of thousands.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", f"{value:.9f}".rstrip("0"))
    digits, style = str(int(value)), cell.number_format
    if style == "0.00E+00" and re.fullmatch(r"[1-9]0{0,9}", digits):
        return f"{value:.2E}"  # typed as 2E1, which may be hexadecimal
    return digits.zfill(len(style)) if re.fullmatch("0{2,20}", style) else digits
