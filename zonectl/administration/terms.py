"""Changes that end by themselves."""

from collections.abc import Callable
from typing import Generic, TypeVar

from trunking.node.core import Node
from trunking.node.timers import Timer

K = TypeVar("K")


class Terms(Generic[K]):
    def __init__(self, node: Node, on_end: Callable[[K], None]) -> None:
        self._node, self._on_end = node, on_end
        self._timers: dict[K, Timer] = {}

    def end_of(self, duration: float | None) -> float | None:
        return None if duration is None else self._node.unix_time + duration

    def set(self, key: K, until: float | None) -> None:
        """`until` is a Unix time, so that a term runs on while the controller is down. None is no end."""
        if key in self._timers:
            self._timers.pop(key).cancel()
        if until is not None:
            self._timers[key] = self._node.after(max(0.0, until - self._node.unix_time), self._on_end, key)
