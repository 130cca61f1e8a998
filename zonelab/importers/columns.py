"""Which column holds what, going by a table's header."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

from zonelab.importers.rows import Row

Subject = Literal["sites", "talkgroups", "radios"]

# Headings, in lower case with only their letters. The first that a table has is taken.
_HEADINGS: dict[Subject, dict[str, str]] = {
    "sites": {
        "frequencies": "frequencies frequency freqs freq voicechannels voicefrequencies voicechannel voice"
        " txfrequency txfreq transmitfrequency downlink downlinkfrequency channels",
        "control": "controlchannellist controlchannels controlchannel controlfrequencies controlfrequency"
        " control cclist cc",
        "rfss": "rfss rfssid rfssdec rfssnumber zone",
        "id": "sitedec siteid sitenumber siteno sitenum id site",
        "hex": "sitehex",
        "nac": "nac nachex nacdec nacdecimal",
        "wacn": "wacn wacnid wacnhex",
        "system_id": "systemid sysid systemidhex sysidhex",
        "name": "sitename description name sitedescription sysname site",
        "county": "countyname county",
        "latitude": "lat latitude latn latituden",
        "longitude": "lon long lng longitude lonw longw longitudew",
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
_SPARE = ("secondary", "alternate", "alt", "backup")


def _choices(subject: Subject) -> dict[str, list[str]]:
    """The headings above, and those with a word added: Talkgroup ID (Hex), Site Latitude, Alternate CC."""
    choices = {key: headings.split() for key, headings in _HEADINGS[subject].items()}
    ids = [heading for heading in choices["id"] if "dec" not in heading]
    choices["id"] += [heading + base for heading in ids for base in ("dec", "decimal")]
    choices["hex"] += [heading + base for heading in ids for base in ("hex", "hexadecimal")]
    if subject == "sites":
        choices["control"] += [
            rank + heading for rank in ("primary", *_SPARE) for heading in choices["control"]
        ]
        for key in choices.keys() - {"id", "hex", "name"}:
            choices[key] += [f"site{heading}" for heading in choices[key]]
    return choices


_CHOICES = {subject: _choices(subject) for subject in _HEADINGS}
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
_VAGUE = {"decimal", "dec", "hex", "hexid", "decimalid", "hexadecimal"}
_VAGUE |= {
    word + base for word in ("id", "idnumber") for base in ("", "dec", "decimal", "hex", "hexadecimal")
}
_COMMON = {"id", "hex", "name", "enabled"}


@dataclass
class Columns:
    subject: Subject | None
    """None for IDs and names that could be of talkgroups or of radios."""
    index: dict[str, int]
    headings: list[str]

    def heading(self, key: str) -> str:
        return letters(self.headings[self.index[key]]) if self.headings and key in self.index else ""

    def title(self, key: str) -> str:
        """What to call a column in a warning."""
        return self.headings[self.index[key]] if self.headings else key

    @cached_property
    def control(self) -> dict[int, bool]:
        """The columns of control channels, each with whether it is for spares."""
        known = _CHOICES["sites"]["control"] if self.subject == "sites" else []
        headings = enumerate(map(letters, self.headings))
        return {n: heading.startswith(_SPARE) for n, heading in headings if heading in known}

    def holds_frequencies(self, column: int) -> bool:
        """The frequency column, its like (Frequency 2), and those with no heading of their own."""
        if "frequencies" not in self.index:
            return False
        heading = letters(self.headings[column]) if column < len(self.headings) else ""
        if heading == "channels":  # beside another frequency column, this is a count
            return self.heading("frequencies") == heading
        return heading in _CHOICES["sites"]["frequencies"] or heading in ("", "column", "unnamed")

    def may_be_overrun(self, column: int) -> bool:
        """Whether a column, such as Notes, stands where a long list of frequencies runs on."""
        if column <= self.index["frequencies"] or column in self.index.values() or column in self.control:
            return False
        return not re.search("freq|chan|rx|receive|input|uplink|cent", letters(self.headings[column]))

    def unused(self) -> list[str]:
        used = {*self.index.values(), *self.control}
        return [
            heading
            for n, heading in enumerate(self.headings)
            if heading and n not in used and not self.holds_frequencies(n)
        ]


@lru_cache(maxsize=1024)
def letters(heading: str) -> str:
    """Without a unit that the values show anyway."""
    return re.sub(r"[^a-z]|[mk]hz\b|\b(?:hz|dd|(?:decimal )?deg(?:rees)?)\b", "", heading.casefold())


def is_conventional(row: Row) -> bool:
    """Whether this is the header of a table of conventional channels."""
    headings = set(map(letters, row.cells))
    return bool(
        headings & {"frequency", "frequencyoutput"} and headings & {"tone", "ploutputtone", "tgnumber"}
    )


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
    # A radio's row may name its talkgroup, but a talkgroup's row names no radio: so radios come first.
    certain = next((columns for columns in lists if _id_heading(columns) not in _VAGUE | _WEAK), None)
    if sites.index.keys() & {"frequencies", "control"}:
        if is_conventional(row):
            return None
        # A radio has channels too.
        of_radios = sites.heading("frequencies") == "channels" and (certain or "serial" in radios.index)
        if not of_radios and len(sites.index) >= max([2, *(len(columns.index) for columns in lists)]):
            return sites
    if certain:
        return certain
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
