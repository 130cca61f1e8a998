"""Waiting on the events of a live system."""

from contextlib import asynccontextmanager

from trunking.actions import parse_action
from zonelab.scenario.patterns import read_pattern
from zonelab.systems.local import launch

PATIENCE = 60


class Watcher:
    def __init__(self, system, events):
        self.system, self.events = system, events

    async def do(self, do, **keys):
        return await self.system.act(parse_action({"do": do, **keys}, self.system.plan.names))

    async def sees(self, event, since=0.0, times=1, **keys):
        pattern = read_pattern(event, keys, self.system.plan.names)

        def found():
            return [each for each in self.events if each.t >= since and pattern.matches(each)]

        await self.system.run_until(self.system.now + PATIENCE, lambda: len(found()) >= times)
        assert len(found()) >= times, f"no {pattern.text}; the last events were {self.events[-10:]}"
        return found()[times - 1]


@asynccontextmanager
async def watching(plan, layout=None):
    """Ready once every listed radio is in service."""
    events = []
    async with launch(plan, layout, [events.extend]) as system:
        watcher = Watcher(system, events)
        for radio in plan.fleetmap.radios:
            await watcher.sees("in_service", radio=radio.id)
        yield watcher
