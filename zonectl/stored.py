"""What the controller keeps across a restart: JSON values by kind and key."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

Value = dict[str, Any]
Row = tuple[str, str, Value]


class Stored:
    def __init__(self) -> None:
        self.on_put: Callable[[str, str, Value | None], None] = lambda kind, key, value: None
        self._values: defaultdict[str, dict[str, Value]] = defaultdict(dict)

    def load(self, rows: list[Row]) -> None:
        for kind, key, value in rows:
            self._values[kind][key] = value

    def all(self, kind: str) -> dict[str, Value]:
        return dict(self._values[kind])

    def get(self, kind: str, key: int | str) -> Value | None:
        return self._values[kind].get(str(key))

    def put(self, kind: str, key: int | str, value: Value | None) -> None:
        """None removes it."""
        if value is None:
            self._values[kind].pop(str(key), None)
        else:
            self._values[kind][str(key)] = value
        self.on_put(kind, str(key), value)
