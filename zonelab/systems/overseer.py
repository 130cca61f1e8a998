"""The lab's own node. It sees every event and can act on any node, so it outlives each of them."""

from collections.abc import Callable
from typing import Any, TypeVar

from trunking.actions.base import Action
from trunking.events.base import Event
from trunking.fleetmap.plan import Plan
from trunking.node.core import Boot, Node

E = TypeVar("E", bound=Event)


class Overseer(Node):
    """Carries out the actions whose target is the lab. Like every core, it does no I/O."""

    def __init__(self, plan: Plan, boot: Boot) -> None:
        super().__init__("lab", boot)
        self.plan = plan
        self.requests: list[Action] = []  # the shell carries these out, and empties the list
        self.subscribers: dict[type[Event], list[Callable[[Any], None]]] = {}

    def subscribe(self, kind: type[E], handler: Callable[[E], None]) -> None:
        self.subscribers.setdefault(kind, []).append(handler)

    def observe(self, events: list[Event], now: float) -> bool:
        """Says whether any of them mattered to it."""
        mattered = False
        for event in events:
            for handler in self.subscribers.get(type(event), ()):
                self.now, mattered = now, True
                handler(event)
        return mattered
