"""Recent events, numbered, for any number of readers. A slow one misses some, and holds up nothing."""

import asyncio
from collections.abc import AsyncIterator

from trunking.events.base import Event, EventsLost

KEPT = 50_000
BATCH_TIME = 0.02
IDLE_TIME = 2.0


def span(batch: list[Event]) -> int:
    """How far a batch takes its reader through a feed's numbers."""
    return sum(event.count if type(event) is EventsLost else 1 for event in batch)


class Feed:
    def __init__(self) -> None:
        self._events: list[Event] = []
        self._first = 0
        self._grown = asyncio.Event()
        self._closed = False

    @property
    def end(self) -> int:
        """The number that the next event will have."""
        return self._first + len(self._events)

    def add(self, events: list[Event]) -> None:
        self._events += events
        if len(self._events) > 2 * KEPT:
            self._first += len(self._events) - KEPT
            del self._events[:-KEPT]
        self._grown.set()

    def close(self) -> None:
        self._closed = True
        self._grown.set()

    def since(self, number: int) -> list[Event]:
        events = self._events[max(0, number - self._first) :]
        return [EventsLost(events[0].t, self._first - number), *events] if number < self._first else events

    async def follow(self, number: int) -> AsyncIterator[list[Event]]:
        """Batches from that event on. An empty one now and then lets a server notice a lost reader."""
        number = min(number, self.end)
        while not self._closed or number < self.end:
            if number == self.end:
                self._grown.clear()
                try:
                    async with asyncio.timeout(IDLE_TIME):
                        await self._grown.wait()
                except TimeoutError:
                    pass
            batch, number = self.since(number), self.end
            yield batch
            await asyncio.sleep(BATCH_TIME)
