"""The processes that hear a site. Each gets every downlink record once, however many radios it has."""

import hmac
from collections.abc import Callable
from dataclasses import dataclass
from math import inf

from protocol.air import LEASE, Challenge, Leave, Listen
from protocol.datagram import MAX_SIZE, bundle
from trunking.node.core import Address, Node

MAX_LISTENERS = 256
MAX_RECORDS_A_SECOND = 20_000  # from one listener


# What a listener has asked for. Each record goes to some of these, as a bit mask.
QUIET, PLAIN, STREAM = 1, 2, 4
EVERYONE = QUIET | PLAIN | STREAM


@dataclass(slots=True)
class Lease:
    expires: float
    wants: int
    second_ends: float = 0.0
    records: int = 0


class Listeners:
    __slots__ = ("_envelope", "_next_expiry", "_secret", "_transmit", "_waiting", "leases", "node", "wanted")

    def __init__(self, node: Node, envelope: bytes, transmit: Callable[[bytes, Address], None]) -> None:
        self.node = node
        self.leases: dict[Address, Lease] = {}
        self.wanted = 0  # by anyone
        self._envelope = envelope
        self._transmit = transmit
        self._secret = node.nonces.randbytes(16)
        self._waiting: list[tuple[bytes, int]] = []
        self._next_expiry = inf

    def _cookie(self, peer: Address) -> int:
        return int.from_bytes(hmac.digest(self._secret, repr(peer).encode(), "sha256")[:8])

    def on_listen(self, message: Listen, peer: Address) -> bool:
        """Whether the peer now has a lease. Until it echoes its cookie it costs nothing, and gets nothing."""
        cookie = self._cookie(peer)
        if message.cookie != cookie:
            self._transmit(self._envelope + Challenge(cookie).encode(), peer)
            return False
        if peer not in self.leases:
            self.expire()
            if len(self.leases) >= MAX_LISTENERS:
                self.node.counters["refused"] += 1
                return False
        lease = self.leases.setdefault(peer, Lease(0.0, 0))
        lease.expires, lease.wants = (
            self.node.now + LEASE,
            STREAM if message.stream else QUIET if message.quiet else PLAIN,
        )
        self._review()
        return True

    def on_leave(self, message: Leave, peer: Address) -> None:
        if message.cookie == self._cookie(peer):
            self.leases.pop(peer, None)
            self._review()

    def admits(self, peer: Address) -> bool:
        """Whether to take one more uplink record from this peer."""
        lease = self.leases.get(peer)
        if lease:
            if self.node.now >= lease.second_ends:
                lease.second_ends, lease.records = self.node.now + 1, 0
            lease.records += 1
            if lease.records <= MAX_RECORDS_A_SECOND:
                return True
        self.node.counters["refused"] += 1
        return False

    def expire(self) -> None:
        if self.node.now >= self._next_expiry:
            self._review()

    def _review(self) -> None:
        self.leases = {peer: lease for peer, lease in self.leases.items() if lease.expires > self.node.now}
        self.wanted = sum({lease.wants for lease in self.leases.values()})
        self._next_expiry = min((lease.expires for lease in self.leases.values()), default=inf)

    def send(self, record: bytes, to: int = EVERYONE) -> None:
        if to & self.wanted:
            if not self._waiting:
                self.node.unflushed.append(self)
            self._waiting.append((record, to))

    def send_alone(self, datagrams: list[bytes], streamed: list[bytes], only: Address = None) -> None:
        """As a beacon goes: with no other record, so that a listener can tell a repeat at a glance."""
        if self._waiting:
            self.flush()
        for peer, lease in ({only: self.leases[only]} if only else self.leases).items():
            for datagram in streamed if lease.wants == STREAM else datagrams:
                self._transmit(datagram, peer)

    def flush(self) -> None:
        waiting, self._waiting = self._waiting, []
        if len(waiting) == 1:
            record, to = waiting[0]
            for peer, lease in self.leases.items():
                if to & lease.wants:
                    self._transmit(self._envelope + record, peer)
            return
        packed: dict[int, list[bytes]] = {}
        for peer, lease in self.leases.items():
            if (wants := lease.wants) not in packed:
                packed[wants] = self.pack([record for record, to in waiting if to & wants])
            for datagram in packed[wants]:
                self._transmit(datagram, peer)

    def pack(self, records: list[bytes]) -> list[bytes]:
        whole = self._envelope + b"".join(records)
        if len(whole) <= MAX_SIZE:
            return [whole] if records else []
        return [self._envelope + b"".join(run) for run in bundle(records)]
