"""A lab that another program runs, reached through its one HTTP port."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from math import inf
from typing import Any

from pydantic import ValidationError

from trunking.actions.base import Action
from trunking.errors import CannotRun, ZoneError
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import Endpoint, endpoint
from trunking.node.client import Client
from trunking.node.feed import span
from zonelab.systems.base import LiveSystem

CLOCK_READINGS = 3
DRAIN_TIMEOUT = 30.0


class ConnectedSystem(LiveSystem):
    def __init__(self, client: Client, plan: Plan, about: dict[str, Any], zero: float) -> None:
        super().__init__(plan)
        self.client = client
        self._about, self._zero = about, zero
        self._read: int = about["events"]

    @property
    def now(self) -> float:
        return time.monotonic() - self._zero

    def endpoints(self) -> dict[str, Endpoint]:
        """As the lab itself reaches its nodes."""
        return {name: endpoint(address, 0) for name, address in self._about["udp"].items()}

    async def follow(self) -> None:
        try:
            async for events in self.client.events(self._read):
                self._read += span(events)
                for listener in self.listeners:
                    listener(events)
                self._published.set()
            self.fail(CannotRun(f"the lab at {self.client.url} has stopped"))
        except ZoneError as error:
            self.fail(error)

    async def act(self, action: Action) -> Any:
        return await self.client.act(action)

    async def state(self, detail: bool = False) -> dict[str, Any]:
        return await self.client.state(detail)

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
