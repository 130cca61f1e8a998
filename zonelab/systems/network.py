"""The virtual shell: nodes exchange the same bytes as over UDP, on a clock that jumps to what is due."""

from collections import deque
from collections.abc import Callable
from heapq import heappop
from math import inf
from typing import Any

from trunking.actions.base import Action
from trunking.events.base import Event
from trunking.node.core import Address, Node
from trunking.node.timers import Timers

LATENCY = 0.0005  # of every datagram. Loss and delay are added by each site's own seeded paths.

Wave = list[tuple[Node, bytes, str]]  # the datagrams that were sent at one moment, with who sent each


class Network:
    def __init__(
        self,
        publish: Callable[[list[Event]], None],
        requests: list[Action] | None = None,
        obey: Callable[[Action], None] = lambda action: None,
    ) -> None:
        """Actions that a node puts in `requests` are handed to `obey` between moments."""
        self.now = 0.0
        self.after_step: Callable[[Node], None] | None = None  # for checks that must see every state
        self._publish, self._obey = publish, obey
        self._requests = [] if requests is None else requests
        self._nodes: dict[Address, Node] = {}
        self._flight: deque[tuple[float, Wave]] = deque()  # equal latency keeps it in order
        self._leaving: Wave = []
        # The nodes share these, so that one look shows whether any of them has something.
        self._timers = Timers()
        self._events: list[Event] = []

    def add(self, node: Node) -> None:
        """Start a node. Others reach it by its name."""
        self._timers.adopt(node.timers)
        self._events += node.events
        node.timers, node.events = self._timers, self._events
        self._nodes[node.name] = node
        node.start(self.now)
        self.collect(node)

    def act(self, node: Node, action: Action) -> Any:
        try:
            return node.act(action, self.now)
        finally:
            self.collect(node)

    def collect(self, node: Node) -> None:
        """Take what a node has to send."""
        unflushed = node.unflushed
        while unflushed:
            unflushed.pop(0).flush()
        if outbox := node.outbox:
            nodes = self._nodes
            for peer, datagram in outbox:
                if peer in nodes:
                    self._leaving.append((nodes[peer], datagram, node.name))
            outbox.clear()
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
        """`stop` is asked after each moment that gave events, once they are published."""
        flight, events, requests = self._flight, self._events, self._requests
        moments, due, collect = self._timers.moments, self._timers.due, self.collect
        now = self.now
        while True:
            if events or requests:
                self.publish()
                if stop and stop():
                    return
            if self._leaving:
                flight.append((now + LATENCY, self._leaving))
                self._leaving = []
            if flight and flight[0][0] <= moments[0]:
                if flight[0][0] > end:
                    break
                now, wave = flight.popleft()
                self.now = now
                for node, datagram, sender in wave:
                    node.receive(datagram, sender, now)
                    if node.unflushed or node.outbox or self.after_step:
                        collect(node)
            elif inf > moments[0] <= end:
                moment = heappop(moments)
                if moment > now:
                    now = self.now = moment
                for timer in due.pop(moment):
                    if callback := timer.callback:
                        node = timer.node
                        node.now = now
                        callback(*timer.arguments)
                        if node.unflushed or node.outbox or self.after_step:
                            collect(node)
            else:
                break
        self.now = max(now, end)
