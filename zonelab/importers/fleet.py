"""From the talkgroups and radios that were found to a fleetmap's."""

import re
from collections.abc import Iterable
from functools import cache
from typing import TypeVar

from trunking.fleetmap.names import Index
from zonelab.importers import cells
from zonelab.importers.draft import DEFAULT, Draft, Namer
from zonelab.importers.found import Radio, Talkgroup

E = TypeVar("E", Talkgroup, Radio)

_FIRST_DEFAULT_ID = 101
_LEAST_DEFAULTS = 8
_LONGEST_COUNTY = 4  # words


def distinct(noun: str, entries: Iterable[E], *details: str) -> list[E]:
    """The first entry with each ID. Another file's entry gives it the `details` that it lacks."""
    first: dict[int, E] = {}
    for entry in entries:
        earlier = first.setdefault(entry.id, entry)
        if earlier is entry:
            continue
        name = f" ('{entry.name}')" if entry.name else ""
        cause = f"skipped{name}: {noun} {entry.id} is already on {earlier.cited_from(entry)}"
        if earlier.source is not entry.source and (taken := earlier.fill_from(entry, *details)):
            cause += f", which takes its {', '.join(taken)}"
        entry.warn(cause)
    return list(first.values())


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", text.casefold().replace("saint ", "st "))


def add_talkgroups(draft: Draft, talkgroups: list[Talkgroup]) -> None:
    listed = (site["county"] for site in draft.sections["sites"] if "county" in site)
    counties = {tuple(_words(county)): county for county in listed}
    if not talkgroups:
        _add_default_talkgroups(draft, sorted(counties.values()))
        return

    @cache
    def home(category: str) -> list[str]:
        """The county in a category such as "Hinds County Fire"."""
        words = _words(category)
        ends = [n for n, word in enumerate(words) if word in ("county", "co", "parish")]
        spans = [words] + [
            words[max(0, n - size) : n] for n in ends for size in range(_LONGEST_COUNTY, 0, -1)
        ]
        return [counties[tuple(span)] for span in spans if span and tuple(span) in counties][:1]

    names = Namer("talkgroup", (talkgroup.name for talkgroup in talkgroups))
    category = ""
    for talkgroup in talkgroups:
        name = talkgroup.name or talkgroup.description
        entry = {
            "name": names.unique(talkgroup, name or f"TG {talkgroup.id}", talkgroup.id),
            "id": talkgroup.id,
            "description": "" if talkgroup.description == name else talkgroup.description,
            "enabled": talkgroup.enabled,
            "priority": talkgroup.priority,
            "encrypted": talkgroup.encrypted,
            "home": home(talkgroup.category) if len(counties) > 1 else [],
        }
        heading = "" if talkgroup.category == category else talkgroup.category or "No category"
        category = talkgroup.category
        draft.add("talkgroups", entry, heading, name="" if name else f"{DEFAULT} name", id=talkgroup.service)


def _add_default_talkgroups(draft: Draft, counties: list[str]) -> None:
    """One for each county, so that a call in a large system does not need every site."""
    homes = [[county] for county in counties[:1000]] if len(counties) > 1 else []
    homes += [[]] * max(1, _LEAST_DEFAULTS - len(homes))
    for number, home in enumerate(homes, _FIRST_DEFAULT_ID):
        heading = f"{DEFAULT}: the files have no talkgroup" if number == _FIRST_DEFAULT_ID else ""
        draft.add("talkgroups", {"name": f"TG {number}", "id": number, "home": home}, heading)


def add_radios(draft: Draft, radios: list[Radio]) -> None:
    talkgroups: Index[str] = Index("talkgroup")
    for talkgroup in draft.sections["talkgroups"]:
        talkgroups.add(talkgroup["name"], talkgroup["name"], talkgroup["id"])
    names = Namer("radio", (radio.name for radio in radios))
    for radio in radios:
        selected = talkgroups.get(radio.talkgroup)
        if selected is None and cells.is_whole(radio.talkgroup):
            selected = talkgroups.get(cells.whole(radio.talkgroup))
        if radio.talkgroup and selected is None:
            radio.warn(f"the talkgroup '{radio.talkgroup}' is left out: none of the files has it")
        entry = {
            "id": radio.id,
            "alias": radio.name and names.unique(radio, radio.name, radio.id),
            "serial": radio.fitted(radio.serial),
            "agency": radio.fitted(radio.agency),
            "kind": radio.kind,
            "enabled": radio.enabled,
            "talkgroup": selected,
        }
        draft.add("radios", entry)
