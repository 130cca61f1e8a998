"""Many seeds."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from trunking.events.checks import RuleBroken
from trunking.fleetmap.plan import Plan
from zonelab.chaos.trial import Trial
from zonelab.chaos.variety import varied


@dataclass(frozen=True)
class Failure:
    trial: Trial
    broken: RuleBroken

    def save(self, folder: Path, preset: str | None = None) -> Path:
        """An earlier search's file is never written over."""
        text, stem = self.trial.scenario(self.broken, preset), f"chaos-{self.trial.seed}"
        folder.mkdir(parents=True, exist_ok=True)
        path, copy = folder / f"{stem}.yaml", 1
        while path.exists() and path.read_bytes() != text.encode():
            copy += 1
            path = folder / f"{stem}-{copy}.yaml"
        path.write_bytes(text.encode())
        return path


class Search:
    def __init__(self, plan: Plan, length: float = 60.0, loss: float = 0.2, vary: bool = False) -> None:
        self.plan, self.length, self.loss, self.vary = plan, length, loss, vary
        self.seen: Counter[str] = Counter()

    def attempt(self, seed: int, shrink: bool = True) -> Failure | None:
        plan = Plan(varied(self.plan.fleetmap, seed)) if self.vary else self.plan
        trial = Trial.random(plan, seed, self.length, self.loss)
        outcome = trial.play()
        self.seen += outcome.seen
        if outcome.broken is None:
            return None
        return Failure(*trial.shrunk(outcome.broken)) if shrink else Failure(trial, outcome.broken)
