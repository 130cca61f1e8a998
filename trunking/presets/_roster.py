"""Collects a preset's talkgroups and radios, and the agencies that they belong to."""

from typing import Any

from trunking.fleetmap.model import Agency, Radio, Talkgroup

MADE_UP = "Site positions, frequencies and numeric IDs are made up."

# WyoLink's priority levels. 1 is the emergency button's.
DISPATCH = 2
FIRST_RESPONDER = 3
MULTI_AGENCY = 4
PUBLIC_WORKS = 6
SUPPORT = 8
TRANSPORT = 9


class Roster:
    def __init__(self) -> None:
        self.radios: list[Radio] = []
        self._talkgroups: dict[str, Talkgroup] = {}

    @property
    def talkgroups(self) -> list[Talkgroup]:
        return list(self._talkgroups.values())

    @property
    def agencies(self) -> list[Agency]:
        names = [name for group in self.talkgroups for name in (group.owner, *group.authorised)]
        names += [radio.agency for radio in self.radios]
        return [Agency(name=name) for name in dict.fromkeys(names) if name]

    def talkgroup(self, id: int, name: str, priority: int, **keys: Any) -> None:
        self._talkgroups[name] = Talkgroup(id=id, name=name, priority=priority, **keys)

    def radio(self, id: int, alias: str, talkgroup: str, near: str, **keys: Any) -> None:
        """Unless told otherwise, a radio belongs to its talkgroup's owner and has the same priority."""
        home = self._talkgroups[talkgroup]
        keys = {"agency": home.owner, "priority": home.priority, "serial": f"SIM{id:07}", **keys}
        self.radios.append(Radio(id=id, alias=alias, talkgroup=talkgroup, near=near, **keys))
