"""The user's radio as a process: lines in, and lines out."""

import asyncio
import os
import signal
from collections import deque
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager, suppress
from typing import cast

from trunking.errors import BadInput

TIME_TO_EXIT = 2.0
LONGEST_LINE = 500
ERROR_LINES = 8


class Subject(asyncio.SubprocessProtocol):
    transport: asyncio.SubprocessTransport

    def __init__(self, on_line: Callable[[str], None]) -> None:
        self.exited = asyncio.Event()
        self.errors: deque[str] = deque(maxlen=ERROR_LINES)
        self._sinks = {1: on_line, 2: self.errors.append}
        self._unfinished = {1: b"", 2: b""}

    def pipe_data_received(self, fd: int, data: bytes | str) -> None:
        assert isinstance(data, bytes)
        *lines, rest = (self._unfinished[fd] + data).split(b"\n")
        self._unfinished[fd] = rest[:LONGEST_LINE]
        for line in lines:
            self._sinks[fd](line[:LONGEST_LINE].decode(errors="replace").rstrip())

    def process_exited(self) -> None:
        self.exited.set()

    def tell(self, line: str) -> None:
        pipe = cast(asyncio.WriteTransport, self.transport.get_pipe_transport(0))
        if not pipe.is_closing():
            pipe.write(f"{line}\n".encode())


@asynccontextmanager
async def started(
    command: list[str], settings: Mapping[str, object], on_line: Callable[[str], None]
) -> AsyncIterator[Subject]:
    """Each setting replaces `{name}` in the command, and is in the environment as `ZONELAB_NAME`."""
    line, environment = command, dict(os.environ)
    for name, value in settings.items():
        line = [word.replace(f"{{{name}}}", str(value)) for word in line]
        environment[f"ZONELAB_{name.upper()}"] = str(value)
    subject = Subject(on_line)
    try:
        subject.transport, _ = await asyncio.get_running_loop().subprocess_exec(
            lambda: subject, *line, env=environment, start_new_session=True
        )
    except OSError as error:
        raise BadInput(f"cannot start '{line[0]}': {error.strerror}") from None
    try:
        yield subject
        subject.tell("off")
        with suppress(TimeoutError):
            await asyncio.wait_for(subject.exited.wait(), TIME_TO_EXIT)
    finally:
        # The whole group, so that a radio started by a script goes too.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(subject.transport.get_pid(), signal.SIGKILL)
        await subject.exited.wait()
        subject.transport.close()
