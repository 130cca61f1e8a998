"""A system of separate processes on loopback, which this process starts and stops."""

import asyncio
import time
from collections.abc import AsyncIterator, Iterable, Mapping
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from typing import Any

from trunking.errors import CannotRun
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import CONTROLLER_PORT, FIRST_SITE_PORT, LOOPBACK, RADIOS_PORT, Endpoint
from trunking.node.core import CONTROLLER, Boot, site_address
from trunking.node.shell import Clock
from zonelab.systems.base import Listener
from zonelab.systems.children import Child
from zonelab.systems.remote import RemoteSystem


@dataclass
class Layout:
    """How a system is spread over processes and ports."""

    seed: int = 0
    calendar: float | None = None  # the Unix time at t = 0, if not the true one
    port: int = 0  # the controller's. The others keep their usual distance from it. 0: any free ones
    or_free: bool = False  # a free port stands in for one that is taken
    site_processes: int = 1
    radio_processes: int = 1
    controller_arguments: list[str] = field(default_factory=list)
    foreign: Mapping[str, Endpoint] = field(default_factory=dict)  # nodes that another program plays, by name
    only: Iterable[str] = ()  # the events to fetch, if not all


def _children(plan: Plan, layout: Layout) -> list[Child]:
    def port(usual: int) -> int:
        return layout.port and layout.port + usual - CONTROLLER_PORT

    common = ["-", "--seed", str(layout.seed)]
    children = []
    if CONTROLLER not in layout.foreign:
        arguments = ["zonectl", "serve", *common, *layout.controller_arguments]
        children.append(Child(CONTROLLER, arguments, port(CONTROLLER_PORT)))
    sites = [site for site in plan.sites if site_address(site.name) not in layout.foreign]
    size = max(1, -(-len(sites) // layout.site_processes))
    for start in range(0, len(sites), size):
        names = (
            [] if size == len(plan.sites) else [f"--site={site.name}" for site in sites[start : start + size]]
        )
        children.append(Child("sites", ["sitesim", *common, *names], port(FIRST_SITE_PORT + start)))
    for part in range(layout.radio_processes):
        share = ["--part", f"{part + 1}/{layout.radio_processes}"]
        children.append(Child("radios", ["subscriber_sim", *common, *share], port(RADIOS_PORT + part)))
    return children


class LocalSystem(RemoteSystem):
    def __init__(self, plan: Plan, layout: Layout, children: list[Child], fleetmap: Any) -> None:
        origin = time.time()
        self._boot = Boot(layout.seed, calendar=origin if layout.calendar is None else layout.calendar)
        super().__init__(
            plan, [child.management for child in children], Clock(origin), self._boot, layout.only
        )
        self.children = children
        self._layout, self._fleetmap = layout, fleetmap

    async def start_child(self, child: Child) -> None:
        nodes = {name: (LOOPBACK, port) for other in self.children for name, port in other.nodes.items()}
        nodes |= self._layout.foreign
        wanted = {
            CONTROLLER: [],
            "sites": [CONTROLLER],
            "radios": [name for name in nodes if name != CONTROLLER],
        }
        peers = {name: nodes[name] for name in wanted[child.name]}
        await child.tell({"origin": self.clock.origin, "calendar": self._boot.calendar, "peers": peers})
        child.meant_to_run = True
        self._tasks.append(asyncio.create_task(self._mind(child)))

    async def _mind(self, child: Child) -> None:
        assert child.process is not None
        status = await child.process.wait()
        # Sites are built to carry on without the controller, so killing it is a fair thing to try.
        if child.meant_to_run and child.name != CONTROLLER:
            self.fail(CannotRun(f"the {child.name} process ended, with status {status}"))

    @property
    def controller(self) -> Child:
        return next(child for child in self.children if child.name == CONTROLLER)

    async def restart_controller(self) -> None:
        """A new process, at the same UDP port."""
        child = self.controller
        await child.kill()
        child.port = child.nodes[CONTROLLER]
        await child.spawn(self._fleetmap, or_free=True)
        peer = self.peers[self.children.index(child)]
        peer.client.url = f"http://{child.management}"
        await self.start_child(child)
        await self.connected()


@asynccontextmanager
async def launch(
    plan: Plan, layout: Layout | None = None, listeners: Iterable[Listener] = ()
) -> AsyncIterator[LocalSystem]:
    layout = layout or Layout()
    children = _children(plan, layout)
    fleetmap = plan.fleetmap.model_dump(mode="json", exclude_unset=True)
    system = None
    try:
        spawned = await asyncio.gather(
            *(child.spawn(fleetmap, layout.or_free) for child in children), return_exceptions=True
        )
        if failure := next(filter(None, spawned), None):
            raise failure
        system = LocalSystem(plan, layout, children, fleetmap)
        system.listeners += listeners
        for child in children:
            await system.start_child(child)
        system.start()
        await system.connected()
        yield system
    finally:
        if system:
            await system.close()
        await asyncio.gather(*(child.stop() for child in children))
