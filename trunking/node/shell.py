"""The live shell: it gives the cores of one process UDP sockets and the real clock."""

import asyncio
import socket
import time
from collections.abc import Callable
from math import inf
from typing import Any

import structlog

from trunking.actions.base import Action
from trunking.events.base import Event
from trunking.node.addresses import Endpoint
from trunking.node.core import Address, Node
from trunking.node.sockets import Sockets
from trunking.node.timers import Timers

STALL = 0.02
LONGEST_CATCH_UP = 0.25
MOST_FAULTS_LOGGED = 20

log = structlog.get_logger()


class Clock:
    """Seconds since `origin`, a Unix time that the processes of one lab share."""

    def __init__(self, origin: float) -> None:
        self.origin = origin
        self.zero = time.monotonic() - (time.time() - origin)

    def __call__(self) -> float:
        return time.monotonic() - self.zero


class Shell:
    def __init__(self, clock: Clock, publish: Callable[[list[Event]], None] = lambda events: None) -> None:
        self.clock = clock
        self._publish = publish
        self._loop = asyncio.get_running_loop()
        self._sockets: dict[Node, Sockets] = {}
        self._timers = Timers()
        self._stirred: dict[Node, None] = {}  # those that may have something to give
        self._alarm: asyncio.TimerHandle | None = None
        self._armed = inf
        self._closed = False

    async def start(
        self,
        node: Node,
        served: socket.socket | None,
        client: socket.socket | None,
        peers: dict[str, Endpoint],
    ) -> None:
        node.start(self.clock())
        sockets = Sockets(node, self._receive)
        await sockets.open(served, client, peers)
        # Nothing is sent, and no timer goes off, until both sockets are open.
        self._sockets[node] = sockets
        self._timers.adopt(node.timers)
        node.timers = self._timers
        self._stirred[node] = None
        self._pump()

    def close(self) -> None:
        self._closed = True
        if self._alarm:
            self._alarm.cancel()
        for sockets in self._sockets.values():
            sockets.close()

    def act(self, node: Node, action: Action) -> Any:
        try:
            return node.act(action, self.clock())
        finally:
            self._stirred[node] = None
            self._pump()

    def _receive(self, node: Node, datagram: bytes, peer: Address) -> None:
        try:
            node.receive(datagram, peer, time.monotonic() - self.clock.zero)
        except Exception:
            _fault(node)
        # Answers wait for the rest of the datagrams that have arrived, so that under load they share one.
        if not self._stirred:
            self._loop.call_soon(self._pump)
        self._stirred[node] = None

    def _wake(self) -> None:
        late, self._armed = self.clock() - self._armed, inf
        if late > STALL:
            self._catch_up()
        now = self.clock()
        for timer in self._timers.take(now):
            if timer.callback:
                node = timer.node
                node.now, self._stirred[node] = now, None
                try:
                    timer.callback(*timer.arguments)
                except Exception:
                    _fault(node)
        self._pump()

    def _catch_up(self) -> None:
        """After a stall, what has arrived comes before the timers, which would take it for unanswered.

        Under overload it never ends, so answers go out meanwhile, and the timers wait only so long.
        """
        for sockets in self._sockets.values():
            until = self.clock() + LONGEST_CATCH_UP
            while sockets.read_some() and self.clock() < until:
                self._collect()

    def _pump(self) -> None:
        if not self._closed:
            self._collect()
            self._arm()

    def _collect(self) -> None:
        stirred, self._stirred = self._stirred, {}
        for node in stirred:
            while node.unflushed:
                try:
                    node.flush()
                except Exception:
                    _fault(node)
            if node.outbox and node in self._sockets:
                self._sockets[node].send(node.outbox)
                node.outbox.clear()
            if node.events:
                self._publish(node.events)
                node.events.clear()

    def _arm(self) -> None:
        if (deadline := self._timers.deadline()) < self._armed:
            if self._alarm:
                self._alarm.cancel()
            self._armed = deadline
            # The loop counts whole milliseconds, and would spin through a fraction of one.
            self._alarm = self._loop.call_later(max(0.001, deadline - self.clock() + 0.0005), self._wake)


def _fault(node: Node) -> None:
    """A bug that one datagram sets off must not stop the node, or fill its log."""
    node.counters["internal_errors"] += 1
    if node.counters["internal_errors"] <= MOST_FAULTS_LOGGED:
        log.exception("internal error", node=node.name)
