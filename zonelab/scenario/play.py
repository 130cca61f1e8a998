"""Playing a scenario on any kind of system, and judging it."""

from dataclasses import dataclass, field

from trunking.errors import BadInput
from trunking.events.base import Event
from zonelab.scenario.load import Expectation, Scenario
from zonelab.systems.base import System

MOST_SHOWN = 3


@dataclass
class Verdict:
    expectation: Expectation
    count: int = 0
    inside: list[Event] = field(default_factory=list)  # the first few that match in its time
    outside: list[Event] = field(default_factory=list)  # and those nearest to it

    @property
    def passed(self) -> bool:
        return self.count > 0 if self.expectation.count is None else self.count == self.expectation.count

    def see(self, event: Event) -> None:
        start, end = self.expectation.between
        if start <= event.t <= end:
            self.count += 1
            self.inside = [*self.inside, event][:MOST_SHOWN]
        else:
            self.outside = sorted([*self.outside, event], key=lambda e: max(start - e.t, e.t - end))[
                :MOST_SHOWN
            ]


async def play(scenario: Scenario, system: System) -> list[Verdict]:
    verdicts = [Verdict(expectation) for expectation in scenario.expectations]

    def judge(events: list[Event]) -> None:
        for event in events:
            for verdict in verdicts:
                if verdict.expectation.pattern.matches(event):
                    verdict.see(event)

    system.listeners.append(judge)
    for step in scenario.steps:
        await system.run_until(step.at)
        try:
            await system.act(step.action)
        except BadInput as error:
            raise BadInput(f"{step.where}: {error}") from None
    await system.run_until(scenario.file.duration)
    await system.drain()
    return verdicts
