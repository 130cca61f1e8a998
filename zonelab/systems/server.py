"""A whole lab behind one HTTP port, with the routes that each node has."""

import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from aiohttp import web

from trunking.actions.base import Action
from trunking.node.feed import Feed
from trunking.node.management import make_app, serve_app
from zonelab.systems.remote import RemoteSystem

LAB_PORT = 7300


class LabServer:
    def __init__(self, system: RemoteSystem, token: str) -> None:
        self.system = system
        self.plan = system.plan
        self.feed = Feed()
        self.token = token
        self.app: web.Application = make_app(self, token)
        system.listeners.append(self.feed.add)

    async def act(self, action: Action) -> Any:
        return await self.system.act(action)

    async def state(self, detail: bool = False) -> dict[str, Any]:
        return await self.system.state(detail)

    def health(self) -> dict[str, Any]:
        system = self.system
        return {
            "role": "lab",
            "system": self.plan.system.name,
            "t": system.now,
            "origin": system.clock.origin,
            "calendar": system.overseer.boot.calendar,
            "udp": {name: f"{host}:{port}" for name, (host, port) in system.endpoints().items()},
            "processes": [
                {"url": peer.client.url, "role": peer.about.get("role"), "up": peer.reachable.is_set()}
                for peer in system.peers
            ],
        }

    @asynccontextmanager
    async def serving(self, sock: socket.socket) -> AsyncIterator[None]:
        runner = await serve_app(self.app, sock)
        try:
            yield
        finally:
            self.feed.close()
            await runner.cleanup()
