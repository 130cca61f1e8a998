from dataclasses import replace
from typing import Annotated

import typer

from trunking.cli import SystemArgument
from trunking.errors import BadInput
from trunking.node.addresses import LOOPBACK, site_endpoints
from trunking.node.core import site_address
from trunking.node.process import EventsOption, SeedOption
from zonelab.commands import _traffic as shared
from zonelab.load.guests import guest_ids
from zonelab.load.run import EVENTS
from zonelab.load.target import own_system, running_system
from zonelab.load.workload import Shape, TalkTimes, Workload
from zonelab.records import RecordsOption
from zonelab.systems.local import Layout


def command(
    system: SystemArgument,
    radios: shared.RadiosOption,
    rate: Annotated[
        float, typer.Option(min=0, metavar="CALLS_PER_S", help="Random calls, over the whole system.")
    ],
    duration: shared.DurationOption,
    shape: shared.ShapeOption = Shape.STEADY,
    at: shared.AtOption = None,
    surge: shared.SurgeOption = Workload.surge,
    talk_time: shared.TalkTimeOption = Workload.talk_time,
    talk_times: shared.TalkTimesOption = TalkTimes.EXPONENTIAL,
    switch_on: shared.SwitchOnOption = None,
    air: shared.AirOption = None,
    processes: Annotated[int, typer.Option(min=1, max=64, help="Spread the radios over this many.")] = 1,
    site_processes: Annotated[int, typer.Option(min=1, max=64, help="Spread the sites over this many.")] = 1,
    target: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HOST:PORT",
            help="Aim at a running system: the HTTP port of a lab, a controller or sites. Repeatable.",
        ),
    ] = None,
    sites_at: Annotated[
        str | None,
        typer.Option(metavar="HOST:PORT", help="Aim at running sites by UDP. They count on from this port."),
    ] = None,
    site: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=HOST:PORT", help="Where one running site is. Repeatable."),
    ] = None,
    first_id: Annotated[
        int | None, typer.Option(help="Of the radios, at a running system. By default they take its top IDs.")
    ] = None,
    threshold: shared.ThresholdOption = None,
    grade: shared.GradeOption = "1%",
    seed: SeedOption = 0,
    events: EventsOption = None,
    records: RecordsOption = None,
    report: shared.ReportOption = None,
    as_json: shared.JsonOption = False,
) -> None:
    """Offer random calls to real processes, and measure the answers."""
    plan = shared.load_plan(system, air)
    workload = Workload(
        radios, rate, duration, shape, talk_time, talk_times, tuple(at or ()), surge, switch_on
    )
    workload.check(plan)
    outputs = shared.Outputs(threshold or [], grade, report or [], events, as_json, records)
    only = () if events or records else EVENTS
    layout = Layout(seed, site_processes=site_processes, radio_processes=processes, only=only)
    if not (target or sites_at or site):
        if first_id is not None:
            raise BadInput("--first-id is for a running system; give --target too")
        shared.measure(
            lambda more: own_system(plan, replace(layout, controller_arguments=more)), workload, outputs
        )
        return
    if records:
        raise BadInput("a running system keeps its own records; start it with --records")
    if shape is Shape.STORM and not target:
        raise BadInput("a storm fails sites through their management ports, so it needs --target")
    sites = site_endpoints(plan, sites_at or LOOPBACK, site or [])
    if target and not sites_at:
        named = [site_address(plan.site(text.rpartition("=")[0].strip()).name) for text in site or ()]
        sites = {name: sites[name] for name in named}
    ids = guest_ids(plan, radios, first_id)
    shared.measure(lambda _: running_system(plan, layout, ids, target or [], sites), workload, outputs)
