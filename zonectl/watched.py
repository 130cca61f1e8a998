"""A node whose own parts, and whose records, can follow the events that it gives."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any, TypeVar

from trunking.actions.attributed import Attributed
from trunking.actions.base import Action
from trunking.events.base import Event
from trunking.node.core import Boot, Node
from zonectl.administration.audit import audit_entry

E = TypeVar("E", bound=Event)


class WatchedNode(Node):
    def __init__(self, name: str, boot: Boot) -> None:
        super().__init__(name, boot)
        self.acting: Callable[[], AbstractContextManager[None]] = nullcontext  # wraps each action
        self._watchers: dict[type[Event], list[Callable[[Any], None]]] = {}

    def watch(self, kind: type[E], handler: Callable[[E], None]) -> None:
        """The handler is called in the middle of whatever gives the event, so it may only take note."""
        self._watchers.setdefault(kind, []).append(handler)

    def emit(self, event: Event) -> None:
        Node.emit(self, event)
        for handler in self._watchers.get(type(event), ()):
            handler(event)

    def act(self, action: Action, now: float) -> Any:
        with self.acting():
            result = super().act(action, now)
            if isinstance(action, Attributed):
                self.emit(audit_entry(self, action))
        return result
