from collections import Counter
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.progress import track

from trunking.cli import SystemArgument, duration_option
from trunking.errors import BadInput
from trunking.events.base import Event
from trunking.events.calls import CallDenied, CallGranted, CallQueued, EmergencyAlarm, Registered
from trunking.events.sites import SiteMode
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from zonelab.chaos.trial import Trial
from zonelab.chaos.variety import varied

EXERCISED: dict[type[Event], str] = {
    CallGranted: "grants",
    CallQueued: "queued",
    CallDenied: "denied",
    EmergencyAlarm: "emergencies",
    Registered: "registrations",
    SiteMode: "changes of site mode",
}


def command(
    system: SystemArgument,
    seeds: Annotated[int, typer.Option(min=1, help="How many runs.")] = 100,
    seed: Annotated[int, typer.Option(help="The first run's seed.")] = 0,
    duration: Annotated[float, duration_option("How long each run's faults go on.")] = 60.0,
    loss: Annotated[float, typer.Option(min=0, max=1, help="The most datagram loss on a path.")] = 0.2,
    vary: Annotated[bool, typer.Option("--vary", help="Give each run random settings too.")] = False,
    failures: Annotated[int, typer.Option(min=1, help="Stop after this many.")] = 1,
    shrink: Annotated[bool, typer.Option(help="Cut a failure down to the steps that matter.")] = True,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FOLDER", help="Where failures are saved.")
    ] = Path(),
) -> None:
    """Search for faults: random actions and failures in virtual time, checked at every step."""
    if output.exists() and not output.is_dir():
        raise BadInput(f"{output}: --output takes a folder")
    plan, seen = Plan(load_fleetmap(system)), Counter[type[Event]]()
    preset = None if vary or Path(system).exists() else system
    console, ran, failed = Console(stderr=True), 0, 0
    numbers = range(seed, seed + seeds)
    for number in track(numbers, "seeds", console=console, transient=True, disable=not console.is_terminal):
        ran += 1
        trial = Trial.random(Plan(varied(plan.fleetmap, number)) if vary else plan, number, duration, loss)
        if failure := trial.play(seen):
            failure = failure.shrunk() if shrink else failure
            failed += 1
            print(f"FAIL  seed {number} at {failure.broken.t:.3f} s: {failure.broken.rule}: ", end="")
            print(f"{failure.broken.detail}\n      zonelab run {failure.save(output, preset)}", flush=True)
            if failed == failures:
                break
    print(f"{system}: {ran - failed} of {ran} seeds passed")
    print(", ".join(f"{seen[event]:,} {words}" for event, words in EXERCISED.items()))
    raise typer.Exit(failed > 0)
