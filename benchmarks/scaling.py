"""CPU and memory at one size and at ten times it, in virtual time."""

import time
from collections import Counter
from collections.abc import Callable, Iterator

from benchmarks._figures import Figure, Options, run
from benchmarks._systems import grid, in_new_process, resident_bytes
from sitesim.ports import KEPT_FOR
from subscriber_sim.radio import State
from trunking.events.radios import PttResult
from trunking.fleetmap.plan import Plan
from trunking.node.collector import tune_collector
from trunking.schema import HOUR
from zonelab.systems.virtual import Simulation

TARGET = 12
SCALE = 10

Case = Callable[[float], Iterator[None]]  # it yields where its memory is highest


def in_service(plan: Plan, radios: int) -> Simulation:
    simulation = Simulation(plan)
    simulation.do("watch", on=False)
    simulation.run(KEPT_FOR + 2)  # until the sites have let go of their first datagrams
    simulation.do("add_radios", count=radios, over=2)
    simulation.run(3)
    assert simulation.fleet.census[State.IN_SERVICE] == radios
    return simulation


def offer(simulation: Simulation, rate: float, seconds: float, talk_time: float = 1) -> None:
    talk = {"talk_time": talk_time, "talk_times": "fixed"}
    simulation.do("traffic", calls_per_hour=rate * HOUR, duration=seconds, **talk)
    simulation.run(seconds)


def busy(size: float) -> Iterator[None]:
    simulation = in_service(grid(10, 28, 20), int(1500 * size))
    offer(simulation, 6 * size, 20)
    yield


def wide(size: float) -> Iterator[None]:
    simulation = in_service(grid(int(30 * size), 8, 5), int(600 * size))
    offer(simulation, 3 * size, 20)
    yield


def deep(size: float) -> Iterator[None]:
    """A burst of calls, each on its own talkgroup, queues for four channels and is served."""
    calls, outcomes = int(300 * size), Counter[str]()
    simulation = in_service(grid(1, 4, 3 * calls, hang_time=0), 2 * calls)
    simulation.listeners.append(
        lambda events: outcomes.update(e.outcome for e in events if type(e) is PttResult)
    )
    offer(simulation, 2 * calls, 0.5, talk_time=0.1)
    assert simulation.controller.state()["queued"] > 0.7 * calls
    yield
    simulation.run(calls / 30)
    assert outcomes["granted"] > 0.8 * calls and not simulation.controller.state()["queued"]


def cost(case: Case, size: float) -> tuple[float, int]:
    """Beyond what the process had already, so that the interpreter's own memory does not flatter a ratio."""
    tune_collector()  # as the commands do
    before, start = resident_bytes(), time.process_time()
    memory = max(resident_bytes() for _ in case(size))
    return time.process_time() - start, memory - before


def measure(options: Options) -> Iterator[Figure]:
    cases = {
        "radios and calls (15,000 radios, 60 calls a second)": busy,
        "sites, each as busy (300)": wide,
        "queue depth (3,000 calls)": deep,
    }
    list(wide(0.1))  # imports and compiles what is otherwise left until its first use
    for name, case in cases.items():
        # In turns, so that a busy spell slows both sizes alike.
        rounds = [
            (*in_new_process(cost, case, 1), *in_new_process(cost, case, SCALE))
            for _ in range(1 if options.quick else 3)
        ]
        cpu, memory, more_cpu, more_memory = map(min, zip(*rounds, strict=True))
        yield Figure(
            f"Ten times the {name}",
            f"CPU {more_cpu / cpu:.1f} times, memory {more_memory / memory:.1f} times",
            f"{cpu:.2f} s, {memory / 1e6:.1f} MB",
            f"at most {TARGET} times",
            max(more_cpu / cpu, more_memory / memory) <= TARGET,
        )


if __name__ == "__main__":
    run(measure)
