import socket
import sys
import time
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from trunking.errors import BadInput, CannotRun, ZoneError, print_error
from trunking.events.files import event_file
from trunking.files.document import Document
from trunking.node.addresses import CONTROLLER_PORT, LAB_PORT, LOOPBACK, bind
from trunking.node.guard import token_for
from trunking.node.process import EventsOption
from trunking.outputs import write_output
from zonelab.capture.record import PcapOption, capture, without_datagrams
from zonelab.diagram import draw
from zonelab.records import RecordsOption, keep_records
from zonelab.scenario.expectations import Verdict
from zonelab.scenario.junit import Result, junit_xml
from zonelab.scenario.load import Scenario, load_scenario, named_scenarios
from zonelab.scenario.play import Judge, play
from zonelab.systems.base import Listener, System
from zonelab.systems.local import Layout, launch
from zonelab.systems.running import run_lab
from zonelab.systems.server import LabServer
from zonelab.systems.virtual import VirtualSystem


@dataclass(frozen=True)
class _Options:
    live: bool
    port: int
    seed: int | None
    events: Path | None
    pcap: Path | None
    records: Path | None
    ladder: bool


def _list(wanted: bool) -> None:
    if wanted:
        for name, path in named_scenarios().items():
            print(f"{name:26}{Document.read(path).data['description']}")
        raise typer.Exit


def command(
    scenarios: Annotated[
        list[Path],
        typer.Argument(metavar="SCENARIO...", help="Scenario files, or named ones, which --list shows."),
    ],
    live: Annotated[
        bool, typer.Option("--live", help="On real processes and sockets, in real time.")
    ] = False,
    port: Annotated[
        int | None,
        typer.Option(
            min=0,
            max=65000,
            help="With --live, the HTTP port. The controller has this plus 100, and the sites start at this "
            "plus 200. By default, any free ports.",
        ),
    ] = None,
    seed: Annotated[int | None, typer.Option(help="In place of the scenario's own.")] = None,
    events: EventsOption = None,
    pcap: PcapOption = None,
    records: RecordsOption = None,
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the results as JUnit XML.")
    ] = None,
    ladder: Annotated[bool, typer.Option("--ladder", help="Print a diagram of the messages.")] = False,
    names: Annotated[
        bool, typer.Option("--list", callback=_list, is_eager=True, help="List the named scenarios.")
    ] = False,
) -> None:
    """Play scenarios, and check their expectations."""
    if port is not None and not live:
        raise BadInput("--port needs --live, since virtual time has no sockets")
    outputs = {"--events": events, "--pcap": pcap, "--records": records}
    if len(scenarios) > 1 and (given := [option for option, path in outputs.items() if path]):
        raise BadInput(f"{given[0]} takes one scenario at a time")
    options = _Options(live, port or 0, seed, events, pcap, records, ladder)
    results = [_run(path, options) for path in scenarios]
    if junit:
        write_output(junit, junit_xml(results))
    if len(results) > 1:
        print(f"{sum(result.exit_status == 0 for result in results)} of {len(results)} scenarios passed")
    raise typer.Exit(max(result.exit_status for result in results))


def _run(path: Path, options: _Options) -> Result:
    """One scenario's trouble does not keep the others from running."""
    began = time.monotonic()
    try:
        scenario = load_scenario(path)
        verdicts = run_lab(_play(scenario, options))
    except ZoneError as error:
        print_error(error)
        return Result(str(path), time.monotonic() - began, error=error)
    if verdicts is None:
        raise CannotRun("interrupted")
    for verdict in verdicts:
        print(verdict)
    passed = sum(verdict.passed for verdict in verdicts)
    print(f"{scenario.name}: {passed} of {len(verdicts)} expectations met", flush=True)
    return Result(scenario.name, time.monotonic() - began, verdicts)


async def _play(scenario: Scenario, options: _Options) -> list[Verdict]:
    judge = Judge(scenario, keep_rows=options.ladder)
    async with AsyncExitStack() as stack:
        listeners: list[Listener] = [judge]
        if options.events:
            write = stack.enter_context(event_file(options.events))
            asked = any(step.action.do == "tap" for step in scenario.steps)
            listeners.append(write if asked else without_datagrams(write))
        kept = stack.enter_context(keep_records(options.records))
        system = await stack.enter_async_context(
            _system(scenario, options, listeners, kept.controller_arguments)
        )
        kept.attach(system)
        await judge.begin(system)
        await stack.enter_async_context(capture(system, options.pcap))
        verdicts = await play(scenario, system, judge)
    if options.ladder:
        print(draw(judge.rows, scenario.plan))
    return verdicts


@asynccontextmanager
async def _system(
    scenario: Scenario, options: _Options, listeners: list[Listener], controller_arguments: list[str]
) -> AsyncIterator[System]:
    boot = scenario.boot(options.seed)
    if not options.live:
        system = VirtualSystem(scenario.plan, boot)
        system.listeners += listeners
        yield system
        return
    layout = Layout(boot.seed, boot.calendar, options.port and options.port + CONTROLLER_PORT - LAB_PORT)
    layout.controller_arguments = controller_arguments
    with bind(socket.SOCK_STREAM, LOOPBACK, options.port) as sock:
        async with (
            launch(scenario.plan, layout, listeners) as local,
            LabServer(local, token_for(LOOPBACK)).serving(sock),
        ):
            print(f"Lab: http://{LOOPBACK}:{sock.getsockname()[1]}", file=sys.stderr, flush=True)
            yield local
