"""A node's process, under supervision. `trunking.node.process` is the other end."""

import asyncio
import json
import os
import sys
from asyncio.subprocess import PIPE, Process
from contextlib import suppress
from typing import Any

from trunking.errors import BadInput, CannotRun

START_TIMEOUT = 120.0
STOP_TIMEOUT = 3.0
_NO_TLS = {"SSL_CERT_FILE": os.devnull}  # a node uses none, but importing aiohttp reads every certificate


class Child:
    def __init__(self, name: str, arguments: list[str], port: int | None) -> None:
        self.name = name
        self.arguments = arguments
        self.port = port
        self.process: Process | None = None
        self.management = ""
        self.nodes: dict[str, int] = {}
        self.meant_to_run = False

    async def spawn(self, fleetmap: Any, or_free: bool) -> None:
        """Returns when its ports are bound."""
        port = [] if self.port is None else ["--port", str(self.port)]
        # -P keeps the user's own files from shadowing our packages. In a session of its own, the child gets
        # no Ctrl-C from the terminal, and is stopped in good order.
        line = [sys.executable, "-P", "-m", *self.arguments, *port, "--supervised"]
        self.process = await asyncio.create_subprocess_exec(
            *line, stdin=PIPE, stdout=PIPE, start_new_session=True, limit=1 << 24, env=os.environ | _NO_TLS
        )
        ready = await self.tell({"fleetmap": fleetmap, "or_free": or_free})
        self.management, self.nodes = ready["management"], ready["nodes"]

    async def tell(self, message: dict[str, Any]) -> Any:
        assert self.process and self.process.stdin and self.process.stdout
        self.process.stdin.write(json.dumps(message).encode() + b"\n")
        try:
            line = await asyncio.wait_for(self.process.stdout.readline(), START_TIMEOUT)
        except TimeoutError:
            raise CannotRun(f"the {self.name} process did not start in {START_TIMEOUT:g} s") from None
        if not line:
            raise CannotRun(
                f"the {self.name} process ended as it started, with status {await self.process.wait()}"
            )
        reply = json.loads(line)
        if "error" in reply:
            raise (BadInput if reply["status"] == BadInput.exit_status else CannotRun)(reply["error"])
        return reply

    async def kill(self) -> None:
        self.meant_to_run = False
        if self.process:
            with suppress(ProcessLookupError):
                self.process.kill()
            await self.process.wait()

    async def stop(self) -> None:
        self.meant_to_run = False
        if self.process and self.process.stdin:
            self.process.stdin.close()
            try:
                await asyncio.wait_for(self.process.wait(), STOP_TIMEOUT)
            except TimeoutError:
                await self.kill()
