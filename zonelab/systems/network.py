"""The virtual shell: nodes exchange the same bytes as over UDP, on a clock that jumps to what is due."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from heapq import heappop, heappush
from math import inf
from typing import Any

from trunking.actions.base import Action
from trunking.events.base import Event
from trunking.node.core import Address, Node

LATENCY = 0.0005  # of every datagram. Loss and delay are added by each site's own seeded paths.


@dataclass(eq=False, slots=True)
class _Seat:
    node: Node
    number: int
    armed: float = inf


class Network:
    def __init__(self, publish: Callable[[list[Event]], None]) -> None:
        self.now = 0.0
        self.after_step: Callable[[Node], None] | None = None  # for checks that must see every state
        self._publish = publish
        self._seats: dict[Address, _Seat] = {}
        self._flight: deque[tuple[float, _Seat, bytes, str]] = deque()  # equal latency keeps it in order
        self._alarms: list[tuple[float, int, _Seat]] = []
        self._events: list[Event] = []

    def add(self, node: Node) -> None:
        """Start a node. Others reach it by its name."""
        seat = self._seats[node.name] = _Seat(node, len(self._seats))
        node.start(self.now)
        self._collect(seat)

    def act(self, node: Node, action: Action) -> Any:
        try:
            return node.act(action, self.now)
        finally:
            self.collect(node)

    def collect(self, node: Node) -> None:
        """Take what a node has to give, after it was handed something directly."""
        self._collect(self._seats[node.name])

    def _collect(self, seat: _Seat) -> None:
        node = seat.node
        if node.unflushed:
            node.flush()
        if outbox := node.outbox:
            due, seats, name = self.now + LATENCY, self._seats, node.name
            for peer, datagram in outbox:
                if peer in seats:
                    self._flight.append((due, seats[peer], datagram, name))
            outbox.clear()
        if node.events:
            self._events += node.events
            node.events.clear()
        timers = node.timers
        if timers and timers[0][0] < seat.armed and (deadline := node.deadline()) < seat.armed:
            seat.armed = deadline
            heappush(self._alarms, (deadline, seat.number, seat))
        if self.after_step:
            self.after_step(node)

    def publish(self) -> None:
        while self._events:
            events, self._events = self._events, []
            self._publish(events)

    def run_until(self, end: float, stop: Callable[[], bool] | None = None) -> None:
        """`stop` is asked after each step that gave events, once they are published."""
        flight, alarms, collect = self._flight, self._alarms, self._collect
        while True:
            if self._events:
                self.publish()
                if stop and stop():
                    return
            alarm = alarms[0][0] if alarms else inf
            if flight and flight[0][0] <= alarm:
                if flight[0][0] > end:
                    break
                self.now, seat, datagram, sender = flight.popleft()
                seat.node.receive(datagram, sender, self.now)
            elif alarm <= end:
                seat = heappop(alarms)[2]
                if alarm != seat.armed:
                    continue
                seat.armed = inf
                if alarm > self.now:
                    self.now = alarm
                seat.node.wake(self.now)
            else:
                break
            collect(seat)
        self.now = max(self.now, end)
