"""Faults on the way into or out of a site. Every datagram has a site at one end, so they all pass here."""

from collections.abc import Callable
from random import Random

from sitesim.message_faults import MessageFaults
from trunking.actions.faults import Impair
from trunking.node.core import Address, Node

LONGEST_REORDER = 0.2
MOST_HELD = 20_000

Deliver = Callable[[bytes, Address], None]


class Path:
    """One direction of the link or of the air."""

    def __init__(self, node: Node, name: str, deliver: Deliver, messages: MessageFaults) -> None:
        self.node = node
        self.cut = False
        self.fault: Impair | None = None
        self._deliver = deliver
        self._messages, self._rules = messages, messages.rules
        self._rng = Random(f"{node.boot.seed}:{node.name}:{name}")
        self._last_due = 0.0
        self._held = 0

    def carry(self, datagram: bytes, peer: Address) -> None:
        if self.cut:
            return
        if self._rules:
            for delay, copy in self._messages.apply(datagram, peer):
                if delay:
                    self._later(delay, self._impair, copy, peer)
                else:
                    self._impair(copy, peer)
        elif self.fault is None:
            self._deliver(datagram, peer)
        else:
            self._impair(datagram, peer)

    def _impair(self, datagram: bytes, peer: Address) -> None:
        fault = self.fault
        if fault is None:
            self._deliver(datagram, peer)
        elif self._rng.random() >= fault.loss:
            for _ in range(2 if self._rng.random() < fault.repeat else 1):
                self._hold(datagram, peer, fault)

    def _hold(self, datagram: bytes, peer: Address, fault: Impair) -> None:
        now = self.node.now
        due = self._last_due = max(
            self._last_due + 1e-6, now + fault.delay + self._rng.random() * fault.jitter
        )
        if self._rng.random() < fault.reorder:
            due += self._rng.random() * LONGEST_REORDER
        self._later(due - now, self._deliver, datagram, peer)

    def _later(self, delay: float, deliver: Deliver, datagram: bytes, peer: Address) -> None:
        if self._held < MOST_HELD:
            self._held += 1
            self.node.after(delay, self._release, deliver, datagram, peer)

    def _release(self, deliver: Deliver, datagram: bytes, peer: Address) -> None:
        self._held -= 1
        deliver(datagram, peer)
