"""Taking values as people type them: keys and choices in any letter case, padding, and decimal commas."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from functools import cache
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel

_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+")
_GROUPED = re.compile(r"[1-9]\d{0,2}([, ])\d{3}(?:\1\d{3})*")
_HEX = re.compile(r"0[xX][0-9a-fA-F]{1,16}")


class CommaList(list[Any]):
    """A list such as `[851,0125]`, whose commas may be decimal. Only the field that takes it can tell."""

    joined: list[Any]


def folded(word: object) -> str:
    """The form in which keys and choices are compared: `Range KM` is `range_km`."""
    return "_".join(str(word).casefold().replace("-", " ").split())


def find_key(mapping: Mapping[Any, Any], key: object) -> Any:
    """The key as it was typed, or None."""
    if key in mapping:
        return key
    wanted = folded(key)
    return next((typed for typed in mapping if folded(typed) == wanted), None)


def number_text(text: str) -> str:
    """Without padding, and with a word processor's minus sign made plain."""
    return text.strip().replace("\u2212", "-").replace("\u2013", "-")


def _leaves(annotation: Any) -> Iterator[Any]:
    """The types and choices in an annotation, short of the insides of other models."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Literal:
        yield from arguments
    elif origin is None:
        is_enum = isinstance(annotation, type) and issubclass(annotation, Enum)
        yield from [member.value for member in annotation] if is_enum else [annotation]
    else:
        yield origin
        for inner in arguments[:1] if origin is Annotated else arguments[1:] if origin is dict else arguments:
            yield from _leaves(inner)


@dataclass(frozen=True, slots=True)
class _Field:
    takes: frozenset[Any]
    choices: dict[str, str]
    blank_is_default: bool
    """A section whose entries are all commented out is as good as absent."""

    @classmethod
    def of(cls, annotation: Any, required: bool) -> "_Field":
        takes = frozenset(_leaves(annotation))
        choices = {folded(leaf): leaf for leaf in takes if isinstance(leaf, str)}
        has_entries = any(
            isinstance(leaf, type) and issubclass(leaf, list | dict | BaseModel) for leaf in takes
        )
        return cls(takes, choices, has_entries and not required and type(None) not in takes)

    def mend(self, value: Any) -> Any:
        if Any in self.takes:
            return value
        if isinstance(value, str):
            return self._text(value)
        if isinstance(value, bool):
            # Or else `id: true` would pass for 1.
            return str(value).lower() if bool not in self.takes and self.takes & {int, float} else value
        if isinstance(value, CommaList) and self._has_decimal_commas(value):
            value = value.joined
        if isinstance(value, list) and value and not isinstance(value[0], dict):
            return [self.mend(item) for item in value]
        if isinstance(value, dict) and dict in self.takes:
            return {key: self.mend(item) for key, item in value.items()}
        return value

    def _has_decimal_commas(self, value: CommaList) -> bool:
        if tuple in self.takes and float in self.takes:
            return len(value.joined) == 2
        return not self.takes & {int, str}

    def _text(self, text: str) -> Any:
        if self.choices and folded(text) in self.choices:
            return self.choices[folded(text)]
        if str in self.takes:
            return text
        text = number_text(text)
        if float in self.takes:
            # 1,500 could be either, so it is left to be refused.
            is_decimal = _DECIMAL_COMMA.fullmatch(text) and not _GROUPED.fullmatch(text)
            return text.replace(",", ".") if is_decimal else text
        if int in self.takes and _HEX.fullmatch(text):
            return int(text, 16)
        if int in self.takes and _GROUPED.fullmatch(text):
            return text.replace(",", "").replace(" ", "")
        return int(text) if text.isdecimal() and len(text) < 10 and int(text) in self.takes else text


@cache
def _fields(model: type[BaseModel]) -> dict[str, _Field]:
    return {
        key: _Field.of(field.annotation, field.is_required())
        for name, field in model.model_fields.items()
        for key in (name, field.alias or name)
    }


def as_meant(model: type[BaseModel], data: dict[Any, Any]) -> dict[Any, Any]:
    """`data` with its keys and values spelled as `model` has them. What makes no sense is left as it is."""
    fields, meant = _fields(model), {}
    takes_any_key = model.model_config.get("extra") == "allow"
    for key, value in data.items():
        field = fields.get(key)
        if field is None and (takes_any_key or folded(key) in fields):
            key = key if folded(key) in data or folded(key) in meant else folded(key)
            field = fields.get(key)
        if field is None or type(value) in (int, float):
            meant[key] = value
        elif value is not None or not field.blank_is_default:
            meant[key] = field.mend(value)
    return meant
