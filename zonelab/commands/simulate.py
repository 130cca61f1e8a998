from contextlib import nullcontext
from typing import Annotated

import typer

from trunking.cli import SystemArgument
from trunking.node.process import EventsOption, SeedOption
from trunking.schema import HOUR
from zonelab.commands import _traffic as shared
from zonelab.load.target import VirtualTarget
from zonelab.load.workload import Shape, TalkTimes, Workload
from zonelab.records import RecordsOption


def command(
    system: SystemArgument,
    radios: shared.RadiosOption,
    calls_per_hour: Annotated[float, typer.Option(min=0, help="Random calls, over the whole system.")],
    duration: shared.DurationOption,
    shape: shared.ShapeOption = Shape.STEADY,
    at: shared.AtOption = None,
    surge: shared.SurgeOption = Workload.surge,
    talk_time: shared.TalkTimeOption = Workload.talk_time,
    talk_times: shared.TalkTimesOption = TalkTimes.EXPONENTIAL,
    switch_on: shared.SwitchOnOption = None,
    air: shared.AirOption = None,
    threshold: shared.ThresholdOption = None,
    grade: shared.GradeOption = "1%",
    seed: SeedOption = 0,
    events: EventsOption = None,
    records: RecordsOption = None,
    report: shared.ReportOption = None,
    as_json: shared.JsonOption = False,
) -> None:
    """Run random traffic in virtual time, and size each site for it."""
    plan, rate = shared.load_plan(system, air), calls_per_hour / HOUR
    workload = Workload(
        radios, rate, duration, shape, talk_time, talk_times, tuple(at or ()), surge, switch_on
    )
    workload.check(plan)
    outputs = shared.Outputs(threshold or [], grade, report or [], events, as_json, records)
    shared.measure(lambda _: nullcontext(VirtualTarget(plan, seed)), workload, outputs)
