"""The live shell: it gives one core UDP sockets and the real clock."""

import asyncio
import socket
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from math import inf
from typing import Any

import structlog

from trunking.actions.base import Action
from trunking.events.base import Event
from trunking.node.addresses import Endpoint
from trunking.node.core import Address, Node

LOOK_UP_PERIOD = 2.0  # a peer that returns on a new address is found again by its name
STALL = 0.02
MOST_CAUGHT_UP = 5000
MOST_UNSENT = 4 << 20
MOST_FAULTS_LOGGED = 20

log = structlog.get_logger()


class Clock:
    """Seconds since `origin`, a Unix time that the processes of one lab share."""

    def __init__(self, origin: float) -> None:
        self.origin = origin
        self.zero = time.monotonic() - (time.time() - origin)

    def __call__(self) -> float:
        return time.monotonic() - self.zero


class _Port(asyncio.DatagramProtocol):
    def __init__(self, on_datagram: Callable[[bytes, Any], None]) -> None:
        self.datagram_received = on_datagram  # type: ignore[method-assign, assignment]


class Shell:
    def __init__(self, node: Node, clock: Clock, publish: Callable[[list[Event]], None]) -> None:
        self.node = node
        self.clock = clock
        self._publish = publish
        self._loop = asyncio.get_running_loop()
        self._transports: list[Any] = []
        self._sockets: list[tuple[socket.socket, Callable[[bytes, Any], None]]] = []
        self._addresses: dict[Address, Endpoint] = {}
        self._names: dict[Endpoint, str] = {}
        self._finders: list[asyncio.Task[None]] = []
        self._alarm: asyncio.TimerHandle | None = None
        self._armed = inf
        self._pumping = self._closed = False

    async def start(
        self, served: socket.socket | None, client: socket.socket | None, peers: dict[str, Endpoint]
    ) -> None:
        """Anyone may send to the `served` socket. Only the named `peers` are heard on the `client` one."""
        for name, (host, port) in peers.items():
            try:
                socket.inet_aton(host)
                self._found(name, (socket.gethostbyname(host), port))
            except OSError:
                self._finders.append(asyncio.create_task(self._keep_finding(name, host, port)))
        self._pumping = True  # nothing is sent until both sockets are open
        self.node.start(self.clock())
        for sock, handler in ((served, self._from_anyone), (client, self._from_peer)):
            if sock:
                transport, _ = await self._loop.create_datagram_endpoint(partial(_Port, handler), sock=sock)
                self._transports.append(transport)
                self._sockets.append((sock, handler))
        self._pump()

    def close(self) -> None:
        self._closed = True
        for closing in (*self._finders, self._alarm):
            if closing:
                closing.cancel()
        for transport in self._transports:
            transport.close()

    def act(self, action: Action) -> Any:
        try:
            return self.node.act(action, self.clock())
        finally:
            self._pump()

    def _found(self, name: str, address: Endpoint) -> None:
        self._addresses[name] = address
        self._names = {address: str(name) for name, address in self._addresses.items()}

    async def _keep_finding(self, name: str, host: str, port: int) -> None:
        complained = False
        while True:
            try:
                found = await self._loop.getaddrinfo(
                    host, port, family=socket.AF_INET, type=socket.SOCK_DGRAM
                )
                addresses = [(str(entry[4][0]), port) for entry in found]
                if self._addresses.get(name) not in addresses:
                    self._found(name, addresses[0])
                complained = False
            except (OSError, UnicodeError) as error:
                if not complained:
                    log.warning("peer not found; still looking", peer=name, host=host, cause=str(error))
                complained = True
            await asyncio.sleep(LOOK_UP_PERIOD)

    def _from_peer(self, datagram: bytes, address: Endpoint) -> None:
        if name := self._names.get(address):
            self._from_anyone(datagram, name)
        else:
            self.node.counters["refused"] += 1

    def _from_anyone(self, datagram: bytes, peer: Address) -> None:
        try:
            self.node.receive(datagram, peer, time.monotonic() - self.clock.zero)
        except Exception:
            self._fault()
        # Answers wait for the rest of the datagrams that have arrived, so that under load they share one.
        if not self._pumping:
            self._pumping = True
            self._loop.call_soon(self._pump)

    def _wake(self) -> None:
        late, self._armed = self.clock() - self._armed, inf
        if late > STALL:
            self._catch_up()
        try:
            self.node.wake(self.clock())
        except Exception:
            self._fault()
        self._pump()

    def _catch_up(self) -> None:
        """After a stall, what has arrived comes before the timers, which would take it for unanswered."""
        for sock, handler in self._sockets:
            with suppress(OSError):
                for _ in range(MOST_CAUGHT_UP):
                    handler(*sock.recvfrom(0xFFFF))

    def _fault(self) -> None:
        """A bug that one datagram sets off must not stop the node, or fill its log."""
        self.node.counters["internal_errors"] += 1
        if self.node.counters["internal_errors"] <= MOST_FAULTS_LOGGED:
            log.exception("internal error", node=self.node.name)

    def _pump(self) -> None:
        self._pumping = False
        node = self.node
        if self._closed:
            return
        while node.unflushed:
            try:
                node.flush()
            except Exception:
                self._fault()
        if node.outbox:
            self._send(node.outbox)
            node.outbox.clear()
        if node.events:
            self._publish(node.events)
            node.events.clear()
        if (deadline := node.deadline()) < self._armed:
            if self._alarm:
                self._alarm.cancel()
            self._armed = deadline
            # The loop counts whole milliseconds, and would spin through a fraction of one.
            self._alarm = self._loop.call_later(max(0.001, deadline - self.clock() + 0.0005), self._wake)

    def _send(self, outbox: list[tuple[Address, bytes]]) -> None:
        served, client = self._transports[0], self._transports[-1]
        for peer, datagram in outbox:
            transport, address = (client, self._addresses.get(peer)) if type(peer) is str else (served, peer)
            if address and transport.get_write_buffer_size() < MOST_UNSENT:
                transport.sendto(datagram, address)
