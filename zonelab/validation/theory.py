"""One site under Poisson traffic, measured at its radios and set beside the textbook formulas."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import exp
from typing import Any

from protocol.air import SLOT_TIME
from subscriber_sim.radio import State
from trunking.errors import CannotRun
from trunking.events.base import Event
from trunking.events.radios import PttResult
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.core import Boot
from zonelab.erlang import erlang_c, mean_wait
from zonelab.systems.virtual import Simulation
from zonelab.validation.estimate import BATCHES, Comparison

TALK_TIME = 1.0  # the formulas scale with it, and short calls cost the least to run
RADIOS = 300  # each on its own talkgroup, and far more than are ever busy at once
WARM_UP = 50 * TALK_TIME
ERLANG_CASES = ((3, 1.2), (3, 2.4), (5, 2.5), (5, 4.0), (10, 6.0), (10, 8.0))  # channels and erlangs
PRIORITY_CASE, PRIORITIES = (5, 4.0), (3, 6, 9)
ALOHA_LOADS = (0.25, 0.5, 1.0, 1.5, 2.0)  # requests a slot


def one_site(channels: int, seed: int, priorities: Sequence[int] = (10,), **settings: Any) -> Simulation:
    """With every radio in service. Radios take the priorities in turn."""
    numbers = range(1, RADIOS + 1)
    voice = [851.0375 + 0.025 * index for index in range(channels)]
    fleetmap = {
        "settings": {"air": "ideal", "hang_time": 0, "queue_timeout": "1d", "poll_after": "60d", **settings},
        "sites": [{"name": "SITE", "id": 1, "control": [851.0125], "voice": voice}],
        "talkgroups": [
            {"name": f"T{n}", "id": n, "priority": priorities[n % len(priorities)]} for n in numbers
        ],
        "radios": [{"id": n, "talkgroup": n, "near": "SITE"} for n in numbers],
    }
    system = Simulation(Plan(Fleetmap.model_validate(fleetmap)), Boot(seed))
    system.do("watch", on=False)
    system.run_until(3600, lambda: system.fleet.census[State.IN_SERVICE] == RADIOS)
    return system


def offer(system: Simulation, erlangs: float, calls: int) -> list[PttResult]:
    """The result of each call offered after a warm-up, in order of arrival."""
    results: list[PttResult] = []

    def keep(events: list[Event]) -> None:
        results.extend(event for event in events if type(event) is PttResult)

    def arrival(result: PttResult) -> float:
        return result.t - result.latency - (result.wait or 0)

    system.listeners.append(keep)
    rate, start = erlangs / TALK_TIME, system.now + WARM_UP
    end = start + calls / rate
    system.do("traffic", calls_per_hour=3600 * rate, talk_time=TALK_TIME)
    system.run_until(end + WARM_UP)  # the last ones wait among later arrivals, as the rest did
    if lost := sum(result.outcome != "granted" for result in results):
        raise CannotRun(f"{lost} calls were not granted, so there are no waits to compare")
    return sorted((result for result in results if start <= arrival(result) < end), key=arrival)


def against_erlang_c(channels: int, erlangs: float, results: list[PttResult]) -> Iterator[Comparison]:
    case = f"{channels} channels, {erlangs:g} erlangs"
    queued, waits = [each.wait is not None for each in results], [each.wait or 0 for each in results]
    yield Comparison.of(case, "share queued", erlang_c(channels, erlangs), queued)
    yield Comparison.of(case, "mean wait (s)", mean_wait(channels, erlangs, TALK_TIME), waits)


def priority_waits(channels: int, loads: Sequence[float], holding_time: float) -> list[float]:
    """Cobham's mean wait for each class of a non-pre-emptive M/M/c queue. `loads` go best first."""
    first_free = erlang_c(channels, sum(loads)) * holding_time / channels
    shares = [0.0, *(load / channels for load in accumulate(loads))]
    return [first_free / ((1 - shares[k]) * (1 - shares[k + 1])) for k in range(len(loads))]


def against_cobham(system: Simulation, results: list[PttResult]) -> Iterator[Comparison]:
    channels, erlangs = PRIORITY_CASE
    theory = priority_waits(channels, [erlangs / len(PRIORITIES)] * len(PRIORITIES), TALK_TIME)
    for priority, expected in zip(PRIORITIES, theory, strict=True):
        waits = [
            each.wait or 0 for each in results if system.plan.talkgroups[each.talkgroup].priority == priority
        ]
        case = f"{channels} channels, {erlangs:g} erlangs, priority {priority}"
        yield Comparison.of(case, "mean wait (s)", expected, waits)


def against_aloha(slots: int, seed: int) -> Iterator[Comparison]:
    """Radios do not retry, so the requests on the air are the Poisson stream itself."""
    system = one_site(20, seed, air="realistic", retries=0)
    heard, batch = system.sites["SITE"].counters, slots // BATCHES
    for load in ALOHA_LOADS:
        system.do("traffic", calls_per_hour=3600 * load / SLOT_TIME, talk_time=0.1, talk_times="fixed")
        system.run(1)
        throughputs = []
        for _ in range(BATCHES):
            before = heard["inbound_blocks"]
            system.run(batch * SLOT_TIME)
            throughputs.append((heard["inbound_blocks"] - before) / batch)
        yield Comparison.of(f"{load:g} requests a slot", "heard a slot", load * exp(-load), throughputs)


def comparisons(calls: int, seed: int) -> Iterator[Comparison]:
    """About `calls` calls for each case. No two cases, of any seed, share their random numbers."""
    seeds = iter(range(10 * seed, 10 * seed + 10))
    for channels, erlangs in ERLANG_CASES:
        yield from against_erlang_c(channels, erlangs, offer(one_site(channels, next(seeds)), erlangs, calls))
    system = one_site(PRIORITY_CASE[0], next(seeds), PRIORITIES)
    yield from against_cobham(system, offer(system, PRIORITY_CASE[1], calls))
    yield from against_aloha(calls // 2, next(seeds))
