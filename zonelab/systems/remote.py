"""A system of running nodes, steered and watched through their management ports."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any
from urllib.parse import urlsplit

import structlog

from trunking.actions.base import Action, Target
from trunking.errors import BadInput, CannotRun, ZoneError
from trunking.events.base import Event
from trunking.events.sites import ControllerState, SiteMode
from trunking.fleetmap.plan import Plan
from trunking.modes import Mode
from trunking.node.addresses import Endpoint
from trunking.node.client import Client
from trunking.node.core import Boot, site_address
from trunking.node.feed import span
from trunking.node.shell import Clock
from zonelab.systems.base import LiveSystem, merge_fleets
from zonelab.systems.overseer import Overseer

ORDERING_DELAY = 0.1  # events are held this long, so that those of different processes come out in order
TICK = 0.02
RECONNECT_PERIOD = 0.5
STATE_TIMEOUT = 3.0
DRAIN_TIMEOUT = 15.0

log = structlog.get_logger()


@dataclass(eq=False)
class Peer:
    """One process."""

    client: Client
    about: dict[str, Any] = field(default_factory=dict)  # empty until it has been reached
    reachable: asyncio.Event = field(default_factory=asyncio.Event)
    read: int = 0  # the number of the next event
    failure: str = "it has not been tried yet"

    def runs(self, target: Target, site: str | None = None) -> bool:
        return self.about.get("role") == target.value and (
            site is None or site_address(site) in self.about["nodes"]
        )


class RemoteSystem(LiveSystem):
    def __init__(
        self,
        plan: Plan,
        addresses: Iterable[str],
        clock: Clock,
        boot: Boot,
        only: Iterable[str] = (),
        history: bool = True,
    ) -> None:
        """`only` names the events to fetch. Without `history`, those from before now are passed over."""
        super().__init__(plan)
        self.clock = clock
        self.peers = [Peer(Client(address)) for address in addresses]
        self.overseer = Overseer(plan, boot)
        self.after_action: list[Callable[[], Awaitable[None]]] = []  # awaited before the lab answers for one
        self._only, self._history = tuple(only), history
        self._held: list[Event] = []
        self._tasks: list[asyncio.Task[None]] = []

    @property
    def now(self) -> float:
        return self.clock()

    def start(self) -> None:
        """Nodes may come and go from now on, in any order."""
        self.overseer.start(self.now)
        self._tasks += [
            asyncio.create_task(job)
            for job in (self._tick(), self._obey_overseer(), *map(self._follow, self.peers))
        ]
        for task in self._tasks:
            task.add_done_callback(self._on_task_ended)

    def _on_task_ended(self, task: asyncio.Task[None]) -> None:
        if not task.cancelled() and (error := task.exception()):
            self.fail(error)

    async def connected(self, timeout: float = 30.0) -> None:
        try:
            async with asyncio.timeout(timeout):
                for peer in self.peers:
                    await peer.reachable.wait()
        except TimeoutError:
            raise CannotRun(
                next(peer.failure for peer in self.peers if not peer.reachable.is_set())
            ) from None

    async def close(self) -> None:
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        for peer in self.peers:
            await peer.client.close()

    def endpoints(self) -> dict[str, Endpoint]:
        """The UDP address of the controller and of each site, by node name."""
        return {
            name: (urlsplit(peer.client.url).hostname or "", port)
            for peer in self.peers
            for name, port in peer.about.get("nodes", {}).items()
            if port
        }

    # Events.

    async def _follow(self, peer: Peer) -> None:
        while True:
            try:
                about = await peer.client.get("/about")
                if about["run"] != peer.about.get("run"):
                    peer.read = 0 if self._history or peer.about else about["events"]
                elif self._only:
                    peer.read = about["events"]  # a filtered stream does not show how far it had got
                peer.about = about
                peer.reachable.set()
                await self._read(peer, 0.0 if about["origin"] == self.clock.origin else self.now - about["t"])
            except ZoneError as error:
                peer.failure = str(error)
            if peer.reachable.is_set():
                peer.reachable.clear()
                self._lost(peer)
            await asyncio.sleep(RECONNECT_PERIOD)

    async def _read(self, peer: Peer, shift: float) -> None:
        async for events in peer.client.events(peer.read, self._only):
            peer.read += span(events)
            for event in events if shift else ():
                event.t = round(event.t + shift, 6)
            self._held += events

    def _lost(self, peer: Peer) -> None:
        """A process that has gone cannot say so itself."""
        now = round(self.now, 6)
        if peer.runs(Target.CONTROLLER):
            self._held.append(ControllerState(now, False))
        self._held += [
            SiteMode(now, s.name, Mode.OFF.value) for s in self.plan.sites if peer.runs(Target.SITES, s.name)
        ]

    async def _tick(self) -> None:
        while True:
            await asyncio.sleep(TICK)
            self.overseer.wake(self.now)
            self._publish(self.now - ORDERING_DELAY)

    def _publish(self, up_to: float) -> None:
        self.overseer.flush()
        self._held += self.overseer.events
        self.overseer.events.clear()
        ready = sorted((event for event in self._held if event.t <= up_to), key=attrgetter("t"))
        if ready:
            self._held = [event for event in self._held if event.t > up_to]
            for listener in self.listeners:
                listener(ready)
            self.overseer.observe(ready, self.now)
            self._published.set()

    async def _obey_overseer(self) -> None:
        while True:
            await asyncio.sleep(TICK)
            while self.overseer.requests:
                action = self.overseer.requests.pop(0)
                try:
                    await self.act(action)
                except ZoneError as error:
                    log.warning("the lab's own action failed", do=action.do, cause=str(error))

    async def drain(self) -> None:
        moment, reachable = self.now, [peer for peer in self.peers if peer.reachable.is_set()]
        await asyncio.gather(*(self._catch_up(peer) for peer in reachable if not self._only))
        await asyncio.sleep(max(0.0, moment + ORDERING_DELAY - self.now))
        self._publish(moment)

    async def _catch_up(self, peer: Peer) -> None:
        """A process that has gone has no more to give. One that is only slow must not be passed over."""
        try:
            async with asyncio.timeout(DRAIN_TIMEOUT):
                about = await peer.client.get("/about")
                while peer.reachable.is_set() and about["run"] == peer.about["run"]:
                    if peer.read >= about["events"]:
                        break
                    await asyncio.sleep(TICK / 4)
        except CannotRun:
            pass
        except TimeoutError:
            if peer.reachable.is_set():
                raise CannotRun(f"the events of {peer.client.url} are {DRAIN_TIMEOUT:g} s behind") from None

    # Actions and state.

    async def act(self, action: Action) -> Any:
        if action.TARGET is Target.LAB:
            result = self.overseer.act(action, self.now)
            for step in self.after_action:
                await step()
            return result
        site = getattr(action, "site", None) if action.TARGET is Target.SITES else None
        peers = [peer for peer in self.peers if peer.runs(action.TARGET, site)]
        if not peers:
            raise CannotRun(
                f"{action.do} is for {site or 'the ' + action.TARGET.value}, which this lab cannot reach"
            )
        if action.TARGET is Target.RADIOS and getattr(action, "radio", None) is not None:
            # The first process comes last, because it makes a radio that no other has.
            for peer in peers[1:]:
                with suppress(BadInput):
                    return await peer.client.act(action)
            return await peers[0].client.act(action)
        return (await asyncio.gather(*(peer.client.act(action) for peer in peers)))[0]

    async def state(self, detail: bool = False) -> dict[str, Any]:
        async def of(peer: Peer) -> dict[str, Any]:
            with suppress(CannotRun, TimeoutError):
                async with asyncio.timeout(None if detail else STATE_TIMEOUT):
                    return await peer.client.state(detail) if peer.reachable.is_set() else {}
            return {}

        parts = await asyncio.gather(*map(of, self.peers))
        sites = {site["name"]: site for part in parts for site in part.get("sites", ())}
        down = {"up": False, "linked": [], "registered": 0, "queued": 0, "calls": [], "queue": []}
        self.overseer.now = self.now
        return {
            "t": self.now,
            "controller": next((part["controller"] for part in parts if "controller" in part), down),
            "sites": [sites.get(site.name) or _unreachable(site.name) for site in self.plan.sites],
            "radios": merge_fleets([part["radios"] for part in parts if "radios" in part]),
            "lab": self.overseer.state(detail),
        }


def _unreachable(name: str) -> dict[str, Any]:
    return {
        "name": name,
        "mode": "off",
        "link_cut": False,
        "impaired": False,
        "radios": 0,
        "listeners": 0,
        "channels": [],
        "local": None,
    }
