"""Which column holds what, going by a table's header."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeVar

from zonelab.importers import cells
from zonelab.importers.found import Source
from zonelab.importers.rows import Row

T = TypeVar("T")
Subject = Literal["sites", "talkgroups", "radios"]

# Headings, in lower case with only their letters. The first that a table has is taken.
_HEADINGS: dict[Subject, dict[str, str]] = {
    "sites": {
        "frequencies": "frequencies frequency freqs freq voicechannels voicefrequencies voice channels",
        "control": "controlchannellist controlchannels controlchannel controlfrequencies control cclist cc",
        "rfss": "rfss rfssid rfssdec zone",
        "id": "sitedec siteid sitenumber siteno sitenum id site",
        "hex": "sitehex",
        "nac": "sitenac nac",
        "name": "sitename description name sitedescription sysname site",
        "county": "countyname county",
        "latitude": "lat latitude",
        "longitude": "lon long lng longitude",
        "km": "rangekm",
        "miles": "range rangemi rangemiles",
        "tags": "tgidtagsfile",
    },
    "talkgroups": {
        "id": "tgid talkgroupid tgiddec talkgroupdec tgdec groupid talkgroupnumber decimal dec decimalid"
        " id talkgroup tg",
        "hex": "hex hexadecimal tgidhex hexid",
        "name": "alphatag alpha talkgroupname talkgroupalias tgname name alias label talkgroup tag",
        "mode": "mode",
        "description": "description desc",
        "service": "tag servicetag servicetype",
        "category": "category group agency",
        "encrypted": "encrypted encryption enc",
        "enabled": "enabled active",
        "priority": "priority",
    },
    "radios": {
        "id": "radioid rid unitid uid suid subscriberid subscriberunitid radioiddec radioiddecimal"
        " radioidnumber trunkingid trunkid pid lid individualid"
        " id idnumber iddec decimal dec radionumber radiono radio unit",
        "hex": "radioidhex unitidhex idhex hexid hex",
        "name": "alias radioalias unitalias useralias radiouseralias alphatag callsign unitname radioname"
        " name label tag unit radio user assignedto description",
        "serial": "serialnumber serial serialno serialnum serialnr sn radioserialnumber radioserial esn",
        "agency": "agency agencyname department dept organization organisation owner",
        "kind": "kind radiotype type",
        "talkgroup": "talkgroup defaulttalkgroup hometalkgroup",
        "enabled": "enabled active status",
    },
}
_CHOICES = {
    subject: {key: headings.split() for key, headings in keys.items()} for subject, keys in _HEADINGS.items()
}
# Words that also count inside a longer heading, such as "Statewide Radio ID".
_WITHIN = {
    ("talkgroups", "id"): "talkgroupid",
    ("radios", "id"): "radioid",
    ("radios", "name"): "alias",
    ("radios", "serial"): "serial",
    ("radios", "agency"): "agency",
}
# These head a column of IDs or one of names.
_WEAK = {"talkgroup", "tg", "radio", "unit"}
# These IDs could be either a talkgroup's or a radio's.
_VAGUE = {"id", "decimal", "dec", "hex", "hexid", "idhex", "iddec", "idnumber", "decimalid", "hexadecimal"}
_COMMON = {"id", "hex", "name", "enabled"}


@dataclass
class Columns:
    subject: Subject | None
    """None for IDs and names that could be of talkgroups or of radios."""
    index: dict[str, int]
    headings: list[str]

    def heading(self, key: str) -> str:
        return letters(self.headings[self.index[key]]) if self.headings and key in self.index else ""

    def holds_frequencies(self, column: int) -> bool:
        """The frequency column, its like (Frequency 2), and those with no heading of their own."""
        if "frequencies" not in self.index:
            return False
        heading = letters(self.headings[column]) if column < len(self.headings) else ""
        return heading in _CHOICES["sites"]["frequencies"] or heading in ("", "column", "unnamed")

    def unused(self) -> list[str]:
        used = set(self.index.values())
        return [
            heading
            for n, heading in enumerate(self.headings)
            if heading and n not in used and not self.holds_frequencies(n)
        ]


def letters(heading: str) -> str:
    return re.sub(r"[^a-z]|mhz\b", "", heading.casefold())


def columns_for(subject: Subject, headings: list[str]) -> Columns:
    free = {letters(heading): n for n, heading in reversed(list(enumerate(headings)))}
    index = {}
    for key, choices in _CHOICES[subject].items():
        exact = [choice for choice in choices if choice in free]
        word = _WITHIN.get((subject, key)) if len(headings) > 1 else None
        longer = [heading for heading in free if word and word in heading and "hex" not in heading]
        if found := sorted(exact + longer, key=lambda heading: key == "id" and heading in _VAGUE | _WEAK):
            index[key] = free.pop(found[0])
    return Columns(subject, index, headings)


def header(row: Row) -> Columns | None:
    """The columns that a row announces, if it is a header."""
    if any(cell[:1].isdecimal() and not letters(cell)[1:] for cell in row.cells):
        return None
    sites, talkgroups, radios = (columns_for(subject, row.cells) for subject in _CHOICES)
    lists = [columns for columns in (radios, talkgroups) if columns.index.keys() & {"id", "hex"}]
    if sites.index.keys() & {"frequencies", "control"}:
        if {"tone", "tgnumber"} & set(map(letters, row.cells)):
            return None  # conventional channels
        if len(sites.index) >= max([2, *(len(columns.index) for columns in lists)]):
            return sites
    # A radio's row may name its talkgroup, but a talkgroup's row names no radio: so radios come first.
    for columns in lists:
        if _id_heading(columns) not in _VAGUE | _WEAK:
            return columns
    fits = [_fit(columns) for columns in lists]
    if not lists or (max(fits) == (False, 1) and len(row.cells) > 1):
        return None
    best = lists[fits.index(max(fits))]
    if not max(fits)[0] and (fits.count(max(fits)) > 1 or best.index.keys() <= _COMMON):
        return Columns(None, best.index, row.cells)
    return best


def _id_heading(columns: Columns) -> str:
    return columns.heading("id") or columns.heading("hex")


def _fit(columns: Columns) -> tuple[bool, int]:
    """Whether a heading hints at what the IDs are of, and how many columns have a meaning."""
    hinted = {_id_heading(columns), columns.heading("name")} & _WEAK or "serial" in columns.index
    return bool(hinted), len(columns.index)


class Record:
    """One row, by the meaning of its cells."""

    def __init__(self, source: Source, columns: Columns, row: Row) -> None:
        self.source, self.columns, self.line, self.cells = source, columns, row.line, row.cells

    def __getitem__(self, key: str) -> str:
        column = self.columns.index.get(key, len(self.cells))
        return self.cells[column] if column < len(self.cells) else ""

    def warn(self, cause: str) -> None:
        self.source.warn(self.line, cause)

    def read(self, key: str, reader: Callable[[str], T], default: T) -> T:
        """The default stands for a blank cell, and with a warning for one that makes no sense."""
        try:
            return reader(self[key]) if self[key] else default
        except ValueError as error:
            self.warn(f"the {key} cell is left out: {error}")
            return default

    def label(self, key: str) -> str:
        return self.read(key, cells.label, "")

    def id(self) -> int:
        """From the decimal column, or else the hexadecimal one. Raises ValueError."""
        return cells.hexadecimal(self["hex"]) if self["hex"] and not self["id"] else cells.whole(self["id"])
