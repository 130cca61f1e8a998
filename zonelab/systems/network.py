"""The virtual shell: nodes exchange the same bytes as over UDP, on a clock that jumps to what is due."""

from collections import deque
from collections.abc import Callable
from heapq import heapify, heappop
from itertools import count
from math import inf
from typing import Any

from trunking.actions.base import Action
from trunking.events.base import Event
from trunking.node.core import Address, Node, Timer

LATENCY = 0.0005  # of every datagram. Loss and delay are added by each site's own seeded paths.


class Network:
    def __init__(
        self,
        publish: Callable[[list[Event]], None],
        requests: list[Action] | None = None,
        obey: Callable[[Action], None] = lambda action: None,
    ) -> None:
        """Actions that a node puts in `requests` are handed to `obey` between steps."""
        self.now = 0.0
        self.after_step: Callable[[Node], None] | None = None  # for checks that must see every state
        self._publish, self._obey = publish, obey
        self._requests = [] if requests is None else requests
        self._nodes: dict[Address, Node] = {}
        self._flight: deque[tuple[float, Node, bytes, str]] = deque()  # equal latency keeps it in order
        self._timers: list[Timer] = []  # every node's, so that finding the next is one look
        self._order = count()
        self._events: list[Event] = []

    def add(self, node: Node) -> None:
        """Start a node. Others reach it by its name."""
        for timer in sorted(node.timers):
            timer[1] = next(self._order)
        self._timers += node.timers
        heapify(self._timers)
        node.timers, node.order = self._timers, self._order
        self._nodes[node.name] = node
        node.start(self.now)
        self.collect(node)

    def act(self, node: Node, action: Action) -> Any:
        try:
            return node.act(action, self.now)
        finally:
            self.collect(node)

    def collect(self, node: Node) -> None:
        """Take what a node has to give."""
        unflushed = node.unflushed
        while unflushed:
            unflushed.pop(0).flush()
        if outbox := node.outbox:
            due, nodes = self.now + LATENCY, self._nodes
            for peer, datagram in outbox:
                if peer in nodes:
                    self._flight.append((due, nodes[peer], datagram, node.name))
            outbox.clear()
        if node.events:
            self._events += node.events
            node.events.clear()
        if self.after_step:
            self.after_step(node)

    def publish(self) -> None:
        while self._events or self._requests:
            if self._events:
                events = self._events[:]
                self._events.clear()
                self._publish(events)
            else:
                self._obey(self._requests.pop(0))

    def run_until(self, end: float, stop: Callable[[], bool] | None = None) -> None:
        """`stop` is asked after each step that gave events, once they are published."""
        flight, timers, events, requests = self._flight, self._timers, self._events, self._requests
        while True:
            if events or requests:
                self.publish()
                if stop and stop():
                    return
            alarm = timers[0][0] if timers else inf
            if flight and flight[0][0] <= alarm:
                if flight[0][0] > end:
                    break
                self.now, node, datagram, sender = flight.popleft()
                node.receive(datagram, sender, self.now)
            elif alarm <= end and timers:
                _, _, callback, arguments, node = heappop(timers)
                if callback is None:
                    continue
                if alarm > self.now:
                    self.now = alarm
                node.now = self.now
                callback(*arguments)
            else:
                break
            if node.unflushed or node.outbox or node.events or self.after_step:
                self.collect(node)
        self.now = max(self.now, end)
