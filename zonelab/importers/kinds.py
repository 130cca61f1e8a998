"""Telling a file's kind from its content, and handing it to its reader."""

import re
from dataclasses import replace

from trunking.errors import BadInput
from trunking.files.text import decode
from trunking.files.yaml_reader import JSON_START
from zonelab.importers.columns import header, is_conventional
from zonelab.importers.configs import read_config
from zonelab.importers.found import Source
from zonelab.importers.rows import Row, text_rows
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
# "Sites:" may also be the title of a table, whose next line is not indented.
_YAML = re.compile(
    r"^ *+(?:groupVoice *+:[ \t]*+(?:$|[#\[])|(?:sites|systems|trunking) *+:[ \t]*+(?:[#\[]|\n++[-# \t]))",
    re.IGNORECASE | re.MULTILINE,
)
_NO_TABLE = (
    "found no header that names an ID or frequency column (such as Decimal, Radio ID or Frequencies),"
    " and no rows that start with an ID"
)
_CONVENTIONAL = (
    "it lists conventional channels, not trunked sites; type those under a fleetmap's `conventional`"
)
_UNCALCULATED = "a formula has no saved result, so reads as blank; open the workbook and save it again"


def read_source(source: Source, data: bytes, encoding: str | None = None) -> Source:
    """Fills `source` with what is in the file."""
    for start, what in _UNREAD.items():
        if data.startswith(start):
            raise BadInput(f"{source.name}: this is {what}")
    if data.startswith(_ZIP):
        _read_workbook(source, data)
    else:
        text, guess = decode(data, source.name, encoding)
        if guess:
            source.warn(guess[0], f"{guess[1]}, or give --encoding")
        _read_text(source, text)
    if not (source.sites or source.talkgroups or source.radios or source.warnings):
        source.warn(1, "the file lists no site, talkgroup or radio")
    return source


def _read_text(source: Source, text: str) -> None:
    if not text.strip():
        raise BadInput(f"{source.name}: the file is empty")
    if _HTML.match(text):
        raise BadInput(
            f"{source.name}: this is a web page; download the CSV, or paste the table into a text file"
        )
    if _XML.match(text):
        read_playlist(source, text)
    elif JSON_START.match(text) or _YAML.search(text):
        read_config(source, text)
    else:
        rows, delimiter = text_rows(source, text, lambda row: bool(header(row)) or is_conventional(row))
        if not read_table(source, rows, delimiter):
            raise BadInput(f"{source.name}: not a kind of file that can be imported: {_why_unread(rows)}")


def _read_workbook(source: Source, data: bytes) -> None:
    from zonelab.importers.workbook import read_sheets  # slow to import

    sheets = [sheet for sheet in read_sheets(source, data) if sheet.rows]
    for title, rows, uncalculated in sheets:
        # The copy shares the workbook's lists, so what a sheet has goes straight into them.
        sheet = replace(source, name=f"{source.name}[{title}]") if len(sheets) > 1 else source
        sheet.warn_once(uncalculated, _UNCALCULATED)
        if not read_table(sheet, rows):
            sheet.warn(rows[0].line, f"skipped the sheet: {_why_unread(rows)}")
    if not source.kinds:
        cause = _why_unread(sheets[0].rows) if sheets else "it is empty"
        raise BadInput(f"{source.name}: not a kind of workbook that can be imported: {cause}")


def _why_unread(rows: list[Row]) -> str:
    return _CONVENTIONAL if any(map(is_conventional, rows)) else _NO_TABLE
