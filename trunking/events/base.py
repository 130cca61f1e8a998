import re
from typing import Any, ClassVar

import msgspec


def _snake_case(name: str) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", name).lower()


class Event(msgspec.Struct, tag_field="event", tag=_snake_case, gc=False):
    """Something that happened `t` seconds from the start. Its name is its class's, in snake case."""

    NOTABLE: ClassVar[bool] = False  # rare enough to log without being asked
    t: float

    @property
    def event(self) -> str:
        return str(self.__struct_config__.tag)

    def as_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = msgspec.to_builtins(self)
        return data


class EventsLost(Event):
    """A reader fell so far behind a node that it missed some events."""

    count: int
