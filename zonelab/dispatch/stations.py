"""Control stations: the fixed radios that consoles and recorders are wired to."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from trunking.actions.radio import Watch
from trunking.events.radios import Heard, InService, Muted

if TYPE_CHECKING:
    from zonelab.systems.overseer import Overseer

Position = int | str  # a talkgroup's ID, or a conventional channel's name


@dataclass(eq=False, slots=True)
class ControlStation:
    id: int
    site: str
    position: Position | None
    on_heard: list[Callable[[Heard], None]] = field(default_factory=list)
    on_muted: list[Callable[[Muted], None]] = field(default_factory=list)

    @property
    def conventional(self) -> bool:
        return isinstance(self.position, str)


class ControlStations:
    def __init__(self, lab: Overseer) -> None:
        self.lab = lab
        self._stations: dict[int, ControlStation] = {}
        self._conventional = {c.name.casefold(): c.name for c in lab.plan.fleetmap.conventional}

    def position(self, ref: int | str) -> Position:
        return self._conventional.get(str(ref).casefold()) or self.lab.talkgroup(ref)

    def get(self, ref: int | str) -> ControlStation:
        """A fleetmap without any costs the lab nothing, since only this has it follow radios' events."""
        lab = self.lab
        if not self._stations:
            lab.subscribe(InService, self._watch)
            lab.subscribe(Heard, self._on_heard)
            lab.subscribe(Muted, self._on_muted)
        entry = lab.plan.radios[lab.plan.names.radio(ref)]
        assert entry.near is not None
        position = None if entry.talkgroup is None else self.position(entry.talkgroup)
        return self._stations.setdefault(
            entry.id, ControlStation(entry.id, lab.plan.site(entry.near).name, position)
        )

    def _watch(self, event: InService) -> None:
        # In a large fleet, radios say what they hear only if asked to.
        if event.radio in self._stations:
            wanted = [s.id for s in self._stations.values() if s.id == event.radio or s.conventional]
            self.lab.requests += [Watch(radio=radio) for radio in wanted]

    def _on_heard(self, event: Heard) -> None:
        if station := self._stations.get(event.radio):
            for handler in station.on_heard:
                handler(event)

    def _on_muted(self, event: Muted) -> None:
        if station := self._stations.get(event.radio):
            for handler in station.on_muted:
                handler(event)
