"""Validation errors in the user's words."""

import re
import reprlib
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from trunking.errors import suggestion
from trunking.files.tolerance import find_key, folded

Place = tuple[str | int, ...]

# The step that pydantic adds to a place for each member of a union that it tried.
_UNION_MEMBER = re.compile(r"int|float|str|bool|constrained-\w+|[a-z-]+\[.*\]")


@dataclass(frozen=True)
class Problem:
    place: Place
    cause: str

    def __str__(self) -> str:
        path = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.place)
        return " ".join((f"{path.lstrip('.')}: {self.cause}" if path else self.cause).splitlines())


def repeated(noun: str, entries: Iterable[tuple[Place, Hashable]]) -> Iterator[Problem]:
    """Each place is that of a key in an entry of a list. Letter case makes no difference."""
    first: dict[Hashable, Place] = {}
    for place, value in entries:
        earlier = first.setdefault(value.casefold() if isinstance(value, str) else value, place)
        if value is not None and earlier != place:
            yield Problem(place, f"{noun} {value} is already used by {earlier[-3]}[{earlier[-2]}]")


def walk(data: Any, place: Place) -> list[tuple[Any, Any]]:
    """Each container and its key as typed, along as much of the way to `place` as exists."""
    steps: list[tuple[Any, Any]] = []
    for step in place:
        if isinstance(data, dict) and (key := find_key(data, step)) is not None:
            steps.append((data, key))
        elif isinstance(data, list) and isinstance(step, int) and 0 <= step < len(data):
            steps.append((data, step))
        elif step == 0:
            continue  # one item that stands for a list of it
        else:
            break
        data = data[steps[-1][1]]
    return steps


def keys_at(annotation: Any, place: Place) -> Iterator[str]:
    """The keys that are allowed in the mapping at `place`."""
    if not (isinstance(annotation, type) and issubclass(annotation, BaseModel)):
        for inner in get_args(annotation):
            yield from keys_at(inner, place)
        return
    fields = {field.alias or name: field.annotation for name, field in annotation.model_fields.items()}
    onward = [index for index, step in enumerate(place) if step in fields]
    if onward:
        yield from keys_at(fields[str(place[onward[0]])], place[onward[0] + 1 :])
    else:
        yield from fields


def explain(error: ValidationError, model: type[BaseModel], under: Place = ()) -> list[Problem]:
    """The problems of one validation, placed below `under`."""
    problems: dict[Place, Problem] = {}
    for detail in error.errors(include_url=False):
        place = detail["loc"]
        if detail["type"] != "extra_forbidden":
            place = tuple(step for step in place if not _UNION_MEMBER.fullmatch(str(step)))
        # Of a union's complaints about one value, ours says the most.
        if place not in problems or detail["type"] == "value_error":
            problems[place] = Problem(under + place, _cause(detail, model))
    return list(problems.values())


def _cause(detail: ErrorDetails, model: type[BaseModel]) -> str:
    place, given = detail["loc"], detail["input"]
    match detail["type"]:
        case "extra_forbidden" | "invalid_key":
            keys = list(keys_at(model, place[:-1]))
            return "given twice" if folded(place[-1]) in keys else f"unknown key{suggestion(place[-1], keys)}"
        case "missing":
            return "this is required"
        case _ if given is None:
            return "this has no value" if place else "the file is empty"
        case "string_too_short" if not str(given).strip():
            return "this has no value"
        case "value_error":
            return str(detail["ctx"]["error"])
        case "model_type" | "dict_type":
            return f"expected keys and values, not {reprlib.repr(given)}"
        case "list_type" | "tuple_type":
            return f"expected a list, not {reprlib.repr(given)}"
        case "too_short":
            return f"needs at least {detail['ctx']['min_length']}, not {detail['ctx']['actual_length']}"
        case "too_long":
            return f"takes at most {detail['ctx']['max_length']}, not {detail['ctx']['actual_length']}"
        case "string_type" if isinstance(given, bool):
            return f"this reads as {str(given).lower()}; put it in quotes"
        case "float_parsing" if re.fullmatch(r"\d+,\d{3}", given):
            return f"'{given}' is ambiguous; write {given.replace(',', '.')} or {given.replace(',', '')}"
        case "int_parsing" if re.fullmatch(r"[0-9a-fA-F]{1,6}", given):
            return f"'{given}' is not a whole number; if it is hexadecimal, write 0x{given}"
    expected = re.sub(r"^(?:Input|String) |, unable to .*", "", detail["msg"])
    return f"{expected}, not {reprlib.repr(given)}"
