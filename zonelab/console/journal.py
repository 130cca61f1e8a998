"""What the console remembers of events."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator
from heapq import merge
from itertools import islice, takewhile
from typing import Any

from trunking.events.administration import RadioChanged, TalkgroupChanged
from trunking.events.base import Event
from trunking.events.calls import (
    AffiliationDenied,
    CallDenied,
    ConsoleHeard,
    RegistrationDenied,
)
from trunking.events.radios import PttResult
from trunking.fleetmap.plan import Plan
from zonelab.console.words import Wording, Words, wording

KEPT_A_TOPIC = 2000
MOST_LINES = 100

Entry = tuple[int, Event, Wording]


class Journal:
    """Each topic is kept apart, so that a rush of registrations pushes out no alarm."""

    def __init__(self, plan: Plan) -> None:
        self.words = Words(plan)
        self.end = 0  # the number of the latest entry
        self.topics: dict[str, deque[Entry]] = defaultdict(lambda: deque(maxlen=KEPT_A_TOPIC))
        self.refusals: dict[int, tuple[float, str]] = {}  # each listed radio's last: when, and the reason
        self.talkers: dict[tuple[str, int], int] = {}  # the last that each console heard on each talkgroup

    def add(self, events: list[Event]) -> None:
        for event in events:
            if worded := wording(event):
                self.end += 1
                self.topics[worded.topic].append((self.end, event, worded))
            self._note(event)

    def _note(self, event: Event) -> None:
        match event:
            case CallDenied() | AffiliationDenied() | RegistrationDenied() if event.radio in self.words.units:
                self.refusals[event.radio] = event.t, event.reason
            case PttResult(outcome="no_service" | "unanswered") if event.radio in self.words.units:
                self.refusals[event.radio] = event.t, event.outcome
            case PttResult(outcome="granted" | "direct"):
                self.refusals.pop(event.radio, None)
            case ConsoleHeard():
                self.talkers[event.console, event.talkgroup] = event.talker
            case RadioChanged(alias=str(alias)):
                self.words.units[event.radio] = alias
            case TalkgroupChanged(name=str(name)):
                self.words.talkgroups[event.talkgroup] = name

    def _newest_first(self, topics: Iterable[str], after: int) -> Iterator[Entry]:
        kept = [reversed(self.topics[topic]) for topic in set(topics) & self.topics.keys()]
        return takewhile(lambda entry: entry[0] > after, merge(*kept, reverse=True))

    def lines(
        self, after: int, topics: Iterable[str], text: str = "", wanted: Callable[[Event], bool] | None = None
    ) -> list[dict[str, Any]]:
        """The latest that match, oldest first."""
        entries = self._newest_first(topics, after)
        lines = (self.words.line(e, worded) for _, e, worded in entries if wanted is None or wanted(e))
        parts = text.casefold().split()
        matching = (line for line in lines if all(part in line["text"].casefold() for part in parts))
        return list(islice(matching, MOST_LINES))[::-1]
