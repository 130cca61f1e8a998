"""Playing a scenario on any kind of system, and judging it."""

from collections.abc import Iterable
from contextlib import suppress

import msgspec
import structlog

from trunking.actions import parse_action
from trunking.errors import BadInput, CannotRun
from trunking.events.base import Event, EventsLost
from trunking.events.radios import Display, Heard, Muted, Tone
from trunking.events.sites import Datagram
from zonelab.ladder import Ladder, Message
from zonelab.scenario.expectations import Verdict
from zonelab.scenario.load import Scenario
from zonelab.scenario.patterns import Pattern
from zonelab.systems.base import System

__all__ = ["Judge", "Verdict", "play", "watch_for"]

TAP = "scenario"
LATE = 0.5

log = structlog.get_logger()


class Judge:
    """A listener. The scenario's time counts from `origin` on the system's clock."""

    def __init__(self, scenario: Scenario, origin: float = 0.0, keep_rows: bool = False) -> None:
        self.origin = origin
        self.end = scenario.file.duration
        self.patterns = [term.pattern for wanted in scenario.expectations for term in wanted.terms]
        self.rows: list[Message] = []  # with `keep_rows`, for a ladder
        self._keep_rows, self._begun = keep_rows, False
        self.reads_messages = keep_rows or any(pattern.kind is Message for pattern in self.patterns)
        self._scenario = scenario
        self._tallies = [wanted.tally() for wanted in scenario.expectations]
        self._by_kind = {
            kind: [
                tally
                for tally, wanted in zip(self._tallies, scenario.expectations, strict=True)
                if any(term.pattern.kind is kind for term in wanted.terms)
            ]
            for kind in {pattern.kind for pattern in self.patterns}
        }
        self._ladder = Ladder(scenario.plan)
        self._lost = 0

    def __call__(self, events: list[Event]) -> None:
        for event in events:
            if type(event) is EventsLost:
                self._lost += event.count
            elif type(event) is Datagram and self.reads_messages:
                rows = self._ladder.rows([event])
                self.rows += (row for row in rows if self._keep_rows and not row.routine)
                self([*rows])
            if type(event) in self._by_kind and 0 <= event.t - self.origin <= self.end:
                shifted = msgspec.structs.replace(event, t=event.t - self.origin) if self.origin else event
                for tally in self._by_kind[type(event)]:
                    tally.see(shifted)

    async def begin(self, system: System) -> None:
        """Ask for the events that are given only on request. Call it before any other tap is put on."""
        if not self._begun:
            self._begun = True
            if self.reads_messages:
                self([*await system.tap(TAP, earlier=not self.origin)])
            await watch_for(system, self.patterns)

    def verdicts(self) -> list[Verdict]:
        if self._lost and self._tallies:
            raise CannotRun(f"the lab fell behind and lost {self._lost} events, so it cannot judge the run")
        return [tally.verdict(self._scenario.plan) for tally in self._tallies]


async def watch_for(system: System, patterns: Iterable[Pattern]) -> None:
    """A large fleet gives the events of radios' faces only when it is asked to."""
    faces = (pattern for pattern in patterns if pattern.kind in (Heard, Muted, Tone, Display))
    for radio in dict.fromkeys(pattern.values.get("radio") for pattern in faces):
        with suppress(BadInput):  # a radio that is not ours, or not yet made
            await system.act(parse_action({"do": "watch", "radio": radio}))


async def play(scenario: Scenario, system: System, judge: Judge | None = None) -> list[Verdict]:
    """A live system gives events as it starts, so give it a `judge` among its first listeners."""
    judge = judge or Judge(scenario)
    if judge not in system.listeners:
        system.listeners.append(judge)
    try:
        await judge.begin(system)
        for step in scenario.steps:
            await system.run_until(judge.origin + step.at)
            try:
                await system.act(step.action)
            except BadInput as error:
                raise BadInput(f"{step.where}: {error}") from None
            if (late := system.now - judge.origin - step.at) > LATE:
                log.warning(
                    "the machine is slow, so a step came late", step=step.where, seconds=round(late, 1)
                )
                judge.end = max(judge.end, scenario.file.duration + late)  # so that what it causes is seen
        await system.run_until(judge.origin + judge.end)
        await system.drain()
        if judge.reads_messages:
            await system.tap(TAP, on=False)
    finally:
        system.listeners.remove(judge)
    return judge.verdicts()
