"""A fleetmap in the making, with the comments that will go in its file."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from trunking.files.problems import Place
from zonelab.importers.found import Entry

DEFAULT = "default"


@dataclass
class Draft:
    system: dict[str, Any] = field(default_factory=dict)
    sections: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    notes: dict[Place, str] = field(default_factory=dict)
    headings: dict[Place, str] = field(default_factory=dict)

    def add(self, section: str, entry: dict[str, Any], heading: str = "", /, **notes: str) -> None:
        """Blank values are left to their defaults. Each note goes beside the key of its name."""
        entries = self.sections.setdefault(section, [])
        place = (section, len(entries))
        entries.append({key: value for key, value in entry.items() if value not in (None, "")})
        if heading:
            self.headings[place] = heading
        self.notes.update({(*place, key): note for key, note in notes.items() if note})


class Namer:
    """Gives out names that differ in more than letter case."""

    def __init__(self, noun: str, wanted: Iterable[str]) -> None:
        self.noun = noun
        self._wanted = {name.casefold() for name in wanted}
        self._owners: dict[str, Entry] = {}

    def unique(self, entry: Entry, name: str, suffix: object) -> str:
        name = entry.fitted(name)
        owner = self._owners.setdefault(name.casefold(), entry)
        if owner is entry:
            return name
        new, attempt = f"{name} ({suffix})", 1
        while new.casefold() in self._wanted or new.casefold() in self._owners:
            attempt += 1
            new = f"{name} ({suffix}, {attempt})"
        self._owners[new.casefold()] = entry
        entry.warn(f"the {self.noun} on {owner.cited_from(entry)} is also '{name}'; renamed '{new}'")
        return new
