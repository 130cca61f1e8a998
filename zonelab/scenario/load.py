"""From a scenario file to steps and expectations that are checked against its fleetmap."""

from dataclasses import dataclass
from math import inf
from pathlib import Path

from pydantic import ValidationError

from trunking.actions import read_action
from trunking.actions.base import Action
from trunking.actions.faults import FailChannel, RestoreChannel
from trunking.actions.radio import Ptt
from trunking.errors import BadInput
from trunking.files.document import Document
from trunking.files.problems import Problem, explain
from trunking.fleetmap.checks import check
from trunking.fleetmap.load import find_system, load_fleetmap
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from zonelab.scenario.model import ScenarioFile, StepEntry
from zonelab.scenario.patterns import Pattern, read_pattern


@dataclass(frozen=True)
class Step:
    at: float
    action: Action
    where: str  # the file and line


@dataclass(frozen=True)
class Expectation:
    pattern: Pattern
    between: tuple[float, float]
    count: int | None
    where: str


@dataclass(frozen=True)
class Scenario:
    path: Path
    file: ScenarioFile
    plan: Plan
    steps: list[Step]  # in order of time
    expectations: list[Expectation]


def load_scenario(path: Path) -> Scenario:
    document = Document.read(path)
    file = document.validate(ScenarioFile)
    plan = Plan(_fleetmap(document, file, path.parent))
    problems: list[Problem] = []
    steps, expectations = [], []
    for index, entry in enumerate(file.steps):
        action = _action(entry, index, plan, path.parent)
        if entry.at > file.duration:
            problems.append(Problem(("steps", index, "at"), f"this is after the end, at {file.duration:g} s"))
        if isinstance(action, list):
            problems += action
        else:
            steps.append(Step(entry.at, action, f"{path}:{document.line(('steps', index))}"))
    for index, wanted in enumerate(file.expect):
        pattern = read_pattern(wanted.event, wanted.model_extra or {}, plan.names, ("expect", index))
        if isinstance(pattern, list):
            problems += pattern
        else:
            where = f"{path}:{document.line(('expect', index))}"
            expectations.append(Expectation(pattern, wanted.between or (0.0, inf), wanted.count, where))
    document.refuse(problems)
    return Scenario(path, file, plan, sorted(steps, key=lambda step: step.at), expectations)


def _fleetmap(document: Document, file: ScenarioFile, folder: Path) -> Fleetmap:
    if isinstance(file.fleetmap, str):
        try:
            find_system(file.fleetmap, folder)
        except BadInput as error:
            document.refuse([Problem(("fleetmap",), str(error))])
        return load_fleetmap(file.fleetmap, folder)
    try:
        fleetmap = Fleetmap.model_validate(file.fleetmap)
    except ValidationError as error:
        document.refuse(explain(error, Fleetmap, ("fleetmap",)))
        raise
    document.refuse(Problem(("fleetmap", *problem.place), problem.cause) for problem in check(fleetmap))
    return fleetmap


def _action(entry: StepEntry, index: int, plan: Plan, folder: Path) -> Action | list[Problem]:
    action = read_action(entry.model_extra, plan.names, ("steps", index))
    try:
        if isinstance(action, FailChannel | RestoreChannel):
            plan.site(action.site).channel(action.frequency)
        return action if isinstance(action, list) else with_audio(action, folder)
    except BadInput as error:
        return [Problem(("steps", index), str(error))]


def with_audio(action: Action, folder: Path) -> Action:
    """A WAV file is coded here, so that no node reads a file because a request named it."""
    if not (isinstance(action, Ptt) and action.play):
        return action
    from zonelab.signal.vocoder import encode_wav

    frames = encode_wav(folder / action.play)
    duration = len(frames) / 11 * 0.02 if action.duration is None else action.duration
    return action.model_copy(update={"play": None, "imbe": frames.hex(), "duration": duration})
