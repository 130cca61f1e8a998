"""Events: what happened. Every `Event` class in this package is one."""

import operator
import pkgutil
from functools import cache, reduce
from importlib import import_module

import msgspec

from trunking.events.base import Event

encode_lines = msgspec.json.Encoder().encode_lines


@cache
def event_types() -> dict[str, type[Event]]:
    return {
        str(value.__struct_config__.tag): value
        for module in pkgutil.iter_modules(__path__)
        for value in vars(import_module(f"{__name__}.{module.name}")).values()
        if isinstance(value, type) and issubclass(value, Event) and value is not Event
    }


@cache
def _decoder() -> "msgspec.json.Decoder[Event]":
    return msgspec.json.Decoder(reduce(operator.or_, event_types().values()))


def decode_lines(lines: bytes) -> list[Event]:
    return _decoder().decode_lines(lines)
