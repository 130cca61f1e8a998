"""What a run is aimed at: a system in virtual time, one that it starts, or one that is already running."""

import asyncio
import os
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import replace
from typing import Any

from trunking.actions.base import Action
from trunking.actions.base import Target as Role
from trunking.actions.traffic import CountRadios
from trunking.errors import BadInput
from trunking.events.base import Event
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import LOOPBACK, Endpoint
from trunking.node.client import Client
from trunking.node.core import CONTROLLER, Boot, site_address
from zonelab.load.guests import guest_fleetmap, udp_endpoints
from zonelab.load.usage import Usage
from zonelab.systems.base import Listener, System
from zonelab.systems.local import Layout, LocalSystem, launch
from zonelab.systems.remote import RemoteSystem
from zonelab.systems.virtual import VirtualSystem


class Target(ABC):
    system: System  # it has our radios
    tick: float  # how often a run looks up
    patience: float  # how long it waits for radios or queued calls that are getting nowhere
    usage: Usage | None = None
    shows_channels = True
    outlives_us = False

    def listen(self, listener: Listener) -> None:
        self.system.listeners.append(listener)

    def hand_on(self) -> None:  # noqa: B027 - most hold nothing back
        """Give listeners the events that are being held back."""

    async def act(self, action: Action) -> Any:
        return await self.system.act(action)

    @abstractmethod
    async def _counts(self) -> list[dict[str, Any]]:
        """From each process of radios."""

    async def census(self) -> tuple[Counter[str], bool]:
        """Our radios by state, and whether they have calls yet to make."""
        states, counts = Counter[str](), await self._counts()
        for each in counts:
            states.update(each["states"])
        return states, any(each["calls_per_hour"] for each in counts)


class VirtualTarget(Target):
    system: VirtualSystem
    tick = 20.0

    def __init__(self, plan: Plan, seed: int) -> None:
        self.system = VirtualSystem(plan, Boot(seed))
        self.patience = plan.settings.queue_timeout + self.tick
        # Events come one or two at a time, and are quicker to tally or write a tick's worth at once.
        self._held: list[Event] = []
        self._listeners: list[Listener] = []
        self.system.listeners.append(self._held.extend)

    def listen(self, listener: Listener) -> None:
        self._listeners.append(listener)

    def hand_on(self) -> None:
        events = self._held[:]
        self._held.clear()
        for listener in self._listeners:
            listener(events)

    async def _counts(self) -> list[dict[str, Any]]:
        await asyncio.sleep(0)  # lets Ctrl-C in
        return [await self.system.act(CountRadios())]


class LiveTarget(Target):
    system: LocalSystem
    tick = 0.5
    patience = 15.0

    def __init__(self, system: LocalSystem) -> None:
        self.system = system
        self.fixed_network: RemoteSystem | None = None  # of a target that is not ours
        pids = [(child.name, child.process.pid) for child in system.children if child.process]
        self.usage = Usage([*pids, ("lab", os.getpid())])

    def listen(self, listener: Listener) -> None:
        super().listen(listener)
        if self.fixed_network:
            self.fixed_network.listeners.append(listener)

    async def act(self, action: Action) -> Any:
        if self.fixed_network and action.TARGET is not Role.RADIOS:
            return await self.fixed_network.act(action)
        return await self.system.act(action)

    async def _counts(self) -> list[dict[str, Any]]:
        return [await peer.client.act(CountRadios()) for peer in self.system.peers if peer.runs(Role.RADIOS)]


@asynccontextmanager
async def own_system(plan: Plan, layout: Layout) -> AsyncIterator[LiveTarget]:
    async with launch(plan, layout) as system:
        yield LiveTarget(system)


@asynccontextmanager
async def running_system(
    plan: Plan, layout: Layout, ids: tuple[int, int], ports: Sequence[str], sites: dict[str, Endpoint]
) -> AsyncIterator[LiveTarget]:
    """Only radios are started. `ports` are management ports, and `sites` overrule what those say."""
    found, urls = await _survey(ports)
    found |= sites
    if missing := [site.name for site in plan.sites if site_address(site.name) not in found]:
        more = f" and {len(missing) - 1} more" if missing[1:] else ""
        raise BadInput(
            f"no --target runs the site {missing[0]}{more}; give the target's own SYSTEM, "
            "and a --target for each process of sites, or else --sites-at"
        )
    layout = replace(layout, foreign={CONTROLLER: (LOOPBACK, 0), **found})
    async with AsyncExitStack() as stack:
        system = await stack.enter_async_context(launch(Plan(guest_fleetmap(plan, ids)), layout))
        target = LiveTarget(system)
        target.outlives_us, target.shows_channels = True, CONTROLLER in found
        far = RemoteSystem(plan, urls, system.clock, Boot(), layout.only, history=False)
        stack.push_async_callback(far.close)
        far.start()
        await far.connected()
        target.fixed_network = far
        yield target


async def _survey(ports: Sequence[str]) -> tuple[dict[str, Endpoint], list[str]]:
    """The UDP address of each node, and the management ports of the controller and the sites."""
    found: dict[str, Endpoint] = {}
    urls: list[str] = []
    for port in ports:
        async with _client(port) as client:
            about = await client.get("/about")
        found |= udp_endpoints(client.url, about)
        processes = about.get("processes", [{"url": client.url, "role": about["role"], "up": True}])
        urls += [each["url"] for each in processes if each["up"] and each["role"] != Role.RADIOS.value]
    return found, list(dict.fromkeys(urls))


@asynccontextmanager
async def _client(port: str) -> AsyncIterator[Client]:
    client = Client(port)
    try:
        yield client
    finally:
        await client.close()
