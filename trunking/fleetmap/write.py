"""A fleetmap as the YAML that a tidy person would type: one entry a line, and no defaults."""

import json
import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from trunking.files.problems import Place
from trunking.fleetmap.model import Channel, Fleetmap

_HEX_KEYS = {"wacn", "system_id", "nac"}
# Their entries are too long for one line.
_BLOCK_LISTS = {"sites"}
_PLAIN = re.compile(r"[^\W\d_][\w ./()&'+-]*(?<! )")
_RESERVED = {"true", "false", "null", "yes", "no", "on", "off", "y", "n"}


def fleetmap_yaml(
    fleetmap: Fleetmap,
    header: str = "",
    notes: Mapping[Place, str] | None = None,
    headings: Mapping[Place, str] | None = None,
) -> str:
    """The text that reads back as `fleetmap`.

    `header` is a comment for the top. A note is a comment after the value at its place, such as
    `("sites", 0, "voice")`, and has that value written even if it is the default. A heading goes above it.
    """
    writer = _Writer({("version",): "", **(notes or {})}, headings or {})
    lines = _comment(header, "")
    for key, value in writer.plain(fleetmap, ()).items():
        lines += [""] * bool(lines) + list(writer.entry(key, value, (key,), ""))
    return "\n".join(lines) + "\n"


@cache
def _fields(model: type[BaseModel]) -> list[tuple[str, str, Any]]:
    """Each field's name, key and default."""
    return [
        (name, field.alias or name, field.get_default(call_default_factory=True, validated_data={}))
        for name, field in model.model_fields.items()
    ]


class _Writer:
    def __init__(self, notes: Mapping[Place, str], headings: Mapping[Place, str]) -> None:
        self.notes, self.headings = notes, headings
        self.noted = {place[:length] for place in notes for length in range(1, len(place) + 1)}

    def plain(self, value: Any, place: Place) -> Any:
        if isinstance(value, Channel) and value == Channel(downlink=value.downlink):
            return value.downlink
        if isinstance(value, BaseModel):
            return {
                key: self.plain(getattr(value, name), (*place, key))
                for name, key, default in _fields(type(value))
                if getattr(value, name) != default or (*place, key) in self.noted
            }
        if isinstance(value, dict):
            return {key: self.plain(item, (*place, key)) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [self.plain(item, (*place, n)) for n, item in enumerate(value)]
        return to_jsonable_python(value)

    def entry(self, key: Any, value: Any, place: Place, indent: str) -> Iterator[str]:
        yield from _comment(self.headings.get(place, ""), indent)
        start, inner = f"{indent}{_key(key)}:", indent + "  "
        if value and isinstance(value, dict) and len(place) == 1:
            yield start + self._note(place)
            yield from self._block(value, place, inner)
        elif value and isinstance(value, list) and len(place) == 1:
            yield start + self._note(place)
            for n, item in enumerate(value):
                yield from self._item(item, (*place, n), inner)
        else:
            yield f"{start} {_flow(value, key)}{self._note(place)}"

    def _block(self, mapping: dict[Any, Any], place: Place, indent: str) -> Iterator[str]:
        for key, value in mapping.items():
            yield from self.entry(key, value, (*place, key), indent)

    def _item(self, item: Any, place: Place, indent: str) -> Iterator[str]:
        if heading := self.headings.get(place):
            yield from [""] * (place[-1] != 0) + _comment(heading, indent)
        if place[0] in _BLOCK_LISTS:
            first, *rest = self._block(item, place, indent + "  ")
            yield f"{indent}- {first.lstrip()}{self._note(place)}"
            yield from rest
        else:
            inside = [(*place, key) for key in item] if isinstance(item, dict) else []
            yield f"{indent}- {_flow(item)}{self._note(place, *inside)}"

    def _note(self, *places: Place) -> str:
        note = "; ".join(filter(None, map(self.notes.get, places)))
        return f"  # {_printable(note)}" if note else ""


def _printable(text: str) -> str:
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def _comment(text: str, indent: str) -> list[str]:
    return [f"{indent}# {_printable(line)}".rstrip() for line in text.splitlines()]


def _key(key: Any) -> str:
    return "on" if key == "on" else _flow(key)


def _flow(value: Any, key: Any = None) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_key(k)}: {_flow(item, k)}" for k, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if isinstance(value, str):
        return value if _PLAIN.fullmatch(value) and value.lower() not in _RESERVED else _quoted(value)
    if key in _HEX_KEYS and type(value) is int:
        return f"0x{value:03X}"
    return json.dumps(value)


def _quoted(text: str) -> str:
    quoted = json.dumps(text, ensure_ascii=False)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in quoted)
