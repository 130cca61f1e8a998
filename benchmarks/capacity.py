"""150 sites of 28 channels, 100,000 radios and 1,000 one-second calls a second, all on this machine."""

import sys
from collections.abc import Iterator

import uvloop

from benchmarks._figures import Figure, Options, run
from benchmarks._systems import grid, layout
from trunking.fleetmap.plan import Plan
from zonelab.load.channels import Grade
from zonelab.load.results import Results, results_of
from zonelab.load.run import Run
from zonelab.load.target import own_system
from zonelab.load.workload import TalkTimes, Workload
from zonelab.reports.units import percent, time_text

TARGET = 0.05
LIGHT = 0.05  # the baseline's share of the load
TALKGROUPS_A_SITE = 40


async def offer(plan: Plan, options: Options, radios: int, rate: float, duration: float) -> Results:
    workload = Workload(radios, rate, duration, talk_time=1, talk_times=TalkTimes.FIXED)
    with layout(options) as processes:
        async with own_system(plan, processes) as target:
            await (played := Run(target, workload)).play()
    return results_of(played, Grade())


def measure(options: Options) -> Iterator[Figure]:
    sites, radios, rate, duration = (30, 20_000, 200, 8) if options.quick else (150, 100_000, 1000, 60)
    plan = grid(sites, 28, TALKGROUPS_A_SITE)
    light = uvloop.run(offer(plan, options, int(radios * LIGHT), rate * LIGHT, duration / 6))
    full = uvloop.run(offer(plan, options, radios, rate, duration))
    for warning in full["warnings"]:
        print(f"capacity: {warning}", file=sys.stderr)
    grant, offered = full["latency"]["grant"], full["calls_offered"]
    counts = ", ".join(
        f"{full[f'calls_{key}']:,} {key.replace('_', ' ')}"
        for key in ("granted", "queued", "denied", "no_service", "missed")
    )
    # A call that was never made, or made by a radio with no service, got no answer either.
    unanswered = offered + full["calls_missed"] - full["calls_granted"] - full["calls_denied"]
    yield Figure(
        f"{sites} sites, {radios:,} radios, {rate:,} calls a second for {duration} s"
        f"{', records on' * options.records}: unanswered",
        f"{unanswered:,} of {offered + full['calls_missed']:,} ({counts})",
        "",
        "none",
        not unanswered and full["radios_in_service"] == radios and not full["generator"]["events_lost"],
    )
    yield Figure(
        "The same: p99 key-up to grant, not queued",
        f"{time_text(grant['p99'])} (p50 {time_text(grant['p50'])}, max {time_text(grant['max'])})",
        f"{time_text(light['latency']['grant']['p99'])} at {LIGHT:.0%} of the load",
        f"under {time_text(TARGET)}",
        grant["count"] > 0 and grant["p99"] < TARGET,
    )
    use = [
        f"{each['role']} {percent(each['cpu'])}, {each['memory_bytes'] / 1e6:.0f} MB"
        for each in full["processes"]
    ]
    yield Figure("The same: share of a core, and memory", "; ".join(use))


if __name__ == "__main__":
    run(measure)
