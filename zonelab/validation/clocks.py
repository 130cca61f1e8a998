"""A scenario in virtual time and live: the same calls should come in the same order."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from trunking.events.base import Event
from trunking.events.calls import CallDenied, CallGranted, CallQueued
from trunking.events.radios import PttResult
from zonelab.scenario.load import Scenario
from zonelab.scenario.play import Judge, play
from zonelab.systems.base import System
from zonelab.systems.local import Layout, launch
from zonelab.systems.virtual import VirtualSystem

LATE = 0.1  # a machine that stalls for longer has not played the scenario as written
MOST_RUNS = 3
PULSE = 0.05


def call_line(event: Event) -> str | None:
    """All that is said of a call but its times and the numbers that a node makes up."""
    if isinstance(event, CallGranted):
        detail = f"at {', '.join(sorted(event.sites))}{' as an emergency' * event.emergency}"
    elif isinstance(event, CallQueued):
        detail = f"at priority {event.priority}"
    elif isinstance(event, CallDenied):
        detail = event.reason
    elif isinstance(event, PttResult) and event.outcome in ("direct", "no_service"):
        return f"{event.outcome} {event.radio} to {event.talkgroup}"  # no call processing sees these
    else:
        return None
    return f"{event.event} {event.kind} {event.radio} to {event.talkgroup} {detail}"


@dataclass(frozen=True)
class Agreement:
    name: str
    virtual: list[str]
    live: list[str]
    stall: float  # the longest that the machine kept the live run waiting
    runs: int

    @property
    def holds(self) -> bool:
        return self.virtual == self.live

    def __str__(self) -> str:
        again = f" (run {self.runs}: the machine had stalled)" if self.runs > 1 else ""
        for number, (virtual, live) in enumerate(zip_longest(self.virtual, self.live), 1):
            if virtual != live:
                found = f"in virtual time '{virtual or 'nothing'}', and live '{live or 'nothing'}'"
                return f"FAIL  {self.name}: call event {number} is {found}; longest stall {self.stall:.2f} s"
        return f"ok    {self.name}: {len(self.live)} call event{'s' * (len(self.live) != 1)} alike{again}"


def _calls(events: list[Event], scenario: Scenario) -> list[str]:
    in_time = sorted((each for each in events if each.t <= scenario.file.duration), key=lambda each: each.t)
    return list(filter(None, map(call_line, in_time)))


async def in_virtual_time(scenario: Scenario) -> list[str]:
    system, events = VirtualSystem(scenario.plan, scenario.boot()), list[Event]()
    system.listeners.append(events.extend)
    await play(scenario, system)
    return _calls(events, scenario)


async def live(scenario: Scenario) -> tuple[list[str], float]:
    """The calls, and the longest stall."""
    boot, judge, events, stalls = scenario.boot(), Judge(scenario), list[Event](), [0.0]

    async def feel_pulse(system: System) -> None:
        stalls.append(system.now)  # the scenario's clock was running while the processes connected
        while True:
            due = system.now + PULSE
            await asyncio.sleep(PULSE)
            stalls.append(system.now - due)

    async with launch(scenario.plan, Layout(boot.seed, boot.calendar), [judge, events.extend]) as system:
        pulse = asyncio.create_task(feel_pulse(system))
        try:
            await play(scenario, system, judge)
        finally:
            pulse.cancel()
    return _calls(events, scenario), max(stalls)


async def compare(scenarios: Sequence[Scenario], at_once: int) -> AsyncIterator[Agreement]:
    """A live run that differs is repeated, after the others, only if the machine stalled during it."""
    virtual = {scenario.path: await in_virtual_time(scenario) for scenario in scenarios}
    room = asyncio.Semaphore(at_once)

    async def run(scenario: Scenario, runs: int) -> tuple[Scenario, Agreement]:
        async with room:
            return scenario, Agreement(scenario.name, virtual[scenario.path], *await live(scenario), runs)

    waiting = sorted(scenarios, key=lambda scenario: -scenario.file.duration)
    for runs in range(1, MOST_RUNS + 1):
        tasks, waiting = [asyncio.create_task(run(scenario, runs)) for scenario in waiting], []
        try:
            for finished in asyncio.as_completed(tasks):
                scenario, agreement = await finished
                if agreement.holds or agreement.stall < LATE or runs == MOST_RUNS:
                    yield agreement
                else:
                    waiting.append(scenario)
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)
        room = asyncio.Semaphore(1)
