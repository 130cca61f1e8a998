"""North Dakota's busy hour in virtual time, with realistic air, as `zonelab simulate` runs it."""

import asyncio
import time
from collections.abc import Iterator

import uvloop

from benchmarks._figures import Figure, Options, run
from benchmarks.controller import echo
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.collector import tune_collector
from trunking.schema import HOUR
from zonelab.load.channels import Grade
from zonelab.load.results import results_of
from zonelab.load.run import Run
from zonelab.load.target import VirtualTarget
from zonelab.load.workload import Workload

TARGET = 100
RADIOS, CALLS_AN_HOUR = 20_000, 30_000


async def echo_time() -> float:
    """It shows how quick this machine is, since the target is not a ratio."""
    async with echo() as (loops, process):
        return await loops.cpu_each(process, 2)


def measure(options: Options) -> Iterator[Figure]:
    """All the work counts, from reading the preset to the report's figures, but only the hour's time does."""
    duration, began = HOUR / 12 if options.quick else HOUR, time.process_time()
    plan = Plan(load_fleetmap("north-dakota"))
    assert plan.settings.air == "realistic"
    played = Run(VirtualTarget(plan, seed=0), Workload(RADIOS, CALLS_AN_HOUR / HOUR, duration))
    marks: dict[str, float] = {}
    played.on_tick = lambda run: marks.update({run.phase: time.process_time()})
    tune_collector()  # as the command does
    asyncio.run(played.play())
    results, cpu = results_of(played, Grade()), time.process_time() - began
    calling = marks["calling"] - marks["switching on"]
    yield Figure(
        f"`north-dakota`, {RADIOS:,} radios, {results['calls_offered']:,} calls, realistic air, virtual time",
        f"{cpu:.1f} s, {duration / cpu:.0f} times real time ({duration / calling:.0f} for the calls alone)",
        f"{duration:,.0f} s of real time; uvloop UDP echo, {uvloop.run(echo_time()) * 1e6:.1f} µs",
        f"at least {TARGET} times",
        duration / cpu >= TARGET,
    )


if __name__ == "__main__":
    run(measure)
