"""A shell that needs no asyncio. Under gevent's patches, its one wait yields to other greenlets."""

import select
import socket
import time
from contextlib import suppress
from typing import Any

from trunking.actions.base import Action
from trunking.errors import CannotRun
from trunking.events.base import Event
from trunking.node.addresses import LOOPBACK, Endpoint, bind, is_loopback
from trunking.node.core import Node

MOST_AT_ONCE = 256  # datagrams, before timers get their turn
LARGEST_DATAGRAM = 65_535


def _resolved(host: str, port: int) -> Endpoint:
    try:
        return socket.gethostbyname(host), port
    except (OSError, UnicodeError) as error:
        raise CannotRun(f"cannot find the host {host}: {error}") from None


class BlockingShell:
    def __init__(self, node: Node, peers: dict[str, Endpoint]) -> None:
        self.node = node
        self._addresses: dict[Any, Endpoint] = {name: _resolved(*peer) for name, peer in peers.items()}
        self._names = {address: name for name, address in self._addresses.items()}
        near = all(is_loopback(host) for host, _ in self._names)
        self._socket = bind(socket.SOCK_DGRAM, LOOPBACK if near else "0.0.0.0", 0)
        self._zero = time.monotonic()
        node.start(self.now)

    @property
    def now(self) -> float:
        return time.monotonic() - self._zero

    def act(self, action: Action) -> Any:
        return self.node.act(action, self.now)

    def step(self, longest: float) -> list[Event]:
        """Wait for a datagram or the node's deadline, deal with it, and give what happened."""
        node = self.node
        self._send()
        select.select([self._socket], [], [], max(0.0, min(longest, node.deadline() - self.now)))
        with suppress(BlockingIOError):
            for _ in range(MOST_AT_ONCE):
                datagram, address = self._socket.recvfrom(LARGEST_DATAGRAM)
                if name := self._names.get(address):
                    node.receive(datagram, name, self.now)
        node.wake(self.now)
        self._send()
        events = node.events.copy()
        node.events.clear()
        return events

    def _send(self) -> None:
        self.node.flush()
        for peer, datagram in self.node.outbox:
            with suppress(OSError):  # as good as lost on the way, and the radio will ask again
                self._socket.sendto(datagram, self._addresses[peer])
        self.node.outbox.clear()

    def close(self) -> None:
        self._socket.close()
