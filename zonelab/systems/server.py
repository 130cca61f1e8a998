"""A whole lab behind one HTTP port: the routes that each node has, and two for tests."""

import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from aiohttp import web
from pydantic import ValidationError

from trunking.actions.base import Action
from trunking.errors import BadInput, CannotRun
from trunking.events.base import Event, EventsLost
from trunking.files.problems import explain
from trunking.node.feed import Feed
from trunking.node.management import answer, json_body, make_app, serve_app
from trunking.node.openapi import operation, record, ref
from zonelab.ladder import Message
from zonelab.scenario.expectations import Expectation, read_expectation
from zonelab.scenario.model import ExpectEntry
from zonelab.scenario.play import watch_for
from zonelab.systems.remote import RemoteSystem

LONGEST_WAIT = 600.0
MOST_WAITING = 256

_BETWEEN = {"type": "array", "items": {"type": ["number", "string"]}, "minItems": 2, "maxItems": 2}
_MET = record(expected="string", outcome="string", events={"type": "array", "items": ref("Event")})
_PATHS = {
    "/drain": {
        "post": operation(
            "drain", "Wait until all that has happened is in /events.", record(t="number", events="integer")
        )
    },
    "/expect": {
        "post": operation(
            "expect",
            "Wait for a scenario's kind of expectation. 417 if it fails.",
            _MET,
            record(between=_BETWEEN),
        )
    },
}


class LabServer:
    def __init__(self, system: RemoteSystem, token: str) -> None:
        self.system = system
        self.plan = system.plan
        self.feed = Feed()
        self.token = token
        self.app: web.Application = make_app(self, token, _PATHS)
        self.app.router.add_post("/drain", self._drain)
        self.app.router.add_post("/expect", self._expect)
        self._waiting = 0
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

    async def _drain(self, request: web.Request) -> web.Response:
        t = self.system.now
        await self.system.drain()
        return answer({"t": t, "events": self.feed.end})

    def _read(self, body: Any) -> tuple[Expectation, tuple[float, float]]:
        try:
            entry = ExpectEntry.model_validate(body)
        except ValidationError as error:
            raise BadInput(*map(str, explain(error, ExpectEntry))) from None
        if entry.between is None or entry.between[1] > self.system.now + LONGEST_WAIT:
            raise BadInput(f"give `between`, in the lab's time, ending within {LONGEST_WAIT:g} s from now")
        wanted = read_expectation(entry, self.plan.names)
        if isinstance(wanted, list):
            raise BadInput(*map(str, wanted))
        if any(term.pattern.kind is Message for term in wanted.terms):
            raise BadInput("/expect takes events; for messages, `tap` gives `datagram` events")
        return wanted, entry.between

    async def _expect(self, request: web.Request) -> web.Response:
        wanted, (start, end) = self._read(await json_body(request))
        if self._waiting >= MOST_WAITING:
            raise CannotRun(f"{MOST_WAITING} expectations are waiting already")
        tally, lost = wanted.tally(), False

        def see(events: list[Event]) -> None:
            nonlocal lost
            for event in events:
                lost |= type(event) is EventsLost and event.t >= start
                tally.see(event)

        def met() -> bool:
            return wanted.can_end_early and tally.verdict(self.plan).passed

        see(self.feed.since(0))
        self.system.listeners.append(see)
        self._waiting += 1
        try:
            await watch_for(self.system, (term.pattern for term in wanted.terms))
            await self.system.run_until(end, met)
            if not met():
                await self.system.drain()
        finally:
            self._waiting -= 1
            self.system.listeners.remove(see)
        if lost and not met():
            raise CannotRun("the lab no longer has all the events of that time")
        verdict = tally.verdict(self.plan)
        if verdict.passed:
            return answer({"expected": verdict.text, "outcome": verdict.outcome, "events": verdict.events})
        nearest = [line.strip() for line in verdict.evidence]
        return answer({"error": f"{verdict.text}: {verdict.outcome}", "nearest": nearest}, 417)

    @asynccontextmanager
    async def serving(self, sock: socket.socket) -> AsyncIterator[None]:
        runner = await serve_app(self.app, sock)
        try:
            yield
        finally:
            self.feed.close()
            await runner.cleanup()
