"""One seed's run: playing it, cutting a failure down, and writing it as a scenario."""

import json
import traceback
from collections import Counter
from dataclasses import dataclass, replace
from math import floor
from pathlib import Path
from textwrap import indent

from subscriber_sim.service import RETRY_REFUSED
from trunking.actions import parse_action
from trunking.errors import BadInput
from trunking.events.base import Event
from trunking.events.checks import RuleBroken
from trunking.fleetmap.plan import Plan
from trunking.fleetmap.write import fleetmap_yaml
from trunking.node.core import Boot
from zonelab.chaos.script import REPAIRS, START, Script, Step, repair
from zonelab.systems.virtual import Simulation

SETTLING_TIME = RETRY_REFUSED + 30.5  # off the whole second, when a control channel may be rotating
MOST_REPLAYS = 300


@dataclass(frozen=True)
class Failure:
    trial: "Trial"
    broken: RuleBroken
    played: list[Step]  # without those that were refused, such as an order to a controller that is down

    def shrunk(self) -> "Failure":
        """Leave out runs of steps, then single ones, for as long as the same rule breaks."""
        steps = [step for step in self.trial.steps if step["at"] <= self.broken.t]
        best, replays, size = self, 0, len(steps)
        while size := size // 2:
            end = len(steps)
            while end > 0 and replays < MOST_REPLAYS:
                start, replays = max(0, end - size), replays + 1
                found = replace(self.trial, steps=steps[:start] + steps[end:]).play()
                if found and found.broken.rule == self.broken.rule:
                    best, steps = found, found.trial.steps
                end = start
        return best

    def scenario(self, preset: str | None) -> str:
        broken, fleetmap = self.broken, self.trial.plan.fleetmap
        lines = [
            "version: 1",
            f"description: {json.dumps(f'At {broken.t:.3f} s, {broken.rule}: {broken.detail}')}",
            f"seed: {self.trial.seed}",
            f"duration: {floor(broken.t) + 1}",
            "steps:",
            *(f"  - {_flow(step)}" for step in self.played),
            "expect:",
            "  - {event: rule_broken, count: 0}",
            f"fleetmap: {preset}\n" if preset else "fleetmap:\n" + indent(fleetmap_yaml(fleetmap), "  "),
        ]
        return "\n".join(lines)

    def save(self, folder: Path, preset: str | None = None) -> Path:
        """An earlier search's file is never written over."""
        text, stem = self.scenario(preset).encode(), f"chaos-{self.trial.seed}"
        folder.mkdir(parents=True, exist_ok=True)
        path, copy = folder / f"{stem}.yaml", 1
        while path.exists() and path.read_bytes() != text:
            copy += 1
            path = folder / f"{stem}-{copy}.yaml"
        path.write_bytes(text)
        return path


@dataclass(frozen=True)
class Trial:
    plan: Plan
    seed: int
    length: float
    steps: list[Step]

    @classmethod
    def random(cls, plan: Plan, seed: int, length: float = 60.0, loss: float = 0.2) -> "Trial":
        return cls(plan, seed, length, Script(plan, seed, loss).steps(length))

    def timeline(self) -> list[Step]:
        """The steps, then the repair of whatever they leave broken, between the two checks."""
        end, settings = START + self.length, self.plan.settings
        owed: list[Step] = []
        for step in self.steps:
            owed = [each for each in owed if each != _action(step)]
            if step["do"] in REPAIRS and repair(step) not in owed:
                owed.append(repair(step))
        owed.sort(key=lambda step: step["do"] != "restore_controller")  # which some of the others need
        settled = end + SETTLING_TIME + (settings.hold_off or 0) + (settings.emergency_hang_time or 0)
        return [
            {"at": 0.0, "do": "check_rules"},
            *self.steps,
            *({"at": end, **step} for step in owed),
            {"at": settled, "do": "check_recovery"},
        ]

    def play(self, seen: Counter[type[Event]] | None = None) -> Failure | None:
        """`seen` counts the events, to show what was exercised."""
        system = Simulation(self.plan, Boot(self.seed))
        timeline = [(step, parse_action(_action(step), self.plan.names)) for step in self.timeline()]
        broken: list[RuleBroken] = []
        played: list[Step] = []

        def watch(events: list[Event]) -> None:
            broken.extend(event for event in events if type(event) is RuleBroken)
            if seen is not None:
                seen.update(map(type, events))

        system.listeners.append(watch)
        try:
            for step, action in timeline:
                system.run_until(step["at"])
                if broken:
                    break
                played.append(step)
                try:
                    system.act(action)
                except BadInput:
                    played.pop()
        except Exception as error:  # a node that fails is what the search is for
            frame = traceback.extract_tb(error.__traceback__)[-1]
            detail = f"{type(error).__name__}: {error} ({Path(frame.filename).name}:{frame.lineno})"
            broken.append(RuleBroken(system.now, "no_crash", detail))
        return Failure(self, broken[0], played) if broken else None


def _action(step: Step) -> Step:
    return {key: value for key, value in step.items() if key != "at"}


def _flow(step: Step) -> str:
    return "{" + ", ".join(f"{k}: {v if k == 'do' else json.dumps(v)}" for k, v in step.items()) + "}"
