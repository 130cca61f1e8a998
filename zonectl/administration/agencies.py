"""Suspending an agency."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from trunking.actions.administration import RestoreAgency, SuspendAgency
from trunking.errors import BadInput
from trunking.events.administration import AgencyChanged
from trunking.fleetmap.names import Index
from zonectl.administration.terms import Terms
from zonectl.stored import Value

if TYPE_CHECKING:
    from zonectl.controller import Controller

KIND = "agency"


class Agencies:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        self.directory = controller.directory
        self._suspended_in_file = frozenset(self.directory.suspended)
        self._terms: Terms[str] = Terms(controller, lambda name: self._change(name, None))
        controller.on(SuspendAgency, self._suspend)
        controller.on(RestoreAgency, self._restore_agency)

    @cached_property
    def _in_file(self) -> list[str | None]:
        fleetmap = self.controller.plan.fleetmap
        names: list[str | None] = [agency.name for agency in fleetmap.agencies]
        return list(dict.fromkeys(names + [radio.agency for radio in fleetmap.radios]))

    def _index(self) -> Index[str]:
        """A fleetmap need not list its agencies, so any that a radio has counts."""
        index: Index[str] = Index("agency")
        changed = [radio.agency for radio in self.directory.changed_radios.values()]
        stored = [change["name"] for change in self.controller.stored.all(KIND).values()]
        for name in filter(None, dict.fromkeys(self._in_file + changed + stored)):
            index.add(name, name)
        return index

    def restore(self) -> None:
        for change in self.controller.stored.all(KIND).values():
            self._apply(change["name"], change)

    def _suspend(self, action: SuspendAgency) -> None:
        self.controller.running()
        name = self._index()[action.agency]
        self._change(name, {"name": name, "suspended": True, "until": self._terms.end_of(action.duration)})

    def _restore_agency(self, action: RestoreAgency) -> None:
        self.controller.running()
        name = self._index()[action.agency]
        if name.casefold() not in self.directory.suspended:
            raise BadInput(f"{name} is not suspended")
        overrules_file = name.casefold() in self._suspended_in_file
        self._change(name, {"name": name, "suspended": False, "until": None} if overrules_file else None)

    def _change(self, name: str, change: Value | None) -> None:
        node = self.controller
        node.stored.put(KIND, name.casefold(), change)
        self._apply(name, change)
        node.emit(AgencyChanged(node.now, name, name.casefold() in self.directory.suspended))

    def _apply(self, name: str, change: Value | None) -> None:
        key = name.casefold()
        self._terms.set(name, change["until"] if change else None)
        if change["suspended"] if change else key in self._suspended_in_file:
            self.directory.suspended.add(key)
        else:
            self.directory.suspended.discard(key)
        if zone := self.controller.zone:
            mobility = zone.processor.mobility
            for unit in [u for u in mobility.units.values() if (u.entry.agency or "").casefold() == key]:
                mobility.review(unit)

    def suspended(self) -> list[str]:
        index = self._index() if self.directory.suspended else None
        return [index[key] for key in sorted(self.directory.suspended) if index]
