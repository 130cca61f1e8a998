"""Three times the calls that a system can serve, and then its usual load.

A system runs out of channels or of CPU, so both are tried: the first in virtual time, where it can go on
until the queue stops growing, and the second on real processes. Radios cost more CPU than the controller, and
could never swamp it from the same machine, so it is held to 3% of a core.
"""

import asyncio
import gc
import signal
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import uvloop

from benchmarks._figures import Figure, Options, run
from benchmarks._systems import grid, layout, resident_bytes
from trunking.actions import parse_action
from trunking.events.base import Event
from trunking.events.calls import EmergencyAlarm
from trunking.events.radios import CallMissed, PttResult
from trunking.events.sites import LinkState, SiteMode
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from trunking.schema import HOUR
from zonelab.reports.units import time_text
from zonelab.systems.base import System
from zonelab.systems.children import Child
from zonelab.systems.local import launch
from zonelab.systems.virtual import VirtualSystem

OVERLOAD = 3
USUAL = 0.3
EMERGENCIES = 8
SITES = 20
PROBE_RATE = 1000
MOST_GROWTH = 1.1
PERIOD, SHARE_OF_A_CORE = 0.05, 0.03


def system_of(sites: int, channels: int, talkgroups: int) -> Plan:
    """The radios that will have the emergencies are listed, and have talkgroups that no other uses."""
    fleetmap = grid(sites, channels, talkgroups, hang_time=0).fleetmap.model_dump(exclude_unset=True)
    for number in range(1, EMERGENCIES + 1):
        fleetmap["talkgroups"][number - 1]["traffic"] = 0
        fleetmap["radios"].append({"id": number, "talkgroup": number, "near": f"S{number % sites}"})
    return Plan(Fleetmap.model_validate(fleetmap))


class Trial:
    """It keeps tallies and no events, whose memory would hide the system's."""

    def __init__(self, system: System, talk_time: float) -> None:
        self.system, self.talk_time = system, talk_time
        self.granted: Counter[int] = Counter()  # in each second
        self.last_trouble = 0.0
        self.links_lost = self.missed = 0
        self.pressed: dict[int, float] = {}
        self.alarms: dict[int, float] = {}
        self.emergency_grants: dict[int, float] = {}
        system.listeners.append(self._add)

    def _add(self, events: list[Event]) -> None:
        for event in events:
            if type(event) is PttResult:
                self.granted[int(event.t)] += event.outcome == "granted"
                if event.outcome != "granted" or event.latency + (event.wait or 0) > 1 + self.talk_time:
                    self.last_trouble = event.t
                if event.radio in self.pressed and event.outcome == "granted":
                    self.emergency_grants[event.radio] = event.t - self.pressed[event.radio]
            elif type(event) is EmergencyAlarm:
                self.alarms.setdefault(event.radio, event.t - self.pressed[event.radio])
            elif type(event) is CallMissed:
                self.missed += event.count
            elif type(event) is LinkState:
                self.links_lost += not event.up
            elif type(event) is SiteMode and self.granted:
                self.links_lost += event.mode != "wide_area"

    async def do(self, do: str, **keys: Any) -> Any:
        return await self.system.act(parse_action({"do": do, **keys}, self.system.plan.names))

    async def wait(self, seconds: float) -> None:
        await self.system.run_until(self.system.now + seconds)

    async def switch_on(self, radios: int) -> None:
        await self.do("watch", on=False)
        await self.do("add_radios", count=radios, over=radios / 500)
        for _ in range(120):
            if (await self.do("count_radios"))["states"]["in_service"] >= 0.99 * radios:
                return
            await self.wait(1)
        raise RuntimeError("the radios did not come into service")

    async def offer(self, rate: float, **keys: Any) -> None:
        await self.do(
            "traffic", calls_per_hour=rate * HOUR, talk_time=self.talk_time, talk_times="fixed", **keys
        )

    async def recover(self, rate: float, calm: float, longest: float) -> float | None:
        """The time to the last call that was refused or slow, once there has been none for `calm`."""
        start = self.system.now
        await self.offer(rate)
        while self.system.now - max(start, self.last_trouble) < calm:
            if self.system.now - start > longest:
                return None
            await self.wait(calm / 4)
        served = sum(self.granted[int(self.system.now - ago)] for ago in range(int(calm)))
        return max(0.0, self.last_trouble - start) if served > rate * calm / 2 else None

    async def overload(self, what: str, capacity: float, seconds: float, memory: Callable[[], int]) -> Figure:
        start = self.system.now
        await self.offer(capacity * OVERLOAD)
        await self.wait(seconds / 2)
        halfway = memory()
        for radio in range(1, EMERGENCIES + 1):
            self.pressed[radio] = self.system.now
            await self.do("emergency", radio=radio)
            await self.do("ptt", radio=radio, duration=self.talk_time)
            await self.wait(seconds / 2 / EMERGENCIES)
        growth = memory() / halfway
        served = sum(self.granted[int(start) + second] for second in range(1, int(seconds) + 1)) / int(
            seconds
        )
        recovery = await self.recover(capacity * USUAL, calm=seconds / 5, longest=6 * seconds)
        through = min(len(self.alarms), len(self.emergency_grants))
        slowest = max(self.emergency_grants.values(), default=None)
        return Figure(
            f"{OVERLOAD} times what {what} can serve, for {seconds:,g} s",
            f"served {served:,.1f} calls a second, {self.missed:,} starts missed; "
            f"memory {growth - 1:+.1%} in the second half; "
            f"{through} of {EMERGENCIES} emergencies granted, within {time_text(slowest)}; "
            f"{self.links_lost} links lost; "
            + ("no recovery" if recovery is None else f"recovered in {time_text(recovery)}"),
            f"at most {capacity:,.1f} calls a second",
            f"under {MOST_GROWTH - 1:.0%} growth, every emergency, no link lost, recovers",
            growth < MOST_GROWTH and through == EMERGENCIES and not self.links_lost and recovery is not None,
        )


def live_objects() -> int:
    gc.collect()
    return sys.getallocatedblocks()


async def too_few_channels() -> Figure:
    """The queue stops growing when callers give up, after 300 s."""
    channels, talk_time = 10, 5
    trial = Trial(VirtualSystem(system_of(1, channels, 4000)), talk_time)
    await trial.switch_on(6000)
    return await trial.overload("the channels", channels / talk_time, 1200, live_objects)


async def slow_down(child: Child) -> None:
    """By the CPU that it has had, since on a busy machine a moment's leave to run may give it none."""
    assert child.process is not None
    account = Path(f"/proc/{child.process.pid}/schedstat")

    def used() -> float:
        return int(account.read_text().split()[0]) / 1e9

    allowed = used()
    try:
        while True:
            child.process.send_signal(signal.SIGSTOP)
            await asyncio.sleep(PERIOD)
            allowed = min(allowed, used()) + PERIOD * SHARE_OF_A_CORE
            give_up = time.monotonic() + PERIOD
            while used() < allowed and time.monotonic() < give_up:
                child.process.send_signal(signal.SIGCONT)
                await asyncio.sleep(0.001)
    finally:
        with suppress(ProcessLookupError):
            child.process.send_signal(signal.SIGCONT)


async def too_little_cpu(options: Options) -> Figure:
    with layout(options) as usual:
        async with launch(system_of(SITES, 28, 250), replace(usual, only=())) as lab:
            trial = Trial(lab, talk_time=0.02)
            await trial.switch_on(5000)
            slowing = asyncio.create_task(slow_down(lab.controller))
            try:
                # What it can serve is the most that it grants in 3 s of a ramp to far beyond that.
                await trial.offer(PROBE_RATE, ramp_from=0, duration=6)
                await trial.wait(6)
                await trial.recover(PROBE_RATE / 50, calm=2, longest=30)
                capacity = max(sum(trial.granted[at + k] for k in range(3)) for at in list(trial.granted)) / 3
                pids = [child.process.pid for child in lab.children if child.process]
                return await trial.overload(
                    "a slowed controller",
                    capacity,
                    10 if options.quick else 20,
                    lambda: sum(map(resident_bytes, pids)),
                )
            finally:
                slowing.cancel()
                await asyncio.wait([slowing])


def measure(options: Options) -> Iterator[Figure]:
    yield asyncio.run(too_few_channels())
    yield uvloop.run(too_little_cpu(options))


if __name__ == "__main__":
    run(measure)
