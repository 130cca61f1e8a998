from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import msgspec

from trunking.events.base import Event
from trunking.outputs import open_output


@contextmanager
def event_file(path: Path | None) -> Iterator[Callable[[list[Event]], None]]:
    """A listener that writes events as JSON Lines, or with no path drops them."""
    if path is None:
        yield lambda events: None
        return
    file = open_output(path)
    encode = msgspec.json.Encoder().encode_lines

    def write(events: list[Event]) -> None:
        file.write(encode(events))
        file.flush()

    with file:
        yield write
