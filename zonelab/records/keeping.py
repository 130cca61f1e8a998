"""The lab writes the outage and dispatch logs. A live controller writes the rest of the same file itself."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import msgspec

from zonectl.records.database import IN_MEMORY, explained
from zonectl.records.keeper import Keeper
from zonelab.outages.entry import Outage
from zonelab.systems.base import System
from zonelab.systems.overseer import Overseer
from zonelab.systems.remote import RemoteSystem
from zonelab.systems.virtual import Simulation, VirtualSystem


def stored_outages(database: sqlite3.Connection) -> list[Outage]:
    rows = database.execute("SELECT entry FROM outages ORDER BY number")
    return [msgspec.json.decode(entry, type=Outage) for (entry,) in rows]


class LabRecords:
    def __init__(self, keeper: Keeper | None) -> None:
        self.keeper = keeper

    @property
    def controller_arguments(self) -> list[str]:
        if self.keeper is None or self.keeper.path == IN_MEMORY:
            return []
        return ["--records", str(self.keeper.path.absolute())]

    def attach(self, system: System | Simulation) -> None:
        """Once, before the system's first action."""
        keeper = self.keeper
        if keeper is None:
            return
        if isinstance(system, RemoteSystem):
            system.overseer.now = system.now
            _follow_overseer(keeper, system.overseer)
            keeper.keep_fleetmap(system.plan, replace=False)
            keeper.report_to(system.listeners, system.clock)
            system.after_action.append(keeper.after_action)
        else:
            simulation = system.simulation if isinstance(system, VirtualSystem) else system
            assert isinstance(simulation, Simulation)
            simulation.controller.now = simulation.overseer.now = simulation.now
            keeper.follow_controller(simulation.controller)
            _follow_overseer(keeper, simulation.overseer)
            simulation.network.collect(simulation.controller)
        keeper.start()


def _follow_overseer(keeper: Keeper, overseer: Overseer) -> None:
    def store(outage: Outage) -> None:
        entry = msgspec.json.encode(outage).decode()
        keeper.writer.put("INSERT OR REPLACE INTO outages VALUES (?, ?)", outage.number, entry)

    with explained(keeper.path):
        overseer.outages.restore(stored_outages(keeper.database))
    if overseer.outages.seen():
        overseer.failures.hold_open()
    overseer.outages.on_change = store
    keeper.follow(overseer)


@contextmanager
def keep_records(path: Path | None) -> Iterator[LabRecords]:
    """Enter it before the system starts, so that a bad file stops nothing half way. None keeps no records."""
    if path is None:
        yield LabRecords(None)
        return
    with closing(Keeper(path)) as keeper:
        yield LabRecords(keeper)
