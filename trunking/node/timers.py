"""Timers, kept by the moment at which they are due. The nodes of one process share one set."""

from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from math import inf
from typing import Any

import msgspec

TICK = 1 / 32  # timers that need not be exact fall on these, so that one waking serves many


class Timer(msgspec.Struct, eq=False):
    node: Any
    callback: Callable[..., Any] | None
    arguments: tuple[Any, ...]

    def cancel(self) -> None:
        self.callback = None
        self.arguments = ()


NO_TIMER = Timer(None, None, ())


class Timers:
    """Those of one moment go off in the order that they were set."""

    __slots__ = ("due", "moments")

    def __init__(self) -> None:
        self.moments = [inf]  # a heap of bare floats, which is several times as quick as one of tuples
        self.due: dict[float, list[Timer]] = {inf: []}

    def __iter__(self) -> Iterator[Timer]:
        return (timer for timers in self.due.values() for timer in timers if timer.callback)

    def add(self, moment: float, timer: Timer) -> Timer:
        if (timers := self.due.get(moment)) is None:
            self.due[moment] = [timer]
            heappush(self.moments, moment)
        else:
            timers.append(timer)
        return timer

    def adopt(self, other: "Timers") -> None:
        for moment, timers in other.due.items():
            for timer in timers:
                self.add(moment, timer)

    def deadline(self) -> float:
        while (moment := self.moments[0]) < inf:
            timers = self.due[moment]
            while timers:
                if timers[-1].callback:
                    return moment
                timers.pop()
            del self.due[heappop(self.moments)]
        return inf

    def take(self, now: float) -> Iterator[Timer]:
        """Each that is due, including those that are set meanwhile. Some may have been cancelled."""
        while self.moments[0] <= now:
            yield from self.due.pop(heappop(self.moments))
