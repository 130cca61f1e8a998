"""What `load` and `simulate` share: options, and the way from a target to an exit status."""

import json
import re
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from trunking.cli import duration_option
from trunking.errors import BadInput, CannotRun, ZoneError
from trunking.events.files import event_file
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.collector import tune_collector
from trunking.outputs import check_outputs
from trunking.schema import seconds
from zonelab.load.channels import Grade
from zonelab.load.progress import progress_view
from zonelab.load.results import results_of
from zonelab.load.run import Run
from zonelab.load.target import Target
from zonelab.load.thresholds import Threshold
from zonelab.load.workload import Shape, TalkTimes, Workload
from zonelab.records import keep_records
from zonelab.reports.files import check_report_path, write_report
from zonelab.reports.traffic import traffic_page, traffic_text
from zonelab.systems.running import run_lab

# Makes the target, given the arguments for its controller.
Aim = Callable[[list[str]], AbstractAsyncContextManager[Target]]


class Air(StrEnum):
    REALISTIC = "realistic"
    IDEAL = "ideal"


RadiosOption = Annotated[
    int, typer.Option(min=0, max=2_000_000, help="Simulated radios, spread over the system.")
]
DurationOption = Annotated[float, duration_option("How long calls are offered for, once the radios are on.")]
ShapeOption = Annotated[
    Shape,
    typer.Option(
        help="ramp: from no calls up to the rate. surge: an incident in the middle third. "
        "storm: sites fail a quarter of the way in, and their radios register again when they return."
    ),
]
AtOption = Annotated[
    list[str] | None,
    typer.Option(
        metavar="SITE",
        help="Where a surge or storm is. Repeatable. By default the largest site, or every site.",
    ),
]
SurgeOption = Annotated[
    float, typer.Option(metavar="TIMES", help="A surge's calls, against the usual there.")
]
TalkTimeOption = Annotated[float, duration_option("The mean length of a transmission.")]
TalkTimesOption = Annotated[TalkTimes, typer.Option(help="How those lengths vary.")]
SwitchOnOption = Annotated[
    float | None, duration_option("The radios come on across this time. By default, as fast as is safe.")
]
AirOption = Annotated[Air | None, typer.Option(help="In place of the fleetmap's own.")]
ThresholdOption = Annotated[
    list[str] | None,
    typer.Option(
        "--threshold",
        "-t",
        metavar="TEST",
        help="Exit 1 unless it holds: 'p99<50ms', 'queued<1%'. Repeatable.",
    ),
]
GradeOption = Annotated[
    str,
    typer.Option(
        metavar="SHARE[@WAIT]", help="Size sites for this share queued, or queued over WAIT: 1%@1s."
    ),
]
ReportOption = Annotated[
    list[Path] | None, typer.Option(metavar="FILE", help="Write a report, .json or .html. Repeatable.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the JSON report in place of the summary.")]


def load_plan(system: str, air: Air | None) -> Plan:
    fleetmap = load_fleetmap(system)
    if air:
        settings = fleetmap.settings.model_copy(update={"air": air.value})
        fleetmap = fleetmap.model_copy(update={"settings": settings})
    return Plan(fleetmap)


def read_grade(text: str) -> Grade:
    form = re.fullmatch(r" *(\d+\.?\d*|\.\d+) *% *(?:@(.+))?", text)
    if not form or not 0 < float(form[1]) < 100:
        raise BadInput(f"--grade is a share between 0 and 100%, such as 2% or 1%@1s, not '{text:.40}'")
    try:
        return Grade(float(form[1]) / 100, seconds(form[2] or 0))
    except ValueError as error:
        raise BadInput(f"--grade: {error}") from None


@dataclass
class Outputs:
    thresholds: list[str]
    grade: str
    reports: list[Path]
    events: Path | None
    as_json: bool
    records: Path | None

    def check(self) -> None:
        taken = [path for path in (self.events, self.records) if path]
        for path in self.reports:
            check_report_path(path)
            check_outputs({"--report": path}, taken)
            taken.append(path)


def measure(aim: Aim, workload: Workload, outputs: Outputs) -> None:
    """A run that is interrupted, or whose system dies, still reports what it had measured."""
    thresholds, grade = list(map(Threshold.parse, outputs.thresholds)), read_grade(outputs.grade)
    outputs.check()
    runs: list[Run] = []

    async def play() -> None:
        with (
            event_file(outputs.events) as write,
            keep_records(outputs.records) as kept,
            progress_view() as show,
        ):
            async with aim(kept.controller_arguments) as target:
                kept.attach(target.system)
                runs.append(run := Run(target, workload, watch=outputs.events is not None))
                target.listen(write)
                run.on_tick = show
                tune_collector()
                await run.play()

    failure: ZoneError = CannotRun("interrupted")
    try:
        run_lab(play())
    except ZoneError as error:
        failure = error
    if not runs or not runs[0].in_service:
        raise failure
    results = results_of(runs[0], grade)
    results["thresholds"] = [threshold.judge(results) for threshold in thresholds]
    try:
        for path in outputs.reports:
            write_report(path, results, lambda: traffic_page(results))
    finally:
        print(json.dumps(results) if outputs.as_json else traffic_text(results))
    if not results["finished"]:
        raise failure
    raise typer.Exit(not all(each["passed"] for each in results["thresholds"]))
