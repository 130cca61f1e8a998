"""CPU and memory of the processes that a run started, and whether the generator kept up."""

import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import psutil

LATE = 0.02  # a generator that starts 1% of its calls later than this has moved the percentiles
SATURATED = 0.9


def cpu_seconds(process: psutil.Process) -> float:
    times = process.cpu_times()
    return times.user + times.system


@dataclass
class _Watched:
    role: str
    process: psutil.Process
    first: float = 0.0
    last: float = 0.0
    memory: int = 0


class Usage:
    def __init__(self, pids: list[tuple[str, int]]) -> None:
        self._watched = [_Watched(role, psutil.Process(pid)) for role, pid in pids]
        self._began = self._sampled = 0.0
        self.machine: float | None = None  # the share of all its cores that was in use

    def begin(self) -> None:
        self.sample()
        self._began = self._sampled
        for each in self._watched:
            each.first = each.last
        psutil.cpu_percent()

    def sample(self) -> None:
        self._sampled = time.monotonic()
        for each in self._watched:
            with suppress(psutil.Error):
                each.last = cpu_seconds(each.process)
                each.memory = max(each.memory, each.process.memory_info().rss)

    def end(self) -> None:
        self.sample()
        self.machine = psutil.cpu_percent() / 100

    def figures(self) -> list[dict[str, Any]]:
        """`cpu` is a share of one core, from `begin` to the last sample."""
        elapsed = max(1e-3, self._sampled - self._began)
        return [
            {
                "role": each.role,
                "cpu": round((each.last - each.first) / elapsed, 3),
                "cpu_seconds": round(each.last - each.first, 2),
                "memory_bytes": each.memory,
            }
            for each in self._watched
        ]


def bottleneck(behind: int, late: float, generator_cpu: float, machine_cpu: float) -> str | None:
    """Why the figures show the generator's limit and not the target's, if they do."""
    signs = {
        f"it missed {behind:,} starts": behind > 0,
        f"it started 1% of the calls {late * 1000:,.0f} ms late or more, which the latencies include": late
        > LATE,
        f"a radio process used {generator_cpu:.0%} of a core": generator_cpu > SATURATED,
    }
    if not any(signs.values()):
        return None
    cure = (
        f"This machine's cores were {machine_cpu:.0%} busy, so run the radios on another."
        if machine_cpu > SATURATED
        else "Spread the radios with --processes."
    )
    found = "; ".join(sign for sign, seen in signs.items() if seen)
    return f"The generator, not the target, is the bottleneck: {found}. {cure}"
