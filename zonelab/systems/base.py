"""What every kind of system offers."""

import asyncio
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from itertools import chain
from math import inf
from operator import attrgetter
from typing import Any

import msgspec

from trunking.actions.base import Action
from trunking.actions.faults import Tap
from trunking.events.base import Event
from trunking.events.sites import Datagram
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import Endpoint
from trunking.node.core import site_address

Listener = Callable[[list[Event]], None]


class System(ABC):
    plan: Plan
    listeners: list[Listener]  # each is given every event, in order of time

    @property
    @abstractmethod
    def now(self) -> float:
        """Seconds from the start."""

    @abstractmethod
    async def act(self, action: Action) -> Any:
        """Takes an action whose references `parse_action` has resolved."""

    @abstractmethod
    async def run_until(self, end: float, stop: Callable[[], bool] | None = None) -> None:
        """Let time pass, or end early once `stop` is true after some events."""

    @abstractmethod
    async def state(self, detail: bool = False) -> dict[str, Any]:
        """Has `t`, `controller`, `sites`, `radios` and `lab`."""

    async def drain(self) -> None:  # noqa: B027
        """Wait until the listeners have been given all that has happened so far."""

    def endpoints(self) -> dict[str, Endpoint]:
        """The UDP address of the controller and of each site that we run, by node name."""
        return {}

    def our_sites(self) -> list[str]:
        """All but those that another program plays."""
        ours = self.endpoints()
        return [site.name for site in self.plan.sites if site_address(site.name) in ours]

    async def tap(self, name: str, on: bool = True, earlier: bool = False) -> list[Datagram]:
        """Switch a tap at all our sites. With `earlier`, returns what they have carried so far."""
        if not earlier:
            if self.our_sites():
                await self.act(Tap(name=name, on=on))
            return []
        kept = [await self.act(Tap(site=site, name=name, earlier=True)) for site in self.our_sites()]
        return sorted(msgspec.convert(list(chain(*kept)), list[Datagram]), key=attrgetter("t"))


class LiveSystem(System):
    """One that runs on the real clock, and whose events arrive in their own time."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.listeners = []
        self._published = asyncio.Event()
        self._failure: BaseException | None = None

    def fail(self, error: BaseException) -> None:
        """Have `run_until` raise it."""
        self._failure = self._failure or error
        self._published.set()

    async def run_until(self, end: float, stop: Callable[[], bool] | None = None) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(None if end == inf else max(0.0, end - self.now)):
                while not self._failure and not (stop and stop()):
                    self._published.clear()
                    await self._published.wait()
        if self._failure:
            raise self._failure


def merge_fleets(states: list[dict[str, Any]]) -> dict[str, Any]:
    """Several radio processes' states as one."""
    census: Counter[str] = Counter()
    for state in states:
        census.update(state["states"])
    return {
        "count": sum(state["count"] for state in states),
        "states": dict(census),
        "calls_per_hour": sum(state["calls_per_hour"] for state in states),
        "places": [place for state in states for place in state.get("places", ())],
        "radios": [radio for state in states for radio in state["radios"]],
    }
