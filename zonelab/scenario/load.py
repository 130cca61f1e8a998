"""From a scenario file to steps and expectations that are checked against its fleetmap."""

from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from pydantic import ValidationError

from trunking.actions import read_action
from trunking.actions.base import Action
from trunking.actions.faults import FailChannel, RestoreChannel
from trunking.actions.radio import Ptt
from trunking.errors import BadInput, suggestion
from trunking.files.document import Document
from trunking.files.problems import Place, Problem, explain
from trunking.files.salvage import Salvage
from trunking.files.tolerance import find_key, folded
from trunking.fleetmap.load import examine_fleetmap, find_system, load_fleetmap
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.core import Boot
from zonelab.scenario.expectations import Expectation, read_expectation
from zonelab.scenario.model import Background, ExpectEntry, ScenarioFile, StepEntry

LIBRARY = Path(__file__).parent / "library"


@dataclass(frozen=True)
class Step:
    at: float
    action: Action
    where: str  # the file and line


@dataclass(frozen=True)
class Scenario:
    path: Path
    file: ScenarioFile
    plan: Plan
    steps: list[Step]  # in order of time
    expectations: list[Expectation]
    calendar: float = Boot.calendar  # the Unix time at 0 s

    @property
    def name(self) -> str:
        return self.path.stem if self.path.parent == LIBRARY else str(self.path)

    def boot(self, seed: int | None = None) -> Boot:
        return Boot(self.file.seed if seed is None else seed, calendar=self.calendar)


def named_scenarios() -> dict[str, Path]:
    return {path.stem: path for path in sorted(LIBRARY.glob("*.yaml"))}


def find_scenario(path: Path) -> Path:
    """A file of that name comes before a named scenario."""
    named = named_scenarios()
    if path.suffix or len(path.parts) != 1 or path.is_file():
        return path
    if path.name.casefold() not in named and not path.exists():
        hint = suggestion(path, named) or "; `zonelab run --list` gives the names"
        raise BadInput(f"{path}: no such file or named scenario{hint}")
    return named.get(path.name.casefold(), path)


def is_scenario(data: Any) -> bool:
    return _leaning(data) > 0


def _leaning(data: Any) -> int:
    """How many more of its keys are a scenario's than a fleetmap's. Any one of them may be misspelled."""
    keys = set(map(folded, data)) if isinstance(data, dict) else set()
    return len(keys & ScenarioFile.model_fields.keys()) - len(keys & Fleetmap.model_fields.keys())


def load_scenario(path: Path | str, plan: Plan | None = None) -> Scenario:
    """Read a file, or a named scenario. With a `plan`, it is for that system in place of its own."""
    path = find_scenario(Path(path))
    document = Document.read(path)
    if _leaning(document.data) < 0 and not find_key(document.data, "fleetmap"):
        raise BadInput(f"{path}: this is a fleetmap, not a scenario; `zonelab up` runs one")
    salvage, problems = None, []
    try:
        file = ScenarioFile.model_validate(document.data)
    except ValidationError as error:
        problems, salvage = explain(error, ScenarioFile), Salvage(ScenarioFile, document.data, _stand_in)
        if salvage.valid is None:
            document.refuse(problems)
            raise
        file = salvage.valid
    reader = _Reader(
        document, file, plan or Plan(_fleetmap(document, file, path.parent, problems)), path.parent
    )
    steps = reader.background(file.traffic) if file.traffic else []
    steps += filter(None, (reader.step(entry, ("steps", n)) for n, entry in enumerate(file.steps)))
    expectations = [reader.expectation(entry, ("expect", n)) for n, entry in enumerate(file.expect)]
    calendar = reader.calendar(file.start) if file.start else Boot.calendar
    document.refuse([*problems, *(salvage.as_typed(reader.problems) if salvage else reader.problems)])
    steps.sort(key=lambda step: step.at)
    return Scenario(path, file, reader.plan, steps, list(filter(None, expectations)), calendar)


def _stand_in(place: Place) -> Any:
    return {"at": 0, "duration": "100000d"}.get(str(place[-1]))


def _fleetmap(document: Document, file: ScenarioFile, folder: Path, others: list[Problem]) -> Fleetmap:
    if isinstance(file.fleetmap, str):
        try:
            find_system(file.fleetmap, folder)
        except BadInput as error:
            document.refuse([*others, Problem(("fleetmap",), str(error))])
        try:
            return load_fleetmap(file.fleetmap, folder)
        except BadInput as in_fleetmap:
            try:
                document.refuse(others)
            except BadInput as own:
                raise BadInput(str(own), str(in_fleetmap)) from None
            raise
    fleetmap, problems = examine_fleetmap(file.fleetmap)
    if fleetmap is None:
        document.refuse([*others, *(Problem(("fleetmap", *each.place), each.cause) for each in problems)])
    assert fleetmap is not None
    return fleetmap


class _Reader:
    """Goes on past a problem, so that all of them are reported at once."""

    def __init__(self, document: Document, file: ScenarioFile, plan: Plan, folder: Path) -> None:
        self.plan = plan
        self.problems: list[Problem] = []
        self._document, self._end, self._folder = document, file.duration, folder

    def _where(self, place: Place) -> str:
        return f"{self._document.name}:{self._document.line(place)}"

    def calendar(self, start: datetime) -> float:
        if start.tzinfo:
            return start.timestamp()
        zone = ZoneInfo(self.plan.system.time_zone)
        first, second = (start.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
        if first != second:
            how = "twice" if first < second else "never"
            cause = f"the clocks change, so that time comes {how} in {zone.key}; add an offset such as -06:00"
            self.problems.append(Problem(("start",), cause))
        return first.timestamp()

    def background(self, traffic: Background) -> list[Step]:
        where = {} if traffic.sites is None else {"sites": traffic.sites}
        calls = {"do": "traffic", "calls_per_hour": traffic.calls_per_hour, "talk_time": traffic.talk_time}
        actions = [{"do": "add_radios", "count": traffic.radios}, calls] if traffic.radios else [calls]
        steps = []
        for action in actions:
            if (step := self.step(StepEntry(at=0, **action, **where), ("traffic",))) is None:
                break
            steps.append(step)
        return steps

    def step(self, entry: StepEntry, place: Place) -> Step | None:
        if entry.at > self._end:
            self.problems.append(Problem((*place, "at"), f"this is after the end, at {self._end:g} s"))
        action = read_action(entry.model_extra, self.plan.names, place)
        if isinstance(action, list):
            self.problems += action
            return None
        try:
            if isinstance(action, FailChannel | RestoreChannel):
                self.plan.site(action.site).channel(action.frequency)
            return Step(entry.at, with_audio(action, self._folder), self._where(place))
        except BadInput as error:
            self.problems.append(Problem(place, str(error)))
            return None

    def expectation(self, entry: ExpectEntry, place: Place) -> Expectation | None:
        found = read_expectation(entry, self.plan.names, place, self._where(place), self._end)
        if isinstance(found, list):
            self.problems += found
            return None
        return found


def with_audio(action: Action, folder: Path) -> Action:
    """A WAV file is coded here, so that no node reads a file because a request named it."""
    if not (isinstance(action, Ptt) and action.play):
        return action
    from zonelab.signal.vocoder import encode_wav

    frames = encode_wav(folder / action.play)
    duration = len(frames) / 11 * 0.02 if action.duration is None else action.duration
    return action.model_copy(update={"play": None, "imbe": frames.hex(), "duration": duration})
