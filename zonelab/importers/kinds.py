"""Telling a file's kind from its content, and handing it to its reader."""

import re
from pathlib import Path

from trunking.errors import BadInput
from trunking.files.text import decode, read_bytes
from trunking.files.yaml_reader import JSON_START
from zonelab.importers.columns import header
from zonelab.importers.configs import read_config
from zonelab.importers.found import ListOf, Source
from zonelab.importers.rows import text_rows
from zonelab.importers.sdrtrunk import read_playlist
from zonelab.importers.tables import read_table

_ZIP = b"PK\x03\x04"
_UNREAD = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file; save it as plain xlsx or CSV",
    b"%PDF": "a PDF; export the table as CSV",
    b"\x1f\x8b": "compressed; unpack it first",
}
_HTML = re.compile(r"\s*+<(?:!doctype html|html|table)\b", re.IGNORECASE)
_XML = re.compile(r"\s*+<[?!a-zA-Z]")
_YAML = re.compile(
    r"^ *(?:groupVoice|sites|systems|trunking) *:[ \t]*(?:$|[#\[])", re.IGNORECASE | re.MULTILINE
)
_NO_TABLE = (
    "found no header that names an ID or frequency column (such as Decimal, Radio ID or Frequencies),"
    " and no rows that start with an ID"
)
_UNCALCULATED = "a formula has no saved result, so reads as blank; open the workbook and save it again"


def read_source(path: Path, list_of: ListOf | None = None, encoding: str | None = None) -> Source:
    source, data = Source(str(path), list_of), read_bytes(path)
    for start, what in _UNREAD.items():
        if data.startswith(start):
            raise BadInput(f"{path}: this is {what}")
    if data.startswith(_ZIP):
        _read_workbook(source, data)
        return source
    text, guess = decode(data, source.name, encoding)
    if guess:
        source.warn(guess[0], f"{guess[1]}, or give --encoding")
    if not text.strip():
        raise BadInput(f"{path}: the file is empty")
    if _HTML.match(text):
        raise BadInput(f"{path}: this is a web page; download the CSV, or paste the table into a text file")
    if _XML.match(text):
        read_playlist(source, text)
    elif JSON_START.match(text) or _YAML.search(text):
        read_config(source, text)
    elif not read_table(source, *text_rows(source, text, lambda row: header(row) is not None)):
        raise BadInput(f"{path}: not a kind of file that can be imported: {_NO_TABLE}")
    return source


def _read_workbook(source: Source, data: bytes) -> None:
    from zonelab.importers.workbook import read_sheets  # slow to import

    sheets = [sheet for sheet in read_sheets(source, data) if sheet.rows]
    for title, rows, uncalculated in sheets:
        sheet = Source(f"{source.name}[{title}]" if len(sheets) > 1 else source.name, source.list_of)
        # What the sheet has goes straight into the workbook's lists.
        sheet.kinds, sheet.warnings, sheet.companions = source.kinds, source.warnings, source.companions
        sheet.sites, sheet.talkgroups, sheet.radios = source.sites, source.talkgroups, source.radios
        sheet.warn_once(uncalculated, _UNCALCULATED)
        if not read_table(sheet, rows):
            sheet.warn(rows[0].line, f"skipped the sheet: {_NO_TABLE}")
    if not source.kinds:
        raise BadInput(f"{source.name}: not a kind of workbook that can be imported: {_NO_TABLE}")
