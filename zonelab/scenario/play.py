"""Playing a scenario on any kind of system, and judging it."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress

import msgspec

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

__all__ = ["Judge", "Verdict", "pass_time", "play", "watch_for"]

STRIDE = 20.0  # a virtual run lets other tasks in this often, such as the one that hears Ctrl-C


class Judge:
    """A listener. The scenario's time counts from `origin` on the system's clock."""

    def __init__(self, scenario: Scenario, origin: float = 0.0) -> None:
        self.origin = origin
        self.patterns = [term.pattern for wanted in scenario.expectations for term in wanted.terms]
        self.reads_messages = any(pattern.kind is Message for pattern in self.patterns)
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
                self([*self._ladder.rows([event])])
            if type(event) in self._by_kind and 0 <= event.t - self.origin <= self._scenario.file.duration:
                shifted = msgspec.structs.replace(event, t=event.t - self.origin) if self.origin else event
                for tally in self._by_kind[type(event)]:
                    tally.see(shifted)

    def verdicts(self) -> list[Verdict]:
        if self._lost and self._tallies:
            raise CannotRun(f"the lab fell behind and lost {self._lost} events, so it cannot judge the run")
        return [tally.verdict(self._scenario.plan) for tally in self._tallies]


async def pass_time(system: System, end: float) -> None:
    while system.now + STRIDE < end:
        await system.run_until(system.now + STRIDE)
        await asyncio.sleep(0)
    await system.run_until(end)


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
        if judge.reads_messages:
            await system.act(parse_action({"do": "tap"}))
        await watch_for(system, judge.patterns)
        for step in scenario.steps:
            await pass_time(system, judge.origin + step.at)
            try:
                await system.act(step.action)
            except BadInput as error:
                raise BadInput(f"{step.where}: {error}") from None
        await pass_time(system, judge.origin + scenario.file.duration)
        await system.drain()
    finally:
        system.listeners.remove(judge)
    return judge.verdicts()
