from pathlib import Path
from typing import Annotated

import typer

from trunking.cli import program
from trunking.errors import CannotRun
from trunking.node.process import SeedOption
from zonelab.scenario.load import Scenario, load_scenario, named_scenarios
from zonelab.systems.running import run_lab
from zonelab.validation import clocks, theory

app = program("Check the emulator against queueing theory, or one clock against the other.")


@app.command("theory")
def against_theory(
    calls: Annotated[int, typer.Option(min=1000, help="Calls for each case.")] = 40_000,
    seed: SeedOption = 0,
) -> None:
    """Measure queues against Erlang C and the priority formula, and the inbound channel against ALOHA."""
    print("| Case | Quantity | Theory | Measured | 95% interval | Agrees |\n|---|---|---|---|---|---|")
    agreed = True
    for row in theory.comparisons(calls, seed):
        figures = f"{row.theory:.4f} | {row.measured:.4f} | ± {row.margin:.4f}"
        print(f"| {row.case} | {row.quantity} | {figures} | {'yes' if row.agrees else 'NO'} |", flush=True)
        agreed &= row.agrees
    raise typer.Exit(not agreed)


@app.command("clocks")
def against_the_other_clock(
    scenarios: Annotated[
        list[Path] | None, typer.Argument(metavar="SCENARIO...", help="By default, every named one.")
    ] = None,
    at_once: Annotated[int, typer.Option(min=1, help="How many run live together.")] = 4,
) -> None:
    """Play scenarios in virtual time and live, and compare their calls."""
    loaded = [load_scenario(path) for path in scenarios or named_scenarios()]
    alike = run_lab(_count_alike(loaded, at_once))
    if alike is None:
        raise CannotRun("interrupted")
    print(f"{alike} of {len(loaded)} scenarios gave the same calls in the same order")
    raise typer.Exit(alike < len(loaded))


async def _count_alike(scenarios: list[Scenario], at_once: int) -> int:
    alike = 0
    async for agreement in clocks.compare(scenarios, at_once):
        print(agreement, flush=True)
        alike += agreement.holds
    return alike
