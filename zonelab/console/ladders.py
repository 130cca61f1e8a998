"""The messages of a recent call, from the datagrams of tapped sites."""

from collections import deque
from math import inf
from typing import Any

from trunking.events.base import Event
from trunking.events.calls import CallDenied, CallDequeued, CallEnded, CallGranted, CallQueued
from trunking.events.radios import PttPressed
from trunking.events.sites import Datagram
from trunking.fleetmap.plan import Plan
from trunking.node.core import CONTROLLER
from zonelab.ladder import RADIOS, Ladder, caption, of_call

KEPT_DATAGRAMS = 100_000
KEPT_EVENTS = 20_000
MOST_SITES = 4
MOST_ROWS = 300
LEAD = 0.1  # a request is on the air a little before the controller answers it
TAIL = 0.3  # and an answer a little after

Answer = CallGranted | CallQueued | CallDenied
NOT_KEPT = "The messages of this call were not kept. They are recorded from when the console is opened."


class Ladders:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._datagrams: deque[Datagram] = deque(maxlen=KEPT_DATAGRAMS)
        self._events: deque[Answer | CallDequeued | CallEnded | PttPressed] = deque(maxlen=KEPT_EVENTS)

    def add(self, events: list[Event]) -> None:
        for event in events:
            if type(event) is Datagram:
                self._datagrams.append(event)
            elif isinstance(event, Answer | CallDequeued | CallEnded | PttPressed):
                self._events.append(event)

    def _span(self, radio: int, talkgroup: int, t: float) -> tuple[float, float, list[str]] | None:
        """From the key-up to the release of the call that `t` is in; and its sites, the talker's first."""
        events = [event for event in self._events if event.talkgroup == talkgroup]
        own = [event for event in events if getattr(event, "radio", None) == radio]
        asked = [event for event in own if isinstance(event, Answer) and event.t <= t]
        if not asked:
            return None
        answer = asked[-1]
        if isinstance(answer, CallQueued):
            outcome = next((event for event in own if event.t > answer.t), None)
            answer = outcome if isinstance(outcome, Answer) else answer
        first = answer.t - getattr(answer, "wait", 0.0)
        pressed = [event.t for event in own if isinstance(event, PttPressed) and first - 5 < event.t <= first]
        ending = CallEnded | CallGranted if isinstance(answer, CallGranted) else CallDequeued
        ends = (event.t for event in events if event.t > answer.t and isinstance(event, ending))
        end = answer.t if isinstance(answer, CallDenied) else next(ends, inf)
        sites = filter(None, [answer.site, *getattr(answer, "sites", ())])
        return min([first, *pressed[-1:]]) - LEAD, end + TAIL, list(dict.fromkeys(sites))

    def of(self, radio: int, talkgroup: int, t: float) -> dict[str, Any]:
        start, end, sites = self._span(radio, talkgroup, t) or (inf, inf, [])
        shown = sites[:MOST_SITES]
        seen = (each for each in self._datagrams if start <= each.t <= end and each.site in shown)
        rows = of_call(Ladder(self._plan).rows(seen), radio, talkgroup)[:MOST_ROWS]
        lanes = [RADIOS, *shown, *([CONTROLLER] if any(row.path == "link" for row in rows) else [])]
        left_out = f"{len(sites) - len(shown)} more of its sites are left out." if sites != shown else ""
        return {
            "t": t,
            "lanes": lanes,
            "note": left_out if rows else NOT_KEPT,
            "rows": [
                {
                    "t": row.t,
                    "source": row.source,
                    "target": row.target,
                    "name": row.name,
                    "path": row.path,
                    "caption": caption(row, self._plan),
                    "fields": row.summary,
                }
                for row in rows
            ],
        }
