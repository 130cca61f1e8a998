"""The view of a run as it goes: redrawn on a terminal, and otherwise a line now and then."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from zonelab.load.calls import Part
from zonelab.load.run import Phase, Run
from zonelab.load.usage import LATE
from zonelab.reports.units import time_text

REDRAW_PERIOD = 0.4
LINE_PERIOD = 5.0
SLOW_START = 30.0
WIDTH = 60
_BLOCKS = "▁▂▃▄▅▆▇█"


def _spark(values: list[float]) -> str:
    top = max(values, default=0) or 1
    return "".join(_BLOCKS[round(value / top * (len(_BLOCKS) - 1))] for value in values)


def _heading(run: Run) -> str:
    return f"{run.phase} {run.now - run.phase_began:,.0f}/{run.phase_length:,.0f} s"


def _whole_steps(run: Run) -> list[Part]:
    return [part for _, part in sorted(run.calls.steps.items())][:-1]


def _facts(run: Run) -> dict[str, str]:
    calls, counts = run.calls, run.calls.counts
    facts = {"radios": f"{run.states['in_service']:,} of {sum(run.states.values()):,} in service"}
    if run.phase is Phase.SWITCHING_ON:
        if run.target.usage and run.phase_length > SLOW_START and run.plan.settings.air == "realistic":
            facts["note"] = "control channels set this pace, unless the air is ideal (--air)"
        return facts
    if run.phase is Phase.CALLING and (steps := _whole_steps(run)):
        facts["rate"] = f"{steps[-1].counts['offered'] / calls.step:,.1f} calls a second"
    totals = [f"{counts[key]:,} {key}" for key in ("offered", "granted", "queued", "denied", "unanswered")]
    facts["calls"] = ", ".join([*totals, f"{len(calls.open):,} waiting"])
    grant, late = calls.timings["grant"], calls.timings["late"].percentile(99) or 0
    facts["grant"] = ", ".join(f"p{rank} {time_text(grant.percentile(rank))}" for rank in (50, 99))
    if calls.missed or late > LATE:
        facts["generator"] = f"{calls.missed.total():,} starts missed, p99 {time_text(late)} late"
    return facts


def _line(run: Run) -> str:
    return "; ".join([_heading(run), *(f"{name}: {text}" for name, text in _facts(run).items())])


def _panel(run: Run) -> RenderableType:
    grid = Table.grid(padding=(0, 2))
    for name, text in _facts(run).items():
        grid.add_row(Text(name, "yellow" if name == "generator" else "dim"), text)
    if steps := _whole_steps(run)[-WIDTH:]:
        for key in ("offered", "queued"):
            grid.add_row(Text(key, "dim"), Text(_spark([part.counts[key] for part in steps]), "cyan"))
    bar = ProgressBar(run.phase_length or 1, run.now - run.phase_began, width=WIDTH)
    return Group(Text(f"{run.plan.system.name}: {_heading(run)}", "bold"), bar, Text(), grid)


@contextmanager
def progress_view() -> Iterator[Callable[[Run], None]]:
    """It goes to standard error, which leaves standard output to the results."""
    console = Console(stderr=True)
    period = REDRAW_PERIOD if console.is_terminal else LINE_PERIOD
    shown_at = time.monotonic()

    def show(run: Run) -> None:
        nonlocal shown_at
        if time.monotonic() - shown_at >= period:
            shown_at = time.monotonic()
            if console.is_terminal:
                live.update(_panel(run), refresh=True)
            else:
                console.out(_line(run), highlight=False)

    live = Live(console=console, auto_refresh=False, transient=True, redirect_stdout=False)
    if console.is_terminal:
        live.start()
    try:
        yield show
    finally:
        live.stop()
