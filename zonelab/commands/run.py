from math import inf
from pathlib import Path
from typing import Annotated

import typer

from trunking.errors import CannotRun
from trunking.events.files import event_file
from trunking.node.core import Boot
from trunking.node.process import EventsOption
from zonelab.scenario.load import Scenario, load_scenario
from zonelab.scenario.play import Verdict, play
from zonelab.systems.base import Listener
from zonelab.systems.local import Layout, launch
from zonelab.systems.running import run_lab
from zonelab.systems.virtual import VirtualSystem


def command(
    scenario: Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario file.")],
    live: Annotated[
        bool, typer.Option("--live", help="On real processes and sockets, in real time.")
    ] = False,
    seed: Annotated[int | None, typer.Option(help="In place of the scenario's own.")] = None,
    events: EventsOption = None,
) -> None:
    """Play a scenario, and check its expectations."""
    loaded = load_scenario(scenario)
    with event_file(events) as write:
        verdicts = run_lab(_play(loaded, live, Boot(loaded.file.seed if seed is None else seed), write))
    if verdicts is None:
        raise CannotRun("interrupted")
    for verdict in verdicts:
        print(_line(verdict))
    passed = sum(verdict.passed for verdict in verdicts)
    print(f"{scenario}: {passed} of {len(verdicts)} expectations met")
    raise typer.Exit(passed < len(verdicts))


async def _play(scenario: Scenario, live: bool, boot: Boot, write: Listener) -> list[Verdict]:
    if live:
        async with launch(scenario.plan, Layout(boot.seed, boot.calendar), [write]) as local:
            return await play(scenario, local)
    system = VirtualSystem(scenario.plan, boot)
    system.listeners.append(write)
    return await play(scenario, system)


def _line(verdict: Verdict) -> str:
    wanted = verdict.expectation
    start, end = wanted.between
    text = wanted.pattern.text + (f" between {start:g} and {end:g} s" if end < inf else "")
    if verdict.passed:
        return f"ok    {text}" + (f" (at {verdict.inside[0].t:.2f} s)" if verdict.inside else " (none)")
    times = ", ".join(f"{event.t:.2f}" for event in verdict.inside or verdict.outside)
    cause = f"expected {'at least 1' if wanted.count is None else wanted.count}, saw {verdict.count}"
    return f"FAIL  {wanted.where}: {text}: {cause}" + (f"; it happened at {times} s" if times else "")
