"""Validation errors in the user's words."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from trunking.errors import suggestion

Place = tuple[str | int, ...]


@dataclass(frozen=True)
class Problem:
    place: Place
    cause: str

    def __str__(self) -> str:
        path = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.place)
        return f"{path.lstrip('.')}: {self.cause}" if path else self.cause


def _keys_at(annotation: Any, place: Place) -> Iterator[str]:
    """The keys that are allowed in the mapping at `place`."""
    if not (isinstance(annotation, type) and issubclass(annotation, BaseModel)):
        for inner in get_args(annotation):
            yield from _keys_at(inner, place)
        return
    fields = {field.alias or name: field.annotation for name, field in annotation.model_fields.items()}
    onward = [index for index, step in enumerate(place) if step in fields]
    if onward:
        yield from _keys_at(fields[str(place[onward[0]])], place[onward[0] + 1 :])
    else:
        yield from fields


def explain(error: ValidationError, model: type[BaseModel], under: Place = ()) -> list[Problem]:
    """The problems of one validation, placed below `under`."""
    problems = []
    for detail in error.errors():
        place = detail["loc"]
        match detail["type"]:
            case "extra_forbidden":
                cause = f"unknown key{suggestion(place[-1], _keys_at(model, place[:-1]))}"
            case "missing":
                cause = "this is required"
            case "value_error":
                cause = str(detail["ctx"]["error"])
            case "model_type" | "dict_type":
                cause = "expected keys and values"
            case _:
                cause = f"{detail['msg'].replace('Input should', 'should')}, not {detail['input']!r:.60}"
        problems.append(Problem(under + place, cause))
    return problems
