"""An exercise: a scenario file whose `exercise` key has a briefing, tasks and a debrief."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, ValidationError

from trunking.actions import read_action
from trunking.actions.base import Action, RadioRef
from trunking.files.document import Document
from trunking.files.problems import Place, Problem, explain
from trunking.files.tolerance import folded
from trunking.fleetmap.plan import Plan
from trunking.schema import Duration, Model, Name, OneOrMore
from zonelab.scenario.load import Step, load_scenario
from zonelab.scenario.model import StepEntry
from zonelab.scenario.patterns import Pattern, read_pattern

Steps = Annotated[list[StepEntry], OneOrMore]


class TaskEntry(Model):
    who: RadioRef
    say: str
    setup: Steps = Field(default_factory=list)
    """Timed from the end of the task before."""
    ready: dict[str, Any] | None = None
    """The trainee stands by until this event."""
    done: dict[str, Any]
    """An event and its keys, or an action (`do`) that the trainee takes."""
    lasting: Duration = 0.0
    """The least `duration` that the event must have."""
    within: Duration = Field(60.0, gt=0)
    answer: Steps = Field(default_factory=list)
    """What a demonstration does, timed from `ready`."""
    why: str = ""


class MistakeEntry(Model):
    say: str
    when: dict[str, Any]
    why: str = ""


class ExerciseEntry(Model):
    title: Name
    briefing: str
    tasks: list[TaskEntry] = Field(min_length=1)
    mistakes: list[MistakeEntry] = Field(default_factory=list)
    debrief: str = ""


Sign = Pattern | Action


@dataclass(frozen=True)
class Task:
    entry: TaskEntry
    setup: list[Step]
    ready: Sign | None
    done: Sign
    answer: list[Step]


@dataclass(frozen=True)
class Exercise:
    entry: ExerciseEntry
    description: str
    duration: float
    steps: list[Step]
    tasks: list[Task]
    mistakes: list[tuple[MistakeEntry, Sign]]

    @property
    def cast(self) -> list[int]:
        return list(dict.fromkeys(int(task.entry.who) for task in self.tasks))


def load_exercise(path: Path, plan: Plan) -> Exercise:
    """For the system that is running, whichever the file names."""
    scenario, document = load_scenario(path, plan), Document.read(path)
    if scenario.file.exercise is None:
        document.refuse([Problem((), "this scenario has no `exercise`")])
    try:
        entry = ExerciseEntry.model_validate(scenario.file.exercise, context=plan.names)
    except ValidationError as error:
        document.refuse(explain(error, ExerciseEntry, ("exercise",)))
        raise
    reader = _Reader(document, plan)
    tasks = [reader.task(task, ("exercise", "tasks", n)) for n, task in enumerate(entry.tasks)]
    signs = [
        reader.sign(each.when, ("exercise", "mistakes", n, "when")) for n, each in enumerate(entry.mistakes)
    ]
    document.refuse(reader.problems)
    mistakes = list(zip(entry.mistakes, filter(None, signs), strict=True))
    file = scenario.file
    return Exercise(
        entry, file.description, file.duration, scenario.steps, list(filter(None, tasks)), mistakes
    )


class _Reader:
    def __init__(self, document: Document, plan: Plan) -> None:
        self.problems: list[Problem] = []
        self._document, self._names = document, plan.names

    def task(self, entry: TaskEntry, place: Place) -> Task | None:
        if self._names.radios.get(entry.who) is None:
            self.problems.append(Problem((*place, "who"), f"the fleetmap lists no radio {entry.who}"))
        setup, answer = (
            self._steps(entry.setup, (*place, "setup")),
            self._steps(entry.answer, (*place, "answer")),
        )
        ready = None if entry.ready is None else self.sign(entry.ready, (*place, "ready"))
        done = self.sign(entry.done, (*place, "done"))
        if done and entry.lasting and not (isinstance(done, Pattern) and hasattr(done.kind, "duration")):
            self.problems.append(Problem((*place, "lasting"), "it needs an event that has a `duration`"))
        return Task(entry, setup, ready, done, answer) if done else None

    def sign(self, keys: dict[str, Any], place: Place) -> Sign | None:
        found: Sign | list[Problem]
        keys = {folded(key): value for key, value in keys.items()}
        if "event" in keys:
            rest = {key: value for key, value in keys.items() if key != "event"}
            found = read_pattern(str(keys["event"]), rest, self._names, place)
        elif "do" in keys:
            found = read_action(keys, self._names, place)
        else:
            found = [Problem(place, "give an `event`, or an action's `do`")]
        if isinstance(found, list):
            self.problems += found
            return None
        return found

    def _steps(self, entries: list[StepEntry], place: Place) -> list[Step]:
        steps = []
        for n, entry in enumerate(entries):
            action = read_action(entry.model_extra, self._names, (*place, n))
            if isinstance(action, list):
                self.problems += action
            else:
                steps.append(
                    Step(entry.at, action, f"{self._document.name}:{self._document.line((*place, n))}")
                )
        return steps
