"""Expectations in a test, and the span of time that each one looks at.

Live events arrive about 0.1 s after they happen. So a test keeps a time of its own, which stands at the event
that it last waited for. Its spans then cover the same events as they do in virtual time.
"""

from collections.abc import Callable, Sequence
from math import inf

from trunking.errors import CannotRun
from trunking.events.base import Event
from zonelab.lab.journal import Journal
from zonelab.ladder import Message
from zonelab.scenario.patterns import Pattern
from zonelab.systems.base import System

BURST = 0.5  # actions as close as this, with no waiting between them, are one step of the story


class Story:
    def __init__(self, system: System, journal: Journal) -> None:
        self.since = 0.0  # expectations look at what has happened from here on
        self._system, self._journal = system, journal
        self._lag = 0.0
        self._acted = -inf
        self._used: set[int] = set()  # by identity: the journal keeps every event alive

    @property
    def now(self) -> float:
        return self._system.now - self._lag

    def before_action(self) -> None:
        if self._system.now - self._acted > BURST:
            self.since = self.now - 1e-6  # events' times are rounded

    def after_action(self) -> None:
        self._lag, self._acted = 0.0, self._system.now

    def _stand_at(self, t: float) -> None:
        self._lag, self._acted = max(0.0, self._system.now - t), -inf

    def source(self, pattern: Pattern) -> Sequence[Event]:
        return self._journal.messages if pattern.kind is Message else self._journal.events

    async def wait(self, seconds: float) -> None:
        await self._until(self.now + seconds, lambda: False)

    async def catch_up(self) -> None:
        await self._system.drain()

    async def _until(self, end: float, stop: Callable[[], bool]) -> None:
        await self._system.run_until(end, stop)
        while not stop() and self._system.now < end:  # a timer may fire a moment early
            await self._system.run_until(end, stop)
        if not stop():
            await self._system.drain()
            self._stand_at(end)

    async def find(self, pattern: Pattern, end: float) -> Event | None:
        """The first match up to `end` that no earlier expectation has used, once that is certain."""
        began, read = self.now, 0
        found: list[Event] = []

        def look() -> bool:
            nonlocal read
            events = self.source(pattern)
            fresh, read = events[read:], len(events)
            found.extend(
                event
                for event in fresh
                if self.since <= event.t <= end and pattern.matches(event) and id(event) not in self._used
            )
            return bool(found)

        if not look():
            await self._until(end, look)
        if not look():
            if self._journal.last_loss >= self.since:
                raise CannotRun(f"the lab fell behind and lost events, so it cannot judge {pattern.text}")
            return None
        first = min(found, key=lambda event: event.t)
        self._used.add(id(first))
        self._stand_at(max(began, first.t))
        return first
