"""Data without its mistakes, so that later checks can run and all problems come out at once."""

from collections.abc import Callable, Iterable, Iterator
from difflib import get_close_matches
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, ValidationError

from trunking.files.problems import Place, Problem, keys_at, walk
from trunking.files.tolerance import CommaList, find_key, folded

M = TypeVar("M", bound=BaseModel)

_ROUNDS = 8
_GONE = object()


class _List(list[Any]):
    origins: list[int]
    """Where each item was before any was taken out."""


class _Mapping(dict[Any, Any]):
    made_up: frozenset[str] = frozenset()


def _copy(value: Any) -> Any:
    if isinstance(value, dict):
        return _Mapping({key: _copy(item) for key, item in value.items()})
    if isinstance(value, list) and not isinstance(value, CommaList):
        items = _List(map(_copy, value))
        items.origins = list(range(len(items)))
        return items
    return value


class Salvage(Generic[M]):
    """`stand_in` gives a value for a required key at a place, or None to drop the entry that lacks it."""

    def __init__(self, model: type[M], data: Any, stand_in: Callable[[Place], Any]) -> None:
        self._model, self._data, self._stand_in = model, _copy(data), stand_in
        self.valid: M | None = None
        """None if too little is left."""
        for _ in range(_ROUNDS):
            try:
                self.valid = model.model_validate(self._data)
                return
            except ValidationError as error:
                self._repair([(detail["type"], detail["loc"]) for detail in error.errors(include_url=False)])

    def _repair(self, errors: list[tuple[str, Place]]) -> None:
        doomed = []
        # Misspelled keys first, since one of them may be the key that is missing.
        for kind, place in sorted(errors, key=lambda error: error[0] != "extra_forbidden"):
            steps = walk(self._data, place[:-1] if kind == "missing" else place)
            if kind == "missing" and self._fill(steps[-1][0][steps[-1][1]] if steps else self._data, place):
                continue
            if steps and not (kind == "extra_forbidden" and self._respell(*steps[-1], place)):
                doomed.append(next(step for step in reversed(steps) if not isinstance(step[0], CommaList)))
        for container, key in doomed:
            container[key] = _GONE
        for container in {id(container): container for container, _ in doomed}.values():
            if isinstance(container, _List):
                kept = [
                    pair for pair in zip(container.origins, container, strict=True) if pair[1] is not _GONE
                ]
                container.origins, container[:] = [pair[0] for pair in kept], [pair[1] for pair in kept]
            else:
                for key in [key for key, value in container.items() if value is _GONE]:
                    del container[key]

    def _respell(self, mapping: Any, key: Any, place: Place) -> bool:
        near = get_close_matches(folded(key), list(keys_at(self._model, place[:-1])), n=1)
        if not near or not isinstance(mapping, dict) or find_key(mapping, near[0]) is not None:
            return False
        mapping[near[0]] = mapping.pop(key)
        return True

    def _fill(self, mapping: Any, place: Place) -> bool:
        if not isinstance(mapping, _Mapping):
            return False
        key = str(place[-1])
        if find_key(mapping, key) is None and (value := self._stand_in(place)) is not None:
            mapping[key] = value
            mapping.made_up |= {key}
        return find_key(mapping, key) is not None

    def as_typed(self, problems: Iterable[Problem]) -> Iterator[Problem]:
        """Problems of `valid` at their places in the original data, without those of the stand-ins."""
        for problem in problems:
            steps = walk(self._data, problem.place)
            if not any(isinstance(each, _Mapping) and key in each.made_up for each, key in steps):
                place = [each.origins[key] if isinstance(each, _List) else key for each, key in steps]
                yield Problem((*place, *problem.place[len(place) :]), problem.cause)
