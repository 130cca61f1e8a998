"""The processes that hear a site. Each gets every downlink record once, however many radios it has."""

import hmac
from collections.abc import Callable
from dataclasses import dataclass

from protocol.air import LEASE, Challenge, Leave, Listen
from protocol.datagram import MAX_SIZE, bundle
from trunking.node.core import Address, Node

MAX_LISTENERS = 256
MAX_RECORDS_A_SECOND = 20_000  # from one listener


@dataclass(slots=True)
class Lease:
    expires: float
    stream: bool
    second: int = 0
    records: int = 0


class Listeners:
    def __init__(self, node: Node, envelope: bytes, transmit: Callable[[bytes, Address], None]) -> None:
        self.node = node
        self.leases: dict[Address, Lease] = {}
        self.streaming = False
        self._envelope = envelope
        self._transmit = transmit
        self._secret = node.nonces.randbytes(16)
        self._plain: list[bytes] = []
        self._stream: list[bytes] = []
        self._flushing = False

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
        lease = self.leases.setdefault(peer, Lease(0.0, False))
        lease.expires, lease.stream = self.node.now + LEASE, message.stream
        self.streaming |= message.stream
        return True

    def on_leave(self, message: Leave, peer: Address) -> None:
        if message.cookie == self._cookie(peer):
            self.leases.pop(peer, None)

    def admits(self, peer: Address) -> bool:
        """Whether to take one more uplink record from this peer."""
        lease = self.leases.get(peer)
        if lease:
            if lease.second != int(self.node.now):
                lease.second, lease.records = int(self.node.now), 0
            lease.records += 1
            if lease.records <= MAX_RECORDS_A_SECOND:
                return True
        self.node.counters["refused"] += 1
        return False

    def expire(self) -> None:
        self.leases = {peer: lease for peer, lease in self.leases.items() if lease.expires > self.node.now}
        self.streaming = any(lease.stream for lease in self.leases.values())

    def send(self, record: bytes, plain: bool = True, stream: bool = True) -> None:
        if plain:
            self._plain.append(record)
        if stream and self.streaming:
            self._stream.append(record)
        if not self._flushing:
            self._flushing = True
            self.node.unflushed.append(self)

    def send_alone(self, plain: list[bytes], stream: list[bytes], only: Address = None) -> None:
        """In a datagram of their own, as a beacon goes, so that a listener can tell a repeat at a glance."""
        self.flush()
        self._deliver(plain, stream, {only: self.leases[only]} if only else self.leases)

    def flush(self) -> None:
        self._flushing = False
        if self._plain or self._stream:
            plain, stream, self._plain, self._stream = self._plain, self._stream, [], []
            self._deliver(plain, stream, self.leases)

    def _deliver(self, plain: list[bytes], stream: list[bytes], leases: dict[Address, Lease]) -> None:
        datagrams = (self._pack(plain), self._pack(stream))
        for peer, lease in leases.items():
            for datagram in datagrams[lease.stream]:
                self._transmit(datagram, peer)

    def _pack(self, records: list[bytes]) -> list[bytes]:
        if not records:
            return []
        whole = self._envelope + b"".join(records)
        return (
            [whole] if len(whole) <= MAX_SIZE else [self._envelope + b"".join(run) for run in bundle(records)]
        )
