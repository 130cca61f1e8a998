"""Running a live lab as a program's main job."""

import asyncio
import signal
from collections.abc import Coroutine
from typing import Any, TypeVar

import uvloop

from trunking.node.logs import configure_logs

T = TypeVar("T")


def run_lab(job: Coroutine[Any, Any, T]) -> T | None:
    """Ctrl-C, SIGTERM or a hang-up cancels the job, which so cleans up. Then the result is None."""

    async def main() -> T | None:
        task = asyncio.create_task(job)

        def interrupt() -> None:
            if not task.cancelling():
                task.cancel()

        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            asyncio.get_running_loop().add_signal_handler(number, interrupt)
        await asyncio.wait([task])
        return None if task.cancelled() else task.result()

    configure_logs("lab")
    return uvloop.run(main())
