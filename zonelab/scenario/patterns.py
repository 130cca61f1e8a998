"""Patterns that pick out events: a name, and values for some keys, with names turned into IDs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import msgspec

from trunking.errors import BadInput, suggestion
from trunking.events import event_types
from trunking.events.base import Event
from trunking.files.problems import Place, Problem
from trunking.fleetmap.plan import Names


@dataclass(frozen=True)
class Pattern:
    kind: type[Event]
    values: dict[str, Any]
    text: str  # as the user wrote it

    def matches(self, event: Event) -> bool:
        return type(event) is self.kind and all(
            _same(getattr(event, key), value) for key, value in self.values.items()
        )


def _same(found: Any, wanted: Any) -> bool:
    if isinstance(found, list) and isinstance(wanted, list):
        return sorted(found) == sorted(wanted)
    if isinstance(found, str) and isinstance(wanted, str):
        return found.casefold() == wanted.casefold()
    return bool(found == wanted)


def _resolve(key: str, value: Any, names: Names) -> Any:
    finders: dict[str, Callable[[Any], Any]] = {
        **dict.fromkeys(("radio", "talker", "target"), names.radio),
        **dict.fromkeys(("site", "sites", "busy_sites"), names.sites.__getitem__),
        "talkgroup": lambda ref: ref and names.talkgroup(ref),
    }
    if key not in finders or value is None:
        return value
    several = key.endswith("sites")
    refs = value if several and isinstance(value, list | tuple) else [value]
    if not all(isinstance(ref, int | str) for ref in refs):
        raise BadInput("expected a name or an ID")
    found = [finders[key](ref) for ref in refs]
    return found if several else found[0]


def read_pattern(
    event: str, keys: Mapping[str, Any], names: Names, place: Place = ()
) -> Pattern | list[Problem]:
    kind = event_types().get(event.casefold())
    if kind is None:
        return [Problem((*place, "event"), f"there is no event '{event}'{suggestion(event, event_types())}")]
    types = {field.name: field.type for field in msgspec.structs.fields(kind)}
    values, problems = {}, []
    for typed, value in keys.items():
        key = str(typed).strip().casefold()
        try:
            if key not in types:
                hint = suggestion(key, [*types, "between", "count"]) or f"; it has {', '.join(types)}"
                raise BadInput(f"{event} has no such key{hint}")
            found = _resolve(key, value, names)
            text = types[key] is str and isinstance(found, int | float)
            values[key] = msgspec.convert(str(found) if text else found, types[key], strict=False)
        except (BadInput, msgspec.ValidationError) as error:
            problems.append(Problem((*place, typed), str(error)))
    return problems or Pattern(
        kind, values, " ".join([event, *(f"{key}={value}" for key, value in keys.items())])
    )
