"""Plays the call log back, for the reports that are made from it."""

import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

from trunking.events import calls, decode_lines
from trunking.events.base import Event
from trunking.events.sites import ControllerState

ROWS_AT_ONCE = 5000


@dataclass(slots=True)
class Carried:
    """A call that holds channels."""

    talkgroup: int
    talker: int  # the latest, who answers for the hang time too
    sites: list[str]
    since: float


class Reader(Protocol):
    def on_event(self, event: Event, counted: bool) -> None:
        """One from before the report's start is not `counted`, but may still say where a radio is."""

    def on_airtime(self, call: Carried, seconds: float) -> None:
        """The call has held a channel at each of its sites for this much longer."""


def logged_events(database: sqlite3.Connection, table: str, until: float) -> Iterator[Event]:
    """Their `t` is a Unix time."""
    cursor = database.execute(f"SELECT at, data FROM {table} WHERE at < ? ORDER BY id", (until,))
    while rows := cursor.fetchmany(ROWS_AT_ONCE):
        events = decode_lines("\n".join(data for _, data in rows).encode())
        for (at, _), event in zip(rows, events, strict=True):
            event.t = at
            yield event


class Playback:
    def __init__(self, readers: list[Reader], since: float) -> None:
        self._readers, self._since = readers, since
        self._calls: dict[int, Carried] = {}
        self._latest = 0.0

    def play(self, events: Iterator[Event]) -> None:
        for event in events:
            self._follow(event)
            self._latest, counted = event.t, event.t >= self._since
            for reader in self._readers:
                reader.on_event(event, counted)
        self._end_all()

    def _follow(self, event: Event) -> None:
        if isinstance(event, calls.CallGranted):
            if event.call in self._calls:
                self._accrue(self._calls[event.call], event.t)
            self._calls[event.call] = Carried(event.talkgroup, event.radio, list(event.sites), event.t)
        elif isinstance(event, calls.CallJoined | calls.CallLeft | calls.CallEnded):
            if call := self._calls.get(event.call):
                self._accrue(call, event.t)
                if isinstance(event, calls.CallEnded):
                    del self._calls[event.call]
                elif isinstance(event, calls.CallJoined):
                    call.sites.append(event.site)
                elif event.site in call.sites:
                    call.sites.remove(event.site)
        elif isinstance(event, ControllerState) and event.up:
            self._end_all()

    def _end_all(self) -> None:
        """Calls that a crash cut short are counted up to the last thing that was logged."""
        for call in self._calls.values():
            self._accrue(call, self._latest)
        self._calls.clear()

    def _accrue(self, call: Carried, now: float) -> None:
        seconds, call.since = now - max(call.since, self._since), now
        for reader in self._readers if seconds > 0 else ():
            reader.on_airtime(call, seconds)
