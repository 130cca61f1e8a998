"""A whole system in virtual time."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from sitesim.site import SiteNode
from subscriber_sim.fleet import Fleet
from trunking.actions import parse_action
from trunking.actions.base import Action, Target
from trunking.errors import BadInput
from trunking.events.base import Event
from trunking.fleetmap.plan import Plan
from trunking.node.core import Boot, Node
from zonectl.controller import Controller
from zonelab.chaos.inspector import Inspector
from zonelab.systems.base import Listener, System
from zonelab.systems.network import Network
from zonelab.systems.overseer import Overseer

NO_SEED = Boot()
STRIDE = 10.0  # a long run lets other tasks in this often, such as the one that hears Ctrl-C


class Simulation:
    """Add `listeners` before the first action or run, and they get every event from the start."""

    def __init__(self, plan: Plan, boot: Boot = NO_SEED) -> None:
        self.plan = plan
        self.listeners: list[Listener] = []
        self.controller = Controller(plan, boot)
        self.sites = {site.name: SiteNode(plan, site, boot) for site in plan.sites}
        self.fleet = Fleet(plan, boot)
        self.overseer = Overseer(plan, boot)
        self.network = Network(self._publish, self.overseer.requests, self._obey_overseer)
        for node in (self.overseer, self.controller, *self.sites.values(), self.fleet):
            self.network.add(node)
        Inspector(self)

    @property
    def now(self) -> float:
        return self.network.now

    def _publish(self, events: list[Event]) -> None:
        for listener in self.listeners:
            listener(events)
        if self.overseer.observe(events, self.network.now):
            self.network.collect(self.overseer)

    def do(self, do: str, /, **keys: Any) -> Any:
        """An action, with its keys as in a scenario. `for` is written `duration`."""
        return self.act(parse_action({"do": do, **keys}, self.plan.names))

    def act(self, action: Action) -> Any:
        result = self._route(action)
        self.network.publish()
        return result

    def _route(self, action: Action) -> Any:
        nodes: list[Node]
        if action.TARGET is Target.SITES:
            site = getattr(action, "site", None)
            nodes = list(self.sites.values()) if site is None else [self.sites[self.plan.names.sites[site]]]
        else:
            others = {
                Target.CONTROLLER: self.controller,
                Target.RADIOS: self.fleet,
                Target.LAB: self.overseer,
            }
            nodes = [others[action.TARGET]]
        results = [self.network.act(node, action) for node in nodes]
        return results[0]

    def _obey_overseer(self, action: Action) -> None:
        with suppress(BadInput):  # such as an order for a controller that is down
            self._route(action)

    def run_until(self, end: float, stop: Callable[[], bool] | None = None) -> None:
        self.network.run_until(end, stop)

    def run(self, seconds: float) -> None:
        self.run_until(self.now + seconds)

    def state(self, detail: bool = False) -> dict[str, Any]:
        def of(node: Node) -> dict[str, Any]:
            node.now = self.now
            return node.state(detail)

        sites = [of(site) for site in self.sites.values()]
        return {
            "t": self.now,
            "controller": of(self.controller),
            "sites": sites,
            "radios": of(self.fleet),
            "lab": of(self.overseer),
        }


class VirtualSystem(System):
    def __init__(self, plan: Plan, boot: Boot = NO_SEED) -> None:
        self.plan = plan
        self.simulation = Simulation(plan, boot)
        self.listeners = self.simulation.listeners

    @property
    def now(self) -> float:
        return self.simulation.now

    async def act(self, action: Action) -> Any:
        return self.simulation.act(action)

    async def run_until(self, end: float, stop: Callable[[], bool] | None = None) -> None:
        while self.now + STRIDE < end:
            self.simulation.run_until(self.now + STRIDE, stop)
            if stop and stop():
                return
            await asyncio.sleep(0)
        self.simulation.run_until(end, stop)

    def our_sites(self) -> list[str]:
        return list(self.simulation.sites)

    async def state(self, detail: bool = False) -> dict[str, Any]:
        return self.simulation.state(detail)
