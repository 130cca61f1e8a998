"""One process's nodes, with what they share: a clock, an event feed, metrics, logs and a management port."""

import asyncio
import os
from collections.abc import Awaitable, Callable
from typing import Any

import structlog
from aiohttp import web
from prometheus_client import CONTENT_TYPE_LATEST

from trunking.actions.base import Action, Target
from trunking.errors import BadInput
from trunking.events.base import Event
from trunking.fleetmap.plan import Plan
from trunking.node.core import Node, site_address
from trunking.node.feed import Feed
from trunking.node.management import make_app
from trunking.node.metrics import Metrics
from trunking.node.shell import Clock, Shell

PUBLISH_DELAY = 0.01

log = structlog.get_logger()


class Host:
    def __init__(self, plan: Plan, role: Target, nodes: list[Node], clock: Clock) -> None:
        self.plan = plan
        self.role = role
        self.clock = clock
        self.feed = Feed()
        self.metrics = Metrics(nodes)
        self.nodes = {node.name: node for node in nodes}
        self.shell = Shell(clock, self._publish)
        self.ports: dict[str, int] = {}  # each node's UDP port
        self.listeners: list[Callable[[list[Event]], None]] = [self.feed.add, self.metrics.add, self._log]
        self.after_action: list[Callable[[], Awaitable[None]]] = []  # awaited before an action is answered
        self._log_all = os.environ.get("ZONECTL_LOG", "").casefold() == "debug"
        self._unpublished: list[Event] = []

    def _publish(self, events: list[Event]) -> None:
        if not self._unpublished:
            asyncio.get_running_loop().call_later(PUBLISH_DELAY, self.flush)
        self._unpublished += events

    def flush(self) -> None:
        events, self._unpublished = self._unpublished, []
        for listener in self.listeners if events else ():
            listener(events)

    def _log(self, events: list[Event]) -> None:
        for event in events:
            if event.NOTABLE or self._log_all:
                (log.info if event.NOTABLE else log.debug)(**event.as_dict())

    def close(self) -> None:
        self.shell.close()
        self.flush()
        self.feed.close()

    async def act(self, action: Action) -> Any:
        if action.TARGET is not self.role:
            raise BadInput(
                f"{action.do} is for the {action.TARGET.value}, and this is the port of the {self.role.value}"
            )
        nodes = list(self.nodes.values())
        if self.role is Target.SITES and (site := getattr(action, "site", None)) is not None:
            nodes = [node for node in nodes if node.name == site_address(site)]
            if not nodes:
                raise BadInput(f"{site} is run by another process")
        results = [self.shell.act(node, action) for node in nodes]
        self.flush()
        for step in self.after_action:
            await step()
        return results[0]

    async def state(self, detail: bool = False) -> dict[str, Any]:
        states = []
        for node in self.nodes.values():
            node.now = self.clock()
            states.append(node.state(detail))
        return {"t": self.clock(), self.role.value: states if self.role is Target.SITES else states[0]}

    def health(self) -> dict[str, Any]:
        self.flush()  # so that the feed's end counts all that has happened
        node = next(iter(self.nodes.values()))
        return {
            "role": self.role.value,
            "system": self.plan.system.name,
            "nodes": self.ports,
            "pid": os.getpid(),
            "run": node.boot.entropy[:4].hex(),
            "t": self.clock(),
            "origin": self.clock.origin,
            "calendar": node.boot.calendar,
        }

    def app(self, token: str) -> web.Application:
        async def metrics(request: web.Request) -> web.Response:
            return web.Response(body=self.metrics.render(), headers={"Content-Type": CONTENT_TYPE_LATEST})

        app = make_app(self, token)
        app.router.add_get("/metrics", metrics)
        return app
