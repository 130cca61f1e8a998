"""The user's own program, run beside a lab, with its input and output in the test's hands."""

import asyncio
import os
import re
import signal
from asyncio.subprocess import PIPE, STDOUT, Process
from collections.abc import Callable
from contextlib import suppress
from math import inf
from pathlib import Path

from trunking.errors import CannotRun
from zonelab.lab.actions import Seconds, seconds
from zonelab.lab.journal import ExpectationFailed, section

LINES_SHOWN = 15
STOP_TIMEOUT = 3.0


class Program:
    """Made by `Lab.start`. It stops with the lab."""

    def __init__(
        self,
        name: str,
        process: Process,
        clock: Callable[[], float],
        on_input: Callable[[], None],
        explain: Callable[[str], ExpectationFailed],
    ) -> None:
        self.name = name
        self.lines: list[str] = []  # standard output and error, as they came
        self._process, self._clock, self._on_input, self._explain = process, clock, on_input, explain
        self._times: list[float] = []
        self._next = 0  # expectations go on from the line after the last that matched
        self._grown = asyncio.Event()
        self._reader = asyncio.create_task(self._read())

    @property
    def exit_status(self) -> int | None:
        return self._process.returncode

    async def _read(self) -> None:
        assert self._process.stdout
        rest = b""
        while chunk := await self._process.stdout.read(1 << 16):
            *lines, rest = (rest + chunk).split(b"\n")
            self._add(lines)
        self._add([rest] if rest else [])
        await self._process.wait()
        self._grown.set()

    def _add(self, lines: list[bytes]) -> None:
        self.lines += [line.decode(errors="replace").rstrip("\r") for line in lines]
        self._times += [self._clock()] * len(lines)
        self._grown.set()

    async def send(self, line: str) -> None:
        """Type a line. For the lab's expectations, this counts as an action."""
        __tracebackhide__ = True
        assert self._process.stdin
        self._on_input()
        with suppress(ConnectionError):
            if self.exit_status is None:
                self._process.stdin.write(line.encode() + b"\n")
                await self._process.stdin.drain()
                return
        raise self._explain(f"{self.name} is no longer reading, so it did not get '{line}'")

    async def _find(self, pattern: str, span: Seconds) -> tuple[int, re.Match[str]] | None:
        wanted, end, index = re.compile(pattern), self._clock() + seconds(span), self._next
        while True:
            while index < len(self.lines) and self._times[index] <= end:
                if found := wanted.search(self.lines[index]):
                    return index, found
                index += 1
            if self._reader.done() or self._clock() >= end:
                return None
            self._grown.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout(None if end == inf else end - self._clock()):
                    await self._grown.wait()

    async def expect(self, pattern: str, *, within: Seconds = 10) -> re.Match[str]:
        """Wait for the next line in which this regular expression is found."""
        __tracebackhide__ = True
        if (found := await self._find(pattern, within)) is None:
            ended = "" if self.exit_status is None else f", but it ended with status {self.exit_status}"
            raise self._explain(f"expected '{pattern}' from {self.name} within {seconds(within):g} s{ended}")
        self._next = found[0] + 1
        return found[1]

    async def expect_no(self, pattern: str, *, during: Seconds) -> None:
        """It also fails if the program ends, since a dead one would pass for a quiet one."""
        __tracebackhide__ = True
        expected = f"expected no '{pattern}' from {self.name} for {seconds(during):g} s"
        if found := await self._find(pattern, during):
            raise self._explain(f"{expected}, but it wrote '{self.lines[found[0]]}'")
        if self.exit_status is not None:
            raise self._explain(f"{expected}, but it ended with status {self.exit_status}")

    async def stop(self) -> int:
        """End it and whatever it has started, by SIGTERM and then SIGKILL. Returns its exit status."""
        assert self._process.stdin
        self._process.stdin.close()
        for number in (signal.SIGTERM, signal.SIGKILL):
            if not self._reader.done():
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(self._process.pid, number)
                await asyncio.wait([self._reader], timeout=STOP_TIMEOUT)
        self._reader.cancel()
        return await self._process.wait() if self.exit_status is None else self.exit_status

    def account(self) -> str:
        lines = [f"{t:9.3f}  {line:.200}" for t, line in zip(self._times, self.lines, strict=True)]
        ended = "" if self.exit_status is None else f" (ended with status {self.exit_status})"
        return section(f"Output of {self.name}{ended}", lines[-LINES_SHOWN:] or ["     none"])


async def spawn(
    words: list[str], environment: dict[str, str], folder: Path | str | None
) -> tuple[str, Process]:
    """A name to call it by, and its process."""
    name = next((word for word in words[1:2] if Path(words[0]).name.startswith("python")), words[0])
    try:
        process = await asyncio.create_subprocess_exec(
            *words,
            stdin=PIPE,
            stdout=PIPE,
            stderr=STDOUT,
            cwd=folder,
            env={**os.environ, "PYTHONUNBUFFERED": "1", **environment},
            start_new_session=True,
        )
    except OSError as error:
        raise CannotRun(f"cannot start {error.filename or words[0]}: {error.strerror}") from None
    return Path(words[0] if name.startswith("-") else name).name, process
