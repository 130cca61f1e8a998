"""A node's core. Datagrams, actions and the time go in; datagrams, events and a deadline come out."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from math import ceil
from random import Random
from typing import Any, Protocol, TypeVar

from protocol.layout import MalformedError
from trunking.actions.base import Action
from trunking.errors import BadInput
from trunking.events.base import Event
from trunking.node.timers import TICK, Timer, Timers

# A node addresses its fixed peers by these names, which the shell looks up. Any other address is one that
# a datagram came from, and means nothing to the core.
Address = Hashable
CONTROLLER = "controller"

A = TypeVar("A", bound=Action)
Gauge = tuple[str, dict[str, str], float]


def site_address(name: str) -> str:
    return f"site:{name}"


@dataclass(frozen=True)
class Boot:
    """All that a core knows of the world outside the fleetmap."""

    seed: int = 0
    entropy: bytes = b""  # differs at each start of a real process, for nonces and cookies
    calendar: float = 1_767_614_400.0  # the Unix time at t = 0: noon UTC on Monday 5 January 2026
    link_key: bytes = b""


class Batch(Protocol):
    def flush(self) -> None: ...


class Node:
    __slots__ = (
        "_handlers",
        "boot",
        "counters",
        "events",
        "name",
        "nonces",
        "now",
        "outbox",
        "rng",
        "timers",
        "unflushed",
    )

    def __init__(self, name: str, boot: Boot) -> None:
        self.name = name
        self.boot = boot
        self.now = 0.0
        self.rng = Random(f"{boot.seed}:{name}")
        self.nonces = Random(boot.entropy + name.encode())
        self.outbox: list[tuple[Address, bytes]] = []
        self.events: list[Event] = []
        self.counters: Counter[str] = Counter()
        self.unflushed: list[Batch] = []
        self.timers = Timers()
        self._handlers: dict[type[Action], Callable[[Any], Any]] = {}

    # What a shell calls. After any of the first four it calls `flush`, then empties `outbox` and `events`.

    def start(self, now: float) -> None:
        self.now = now
        self.on_start()

    def receive(self, datagram: bytes, peer: Address, now: float) -> None:
        self.now = now
        try:
            self.on_datagram(datagram, peer)
        except MalformedError:
            self.counters["malformed"] += 1

    def wake(self, now: float) -> None:
        self.now = now
        for timer in self.timers.take(now):
            if timer.callback:
                timer.callback(*timer.arguments)

    def act(self, action: Action, now: float) -> Any:
        """Returns a result fit for JSON, or raises `BadInput` having changed nothing."""
        handler = self._handlers.get(type(action))
        if handler is None:
            raise BadInput(f"{action.do} is for the {action.TARGET.value}, not for {self.name}")
        self.now = now
        return handler(action)

    def flush(self) -> None:
        unflushed = self.unflushed
        while unflushed:
            unflushed.pop(0).flush()

    def deadline(self) -> float:
        return self.timers.deadline()

    # What a core's parts call.

    def at(self, moment: float, callback: Callable[..., Any], *arguments: Any) -> Timer:
        return self.timers.add(moment, Timer(self, callback, arguments))

    def after(self, delay: float, callback: Callable[..., Any], *arguments: Any) -> Timer:
        return self.timers.add(self.now + delay, Timer(self, callback, arguments))

    def after_about(self, delay: float, callback: Callable[..., Any], *arguments: Any) -> Timer:
        """Up to a tick late, which makes it cheaper."""
        return self.timers.add(ceil((self.now + delay) / TICK) * TICK, Timer(self, callback, arguments))

    def emit(self, event: Event) -> None:
        event.t = int(event.t * 1e6 + 0.5) / 1e6
        self.events.append(event)

    def send(self, peer: Address, datagram: bytes) -> None:
        self.outbox.append((peer, datagram))

    def on(self, kind: type[A], handler: Callable[[A], Any]) -> None:
        self._handlers[kind] = handler

    @property
    def unix_time(self) -> float:
        return self.boot.calendar + self.now

    # What each kind of node fills in.

    def on_start(self) -> None:
        pass

    def on_datagram(self, datagram: bytes, peer: Address) -> None:
        raise MalformedError(f"{self.name} takes no datagrams")

    def state(self, detail: bool = False) -> dict[str, Any]:
        """A snapshot fit for JSON. Only with `detail` does it grow with the number of radios."""
        return {}

    def gauges(self) -> Iterator[Gauge]:
        return iter(())
