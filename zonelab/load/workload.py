"""What is offered: radios, calls, and the shape of the load over time."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from trunking.actions import parse_action
from trunking.actions.base import Action
from trunking.errors import BadInput
from trunking.fleetmap.plan import Plan
from trunking.schema import HOUR

LONGEST_OUTAGE = 10.0
MOST_CALLS_A_SECOND = 25_000


class Shape(StrEnum):
    STEADY = "steady"
    RAMP = "ramp"
    SURGE = "surge"
    STORM = "storm"


class TalkTimes(StrEnum):
    EXPONENTIAL = "exponential"
    FIXED = "fixed"


@dataclass(frozen=True)
class Workload:
    radios: int
    rate: float  # calls a second
    duration: float
    shape: Shape = Shape.STEADY
    talk_time: float = 5.0
    talk_times: TalkTimes = TalkTimes.EXPONENTIAL
    at: tuple[str, ...] = ()  # the sites of a surge or a storm
    surge: float = 10.0  # times their usual calls
    switch_on: float | None = None  # the time across which the radios come on

    def check(self, plan: Plan) -> None:
        """Raises BadInput, so that nothing is started for a run that cannot be made."""
        if not 0 <= self.rate <= MOST_CALLS_A_SECOND:
            raise BadInput(f"the rate is from 0 to {MOST_CALLS_A_SECOND:,} calls a second, not {self.rate:g}")
        if not self.duration or not self.talk_time:
            raise BadInput(f"{'--talk-time' if self.duration else '--duration'} must be more than 0")
        if not 1 <= self.surge <= 1000:
            raise BadInput(f"--surge is from 1 to 1,000 times the usual calls, not {self.surge:g}")
        if self.at and self.shape not in (Shape.SURGE, Shape.STORM):
            raise BadInput("--at is for --shape surge or --shape storm")
        self.arrival()
        self.schedule(plan)

    def sites(self, plan: Plan) -> list[str]:
        """By default, a surge is at the largest site and a storm is everywhere."""
        if self.at:
            return list(dict.fromkeys(plan.site(ref).name for ref in self.at))
        if self.shape is Shape.SURGE:
            return [max(plan.sites, key=lambda site: len(site.voice)).name]
        return [site.name for site in plan.sites] if self.shape is Shape.STORM else []

    @property
    def outage(self) -> tuple[float, float]:
        """When a storm's sites fail, and when they are back."""
        return self.duration / 4, self.duration / 4 + min(LONGEST_OUTAGE, self.duration / 4)

    def arrival(self) -> Action:
        return parse_action({"do": "add_radios", "count": self.radios, "over": self.switch_on})

    def schedule(self, plan: Plan) -> list[tuple[float, Action]]:
        """Actions in order, each with its time from the start of the calls."""
        sites, third = self.sites(plan), self.duration / 3
        ramp = {"ramp_from": 0} if self.shape is Shape.RAMP else {}
        steps = [(0.0, self._traffic("load", self.rate, self.duration) | ramp)]
        if self.shape is Shape.SURGE:
            # Radios, and so calls, are spread over the sites by their voice channels.
            channels = {site.name: len(site.voice) for site in plan.sites}
            usual = self.rate * sum(channels[name] for name in sites) / max(1, sum(channels.values()))
            steps.append((third, self._traffic("surge", usual * (self.surge - 1), third) | {"sites": sites}))
        elif self.shape is Shape.STORM:
            for at, do in zip(self.outage, ("fail_site", "restore_site"), strict=True):
                steps += [(at, {"do": do, "site": name}) for name in sites]
        return [(at, parse_action(step, plan.names)) for at, step in steps]

    def _traffic(self, name: str, rate: float, duration: float) -> dict[str, Any]:
        times = {"talk_time": self.talk_time, "talk_times": self.talk_times.value}
        return {"do": "traffic", "name": name, "calls_per_hour": rate * HOUR, "for": duration, **times}
