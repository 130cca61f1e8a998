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
        "id": "decimal dec tgid talkgroupid tgiddec talkgroupdec tgdec decimalid groupid talkgroupnumber"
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
        " radioidnumber trunkingid trunkid pid lid id iddec decimal dec radionumber radiono radio unit",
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
# These IDs could be either a talkgroup's or a radio's.
_VAGUE = {"id", "decimal", "dec", "hex", "hexid"}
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
        if heading := next((choice for choice in choices if choice in free), None):
            index[key] = free.pop(heading)
    return Columns(subject, index, headings)


def header(row: Row) -> Columns | None:
    """The columns that a row announces, if it is a header."""
    if any(cell[:1].isdecimal() and not letters(cell)[1:] for cell in row.cells):
        return None
    sites, talkgroups, radios = (columns_for(subject, row.cells) for subject in _CHOICES)
    lists = [columns for columns in (talkgroups, radios) if columns.index.keys() & {"id", "hex"}]
    rivals = max((len(columns.index) for columns in lists), default=0)
    conventional = {"tone", "tgnumber"} & set(map(letters, row.cells))
    if (
        sites.index.keys() & {"frequencies", "control"}
        and len(sites.index) >= max(2, rivals)
        and not conventional
    ):
        return sites
    if not lists:
        return None

    def fit(columns: Columns) -> tuple[bool, int]:
        heading = columns.heading("id") or columns.heading("hex")
        return heading not in _VAGUE, len(columns.index)

    best = max(lists, key=fit)
    if len(best.index) == 1 and len(row.cells) > 1 and not fit(best)[0]:
        return None
    if (
        len(lists) == 2
        and not fit(best)[0]
        and (fit(talkgroups) == fit(radios) or best.index.keys() <= _COMMON)
    ):
        return Columns(None, best.index, row.cells)
    if fit(talkgroups) == fit(radios):
        return radios
    return best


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

    def id(self) -> int:
        """From the decimal column, or else the hexadecimal one. Raises ValueError."""
        return cells.hexadecimal(self["hex"]) if self["hex"] and not self["id"] else cells.whole(self["id"])
