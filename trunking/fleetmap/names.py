"""Finding things by name or ID, in any letter case."""

from collections.abc import Iterator
from typing import Generic, TypeVar

from trunking.errors import BadInput, suggestion

T = TypeVar("T")


class Index(Generic[T]):
    def __init__(self, noun: str) -> None:
        self.noun = noun
        self._items: dict[int | str, T] = {}
        self._names: list[str] = []

    def add(self, item: T, *keys: int | str | None) -> None:
        """A key that is taken keeps its first meaning."""
        for key in keys:
            if isinstance(key, str):
                self._names.append(key)
                self._items.setdefault(key.casefold(), item)
            elif key is not None:
                self._items.setdefault(key, item)

    def get(self, ref: int | str) -> T | None:
        """A number means an ID before it means a name; text means a name before it means an ID."""
        found = self._items.get(ref if isinstance(ref, int) else ref.casefold())
        if found is not None:
            return found
        if isinstance(ref, int):
            return self._items.get(str(ref))
        return self._items.get(int(ref)) if ref.isdecimal() and len(ref) < 10 else None

    def __getitem__(self, ref: int | str) -> T:
        found = self.get(ref)
        if found is None:
            raise BadInput(f"there is no {self.noun} '{ref}'{suggestion(ref, self._names)}")
        return found

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)
