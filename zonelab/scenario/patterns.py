"""Patterns that pick out events and messages: a name, and values for some keys."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import msgspec

from protocol.contents import BAD_BLOCK, air_messages, link_messages
from trunking.actions.messages import block_fields
from trunking.errors import BadInput, suggestion
from trunking.events import event_types
from trunking.events.base import Event
from trunking.files.problems import Place, Problem
from trunking.files.tolerance import folded
from trunking.fleetmap.plan import Names
from trunking.modes import Mode
from trunking.schema import seconds
from zonelab.ladder import RELAYS, Message

MESSAGE_KEYS: dict[str, Any] = {
    "site": str,
    "radio": int,
    "talkgroup": int,
    "call": int,
    "frequency": float,
    "path": str,
    "direction": str,
}
# A misspelled value would make `count: 0` pass whatever happened.
CHOICES = {
    ("site_mode", "mode"): [mode.value for mode in Mode],
    ("message", "path"): ["air", "link"],
    ("message", "direction"): ["inbound", "outbound"],
}
RADIO_KEYS = ("radio", "talker", "target", "source_address", "target_address", "source_id")
TALKGROUP_KEYS = ("talkgroup", "talkgroups", "group_address", "group_address_a", "group_address_b")
SITE_KEYS = ("site", "sites", "busy_sites")
DURATION_KEYS = ("wait", "duration", "latency", "air_time", "registration", "affiliation")


@dataclass(frozen=True)
class Pattern:
    kind: type[Event]
    values: dict[str, Any]
    text: str  # as the user wrote it

    def matches(self, event: Event) -> bool:
        return type(event) is self.kind and all(_has(event, *item) for item in self.values.items())

    def differences(self, event: Event) -> list[str]:
        """The keys in which an event of the same kind falls short."""
        return [key for key, value in self.values.items() if not _has(event, key, value)]


def _has(event: Event, key: str, wanted: Any) -> bool:
    if type(event) is Message and key != "name":
        if key == "radio":
            return wanted in event.radios
        if key not in MESSAGE_KEYS:
            return bool(event.fields.get(key) == wanted)
    found = getattr(event, key)
    if isinstance(found, list) and isinstance(wanted, list):
        return len(found) == len(wanted) and all(item in found for item in wanted)
    if isinstance(found, str) and isinstance(wanted, str):
        return found.casefold() == wanted.casefold()
    return bool(found == wanted)


def _resolve(key: str, value: Any, kind: Any, names: Names) -> Any:
    finders: dict[str, Callable[[Any], Any]] = {
        **dict.fromkeys(RADIO_KEYS, lambda ref: ref and names.radio(ref)),
        **dict.fromkeys(SITE_KEYS, names.sites.__getitem__),
        **dict.fromkeys(TALKGROUP_KEYS, lambda ref: ref and names.talkgroup(ref)),
    }
    if value is None:
        return None
    several = "list[" in str(kind)
    items = list(value) if several and isinstance(value, list | tuple) else [value]
    if key in finders:
        if not all(isinstance(ref, int | str) and not isinstance(ref, bool) for ref in items):
            raise BadInput("expected a name or an ID")
        items = [finders[key](ref.strip() if isinstance(ref, str) else ref) for ref in items]
    return items if several else items[0]


def _typed(key: str, value: Any, kind: Any) -> Any:
    if kind in (str, str | None) and isinstance(value, int | float | str):
        return str(value).strip()
    if isinstance(value, str) and key in DURATION_KEYS:
        return seconds(value)
    return msgspec.convert(value.strip() if isinstance(value, str) else value, kind, strict=False)


def _values(
    name: str, keys: Mapping[str, Any], types: Mapping[str, Any], names: Names, place: Place, noun: str
) -> dict[str, Any] | list[Problem]:
    values, problems = {}, []
    for typed, value in keys.items():
        key = folded(typed)
        try:
            if key not in types:
                hint = suggestion(key, [*types, "between", "count"]) or f"; it has {', '.join(types)}"
                raise BadInput(f"{name} has no such key{hint}")
            if key in values:
                raise BadInput("given twice")
            values[key] = _typed(key, _resolve(key, value, types[key], names), types[key])
            if choices := CHOICES.get((noun, key)):
                values[key] = _choice(values[key], choices)
        except (ValueError, msgspec.ValidationError) as error:
            problems.append(Problem((*place, typed), str(error)))
    return problems or values


def _choice(value: str, choices: Iterable[str]) -> str:
    if folded(value) not in choices:
        raise BadInput(f"'{value}' is not one of {', '.join(choices)}")
    return folded(value)


def _text(name: str, keys: Mapping[str, Any]) -> str:
    shown = (
        ",".join(map(str, value)) if isinstance(value, list | tuple) else value for value in keys.values()
    )
    return " ".join([name, *(f"{folded(key)}={value}" for key, value in zip(keys, shown, strict=True))])


def read_pattern(
    event: str, keys: Mapping[str, Any], names: Names, place: Place = ()
) -> Pattern | list[Problem]:
    name = folded(event)
    kind = event_types().get(name)
    if kind is None:
        return [Problem((*place, "event"), f"there is no event '{event}'{suggestion(event, event_types())}")]
    types = {field.name: field.type for field in msgspec.structs.fields(kind)}
    values = _values(name, keys, types, names, place, name)
    return values if isinstance(values, list) else Pattern(kind, values, _text(name, keys))


def message_names() -> dict[str, frozenset[str]]:
    """Each message that a pattern can name, and its fields."""
    known = air_messages() | link_messages() | {BAD_BLOCK: frozenset[str]()}
    return {name: fields for name, fields in known.items() if name not in RELAYS}


def read_message_pattern(
    message: str, keys: Mapping[str, Any], names: Names, place: Place = ()
) -> Pattern | list[Problem]:
    """A TSBK crosses both the air and the link. Unless `path` says otherwise, it is the one on the air."""
    known, name = message_names(), message.strip().upper()
    if name not in known:
        return [Problem((*place, "message"), f"there is no message '{message}'{suggestion(name, known)}")]
    types = dict.fromkeys(sorted(known[name]), int) | MESSAGE_KEYS
    values = _values(name, keys, types, names, place, "message")
    if isinstance(values, list):
        return values
    path = "link" if name in link_messages() else "air"
    if values.get("path", path) != path and block_fields(name) is None:
        return [Problem((*place, "path"), f"{name} is only on the {path}")]
    return Pattern(Message, {"name": name, "path": path, **values}, _text(name, keys))
