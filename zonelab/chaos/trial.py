"""One seed's run: playing it, cutting a failure down, and writing it as a scenario."""

import json
import traceback
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from textwrap import indent

from subscriber_sim.service import RETRY_REFUSED
from trunking.actions import parse_action
from trunking.events.base import Event
from trunking.events.checks import RuleBroken
from trunking.fleetmap.plan import Plan
from trunking.fleetmap.write import fleetmap_yaml
from trunking.node.core import Boot
from zonelab.chaos.script import REPAIRS, START, Script, Step, repair
from zonelab.systems.virtual import Simulation

SETTLING_TIME = RETRY_REFUSED + 30
MOST_REPLAYS = 400


@dataclass(frozen=True)
class Outcome:
    broken: RuleBroken | None
    seen: Counter[str]  # how many of each event, to show what was exercised


@dataclass(frozen=True)
class Trial:
    plan: Plan
    seed: int
    length: float
    steps: list[Step]

    @classmethod
    def random(cls, plan: Plan, seed: int, length: float, loss: float) -> "Trial":
        return cls(plan, seed, length, _possible(Script(plan, seed, loss).steps(length)))

    def timeline(self) -> list[Step]:
        """The steps, then the repair of whatever they leave broken, between the two checks."""
        end, settings = START + self.length, self.plan.settings
        owed: list[Step] = []
        for step in self.steps:
            bare = {key: value for key, value in step.items() if key != "at"}
            owed = [each for each in owed if each != bare]
            if step["do"] in REPAIRS and repair(step) not in owed:
                owed.append(repair(step))
        settled = end + SETTLING_TIME + (settings.hold_off or 0) + (settings.emergency_hang_time or 0)
        return [
            {"at": 0.0, "do": "check_rules"},
            *self.steps,
            *_possible([{"at": end, **step} for step in sorted(owed, key=_controller_first)]),
            {"at": settled, "do": "check_recovery"},
        ]

    def play(self) -> Outcome:
        system = Simulation(self.plan, Boot(self.seed))
        broken: list[RuleBroken] = []
        seen: Counter[type[Event]] = Counter()

        def watch(events: list[Event]) -> None:
            seen.update(map(type, events))
            broken.extend(event for event in events if type(event) is RuleBroken)

        system.listeners.append(watch)
        try:
            for step in self.timeline():
                system.run_until(step["at"])
                if broken:
                    break
                system.act(parse_action({k: v for k, v in step.items() if k != "at"}, self.plan.names))
        except Exception as error:  # a node that fails is what the search is for
            frame = traceback.extract_tb(error.__traceback__)[-1]
            detail = f"{type(error).__name__}: {error} ({Path(frame.filename).name}:{frame.lineno})"
            broken.append(RuleBroken(system.now, "no_crash", detail))
        names = Counter({str(kind.__struct_config__.tag): count for kind, count in seen.items()})
        return Outcome(broken[0] if broken else None, names)

    def shrunk(self, broken: RuleBroken) -> tuple["Trial", RuleBroken]:
        """Leave out runs of steps, then single ones, for as long as the same rule breaks."""
        best, replays, size = self, 0, len(self.steps)
        while size := size // 2:
            end = len(best.steps)
            while end > 0 and replays < MOST_REPLAYS:
                start, replays = max(0, end - size), replays + 1
                trial = replace(best, steps=best.steps[:start] + best.steps[end:])
                found = trial.play().broken if trial.steps == _possible(trial.steps, self.steps) else None
                if found and found.rule == broken.rule:
                    best, broken = trial, found
                end = start
        return best, broken

    def scenario(self, broken: RuleBroken, preset: str | None) -> str:
        timeline = self.timeline()
        written = "\n" + indent(fleetmap_yaml(self.plan.fleetmap), "  ")
        return "\n".join(
            [
                "version: 1",
                f"description: {json.dumps(f'At {broken.t:.3f} s, {broken.rule}: {broken.detail}')}",
                f"seed: {self.seed}",
                f"duration: {timeline[-1]['at']}",
                "steps:",
                *(f"  - {_flow(step)}" for step in timeline),
                "expect:",
                "  - {event: rule_broken, count: 0}",
                f"fleetmap: {preset}\n" if preset else f"fleetmap:{written}",
            ]
        )


def _flow(step: Step) -> str:
    return "{" + ", ".join(f"{k}: {v if k == 'do' else json.dumps(v)}" for k, v in step.items()) + "}"


def _controller_first(step: Step) -> bool:
    return bool(step["do"] != "restore_controller")


def _possible(steps: list[Step], original: list[Step] | None = None) -> list[Step]:
    """Without those that would be refused: for a controller that is down, or a radio that is no longer made."""
    missing = {step["radio"] for step in original or () if "near" in step and step["do"] == "power_on"}
    kept, up = [], True
    for step in steps:
        if step["do"] == "power_on" and "near" in step:
            missing.discard(step["radio"])
        up = step["do"] == "restore_controller" or (up and step["do"] != "fail_controller")
        if step.get("radio") not in missing and (up or step["do"] != "grant_access"):
            kept.append(step)
    return kept
