"""Collects a preset's talkgroups and radios, and the agencies that they belong to."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from trunking.fleetmap.model import Agency, Radio, Talkgroup

MADE_UP = "Site positions, frequencies and numeric IDs are made up."

# WyoLink's priority levels. 1 is the emergency button's, and 2 is for dispatch centres.
FIRST_RESPONDER = 3
MULTI_AGENCY = 4
PUBLIC_WORKS = 6
SUPPORT = 8
TRANSPORT = 9


class Service(NamedTuple):
    """A kind of talkgroup that many counties or cities have."""

    name: str
    owner: str | None
    priority: int
    failsoft_channel: int
    traffic: float
    encrypted: bool = False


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

    def services(
        self, first_id: int, prefix: str, place: str, services: Iterable[Service], **keys: Any
    ) -> None:
        """A talkgroup for each service, with `prefix` before its name and `place` before its owner's."""
        for id, service in enumerate(services, start=first_id):
            owner = service.owner and place + service.owner
            own: dict[str, Any] = {
                "name": prefix + service.name,
                "owner": owner,
                "description": owner or "Shared",
            }
            self.talkgroup(id, **(service._asdict() | own | keys))

    def authorise(self, talkgroup: str, *agencies: str) -> None:
        self._talkgroups[talkgroup] = self._talkgroups[talkgroup].model_copy(
            update={"authorised": [*agencies]}
        )

    def radio(self, id: int, alias: str, talkgroup: str, near: str, **keys: Any) -> None:
        """Unless told otherwise, a radio belongs to its talkgroup's owner and has the same priority."""
        home = self._talkgroups[talkgroup]
        keys = {"agency": home.owner, "priority": home.priority, "serial": f"SIM{id:07}", **keys}
        self.radios.append(Radio(id=id, alias=alias, talkgroup=talkgroup, near=near, **keys))
