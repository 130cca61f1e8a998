"""A day of virtual time with traffic and faults. Memory should be flat."""

import gc
import sys
from collections import Counter
from collections.abc import Iterator
from random import Random

from benchmarks._figures import Figure, Options, run
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from trunking.schema import HOUR
from zonelab.systems.virtual import Simulation

FAULT_PERIOD = 300.0
MOST_GROWTH = 0.02


def break_and_repair(simulation: Simulation, rng: Random) -> None:
    site = rng.choice(simulation.plan.sites)
    here, channel = {"site": site.name}, {"site": site.name, "frequency": rng.choice(site.channels).megahertz}
    fault, repair, keys, more = rng.choice(
        [
            ("cut_link", "restore_link", here, {}),
            ("failsoft", "restore_site", here, {}),
            ("fail_site", "restore_site", here, {}),
            ("fail_channel", "restore_channel", channel, {}),
            ("fail_controller", "restore_controller", {}, {}),
            ("impair", "impair", here, {"loss": 0.2, "jitter": 0.1, "repeat": 0.1}),
        ]
    )
    traveller = rng.choice(simulation.plan.fleetmap.radios).id
    simulation.do("move", radio=traveller, route=[site.name], speed_kmh=600)
    simulation.do(fault, **keys, **more)
    simulation.run(FAULT_PERIOD / 5)
    simulation.do(repair, **keys)
    simulation.run(FAULT_PERIOD * 4 / 5)


def measure(options: Options) -> Iterator[Figure]:
    hours, rng = 4 if options.quick else 24, Random(0)
    simulation = Simulation(Plan(load_fleetmap("classroom")))
    counts: Counter[str] = Counter()
    simulation.listeners.append(lambda events: counts.update(event.event for event in events))
    simulation.do("add_radios", count=100)
    simulation.do("traffic", calls_per_hour=600)
    blocks = []
    for _ in range(hours):
        for _ in range(int(HOUR / FAULT_PERIOD)):
            break_and_repair(simulation, rng)
        gc.collect()
        blocks.append(sys.getallocatedblocks())
    early, faults = hours // 4, int(hours * HOUR / FAULT_PERIOD)
    yield Figure(
        f"Memory after {hours} virtual hours, {counts['call_granted']:,} calls and {faults} faults",
        f"{blocks[-1]:,} blocks, {blocks[-1] / blocks[early - 1] - 1:+.1%}",
        f"{blocks[early - 1]:,} after {early} h",
        f"flat: within {MOST_GROWTH:.0%}",
        blocks[-1] <= blocks[early - 1] * (1 + MOST_GROWTH),
    )


if __name__ == "__main__":
    run(measure)
