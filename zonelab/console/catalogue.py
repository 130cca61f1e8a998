"""The exercises that a lab offers, and what to do about those that its system cannot run."""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

from trunking.errors import BadInput, suggestion
from trunking.files.document import Document
from trunking.fleetmap.plan import Plan
from zonelab.console.exercise import Exercise, load_exercise

BUILT_IN = Path(__file__).parent / "exercises"


class Catalogue:
    def __init__(self, plan: Plan, files: Iterable[Path] = ()) -> None:
        """A fault in one of the user's `files` is bad input."""
        self._plan = plan
        self._own = [load_exercise(path, plan) for path in files]

    @cached_property
    def _by_title(self) -> dict[str, Exercise | dict[str, str]]:
        """Files that share a title are one exercise, written for different systems."""
        found: dict[str, Exercise | dict[str, str]] = {}
        for path in sorted(BUILT_IN.glob("*.yaml"), key=lambda path: path.stem):
            try:
                exercise = load_exercise(path, self._plan)
                found[exercise.entry.title] = exercise
            except BadInput:
                data = Document.read(path).data
                advice = (
                    f"It needs the sites and radios of {data['fleetmap']}, which this system lacks. "
                    f"Start the lab with: zonelab up {data['fleetmap']}"
                )
                found.setdefault(
                    data["exercise"]["title"], {"description": data["description"], "advice": advice}
                )
        return found | {exercise.entry.title: exercise for exercise in self._own}

    def describe(self) -> list[dict[str, Any]]:
        return [
            {"title": title, "description": each.description, "cast": each.cast}
            if isinstance(each, Exercise)
            else {"title": title, **each}
            for title, each in self._by_title.items()
        ]

    def __getitem__(self, title: str) -> Exercise:
        found = self._by_title.get(title)
        if found is None:
            raise BadInput(f"there is no exercise '{title:.80}'{suggestion(title, self._by_title)}")
        if not isinstance(found, Exercise):
            raise BadInput(found["advice"])
        return found
