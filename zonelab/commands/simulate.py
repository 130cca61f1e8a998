import json
from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from trunking.cli import SystemArgument, duration_option
from trunking.events.base import Event
from trunking.events.files import event_file
from trunking.events.radios import PttPressed, PttResult
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.core import Boot
from trunking.node.process import EventsOption, SeedOption
from zonelab.systems.virtual import Simulation

SETTLING_TIME = 5.0


def command(
    system: SystemArgument,
    radios: Annotated[int, typer.Option(min=0, help="Simulated radios, spread over the system.")],
    calls_per_hour: Annotated[float, typer.Option(min=0, help="Random calls, over the whole system.")],
    duration: Annotated[float, duration_option("How long calls are offered for, once the radios are on.")],
    seed: SeedOption = 0,
    events: EventsOption = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a JSON report here.")] = None,
) -> None:
    """Run random traffic in virtual time."""
    simulation = Simulation(Plan(load_fleetmap(system)), Boot(seed))
    calls: Counter[str] = Counter()

    def tally(batch: list[Event]) -> None:
        for event in batch:
            if type(event) is PttPressed:
                calls["offered"] += 1
            elif type(event) is PttResult:
                calls.update(["settled", event.outcome] + ["queued"] * (event.wait is not None))

    with event_file(events) as write:
        simulation.listeners += [write, tally]
        simulation.run(simulation.do("add_radios", count=radios)["over"] + SETTLING_TIME)
        simulation.do("traffic", calls_per_hour=calls_per_hour, duration=duration)
        simulation.run(duration)
        longest = simulation.plan.settings.queue_timeout + SETTLING_TIME
        simulation.run_until(simulation.now + longest, lambda: calls["settled"] == calls["offered"])
    figures = {f"calls_{key}": calls[key] for key in ("offered", "granted", "queued", "denied", "unanswered")}
    print(json.dumps(figures))
    if report:
        report.write_text(json.dumps(figures))
