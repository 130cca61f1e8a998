"""Telling a file's kind from its content, and handing it to its reader."""

from pathlib import Path

from trunking.errors import BadInput
from trunking.files.text import decode, read_bytes
from zonelab.importers.columns import header
from zonelab.importers.found import ListOf, Source
from zonelab.importers.rows import text_rows, workbook_sheets
from zonelab.importers.tables import read_table


def read_source(path: Path, list_of: ListOf | None = None, encoding: str | None = None) -> Source:
    source = Source(str(path), list_of)
    text = decode(read_bytes(path), source.name, encoding).text
    if not read_table(source, *text_rows(source, text, lambda row: header(row) is not None)):
        raise BadInput(f"{path}: unknown kind of file")
    return source
