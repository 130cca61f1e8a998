"""A lab that another program runs, reached through its one HTTP port."""

import asyncio
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from math import inf
from typing import Any

from pydantic import ValidationError

from trunking.actions.base import Action
from trunking.errors import CannotRun, ZoneError
from trunking.events.base import EventsLost
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import Endpoint, endpoint
from trunking.node.client import Client
from zonelab.systems.base import Listener, System

CLOCK_READINGS = 3
DRAIN_TIMEOUT = 30.0


class ConnectedSystem(System):
    def __init__(self, client: Client, plan: Plan, about: dict[str, Any], zero: float) -> None:
        self.client = client
        self.plan = plan
        self.listeners: list[Listener] = []
        self._about, self._zero = about, zero
        self._read: int = about["events"]
        self._published = asyncio.Event()
        self._failure: ZoneError | None = None

    @property
    def now(self) -> float:
        return time.monotonic() - self._zero

    def endpoints(self) -> dict[str, Endpoint]:
        """As the lab itself reaches its nodes."""
        return {name: endpoint(address, 0) for name, address in self._about["udp"].items()}

    async def follow(self) -> None:
        try:
            async for events in self.client.events(self._read):
                self._read += sum(event.count if type(event) is EventsLost else 1 for event in events)
                for listener in self.listeners:
                    listener(events)
                self._published.set()
            self._failure = CannotRun(f"the lab at {self.client.url} has stopped")
        except ZoneError as error:
            self._failure = error
        self._published.set()

    async def act(self, action: Action) -> Any:
        return await self.client.act(action)

    async def state(self, detail: bool = False) -> dict[str, Any]:
        return await self.client.state(detail)

    async def run_until(self, end: float, stop: Callable[[], bool] | None = None) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(None if end == inf else max(0.0, end - self.now)):
                while not self._failure and not (stop and stop()):
                    self._published.clear()
                    await self._published.wait()
        if self._failure:
            raise self._failure

    async def drain(self) -> None:
        end = (await self.client.request("POST", "/drain"))["events"]
        await self.run_until(self.now + DRAIN_TIMEOUT, lambda: self._read >= end)
        if self._read < end:
            raise CannotRun(f"the events of {self.client.url} are over {DRAIN_TIMEOUT:g} s behind")


@asynccontextmanager
async def connect(url: str, token: str | None = None) -> AsyncIterator[ConnectedSystem]:
    """Its listeners get the events from now on."""
    client = Client(url, token)
    try:
        zero = inf
        for _ in range(CLOCK_READINGS):  # the quickest answer gives the best reading, and never a fast one
            about = await client.get("/about")
            if not isinstance(about, dict) or about.get("role") != "lab":
                raise CannotRun(f"{client.url} is not a lab's port; `zonelab up` prints that after `Lab:`")
            zero = min(zero, time.monotonic() - about["t"])
        try:
            plan = Plan(Fleetmap.model_validate(await client.get("/fleetmap")))
        except ValidationError:
            raise CannotRun(f"the fleetmap of {client.url} is of another release") from None
        system = ConnectedSystem(client, plan, about, zero)
        following = asyncio.create_task(system.follow())
        try:
            yield system
        finally:
            following.cancel()
            await asyncio.wait([following])
    finally:
        await client.close()
