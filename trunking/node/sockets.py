"""One node's UDP sockets, and where its named peers are."""

import asyncio
import socket
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import structlog

from trunking.node.addresses import Endpoint
from trunking.node.core import Address, Node

LOOK_UP_PERIOD = 2.0  # a peer that returns on a new address is found again by its name
READ_AT_ONCE = 32
MOST_UNSENT = 4 << 20

log = structlog.get_logger()


class _Port(asyncio.DatagramProtocol):
    def __init__(self, on_datagram: Callable[[bytes, Any], None]) -> None:
        self.datagram_received = on_datagram  # type: ignore[method-assign, assignment]


class Sockets:
    def __init__(self, node: Node, deliver: Callable[[Node, bytes, Address], None]) -> None:
        self._node, self._deliver = node, deliver
        self._transports: list[Any] = []
        self._sockets: list[tuple[socket.socket, Callable[[bytes, Any], None]]] = []
        self._addresses: dict[Address, Endpoint] = {}
        self._names: dict[Endpoint, str] = {}
        self._finders: list[asyncio.Task[None]] = []

    async def open(
        self, served: socket.socket | None, client: socket.socket | None, peers: dict[str, Endpoint]
    ) -> None:
        """Anyone may send to the `served` socket. Only the named `peers` are heard on the `client` one."""
        for name, (host, port) in peers.items():
            try:
                socket.inet_aton(host)
                self._found(name, (socket.gethostbyname(host), port))
            except OSError:
                self._finders.append(asyncio.create_task(self._keep_finding(name, host, port)))
        loop = asyncio.get_running_loop()
        for sock, handler in ((served, partial(self._deliver, self._node)), (client, self._from_peer)):
            if sock:
                transport, _ = await loop.create_datagram_endpoint(partial(_Port, handler), sock=sock)
                self._transports.append(transport)
                self._sockets.append((sock, handler))

    def close(self) -> None:
        for finder in self._finders:
            finder.cancel()
        for transport in self._transports:
            transport.close()

    def send(self, outbox: list[tuple[Address, bytes]]) -> None:
        served, client = self._transports[0], self._transports[-1]
        for peer, datagram in outbox:
            transport, address = (client, self._addresses.get(peer)) if type(peer) is str else (served, peer)
            if address and transport.get_write_buffer_size() < MOST_UNSENT:
                transport.sendto(datagram, address)

    def read_some(self) -> bool:
        """Deliver what has arrived, without waiting for the loop. True if there may be more."""
        more = False
        for sock, handler in self._sockets:
            with suppress(OSError):
                for _ in range(READ_AT_ONCE):
                    handler(*sock.recvfrom(0xFFFF))
                more = True
        return more

    def _from_peer(self, datagram: bytes, address: Endpoint) -> None:
        if name := self._names.get(address):
            self._deliver(self._node, datagram, name)
        else:
            self._node.counters["refused"] += 1

    def _found(self, name: str, address: Endpoint) -> None:
        self._addresses[name] = address
        self._names = {address: str(name) for name, address in self._addresses.items()}

    async def _keep_finding(self, name: str, host: str, port: int) -> None:
        complained = False
        while True:
            try:
                found = await asyncio.get_running_loop().getaddrinfo(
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
