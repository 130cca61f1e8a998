"""Poisson traffic. It is open loop: calls start on schedule, whatever became of earlier ones."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import inf
from random import Random
from typing import TYPE_CHECKING

from protocol.site_link import CallKind
from subscriber_sim.radio import Radio
from subscriber_sim.talking import Talk
from trunking.actions.traffic import Traffic
from trunking.events.radios import CallMissed
from trunking.fleetmap.plan import Site
from trunking.node.timers import NO_TIMER, Timer

if TYPE_CHECKING:
    from subscriber_sim.fleet import Fleet

TOO_LATE = 1.0  # a start that the process could not make within this is reported as missed
TRIES = 24
STRIDE = 0.618033988749895  # the golden ratio's steps spread evenly over any list


@dataclass(eq=False, slots=True)
class Stream:
    action: Traffic
    sites: list[Site] | None
    rng: Random
    due: float
    until: float
    rate: float = 0.0  # this process's share, in calls a second, at its highest
    callers: list[Radio] = field(default_factory=list)
    simulated: bool = False
    timer: Timer = field(default_factory=lambda: NO_TIMER)

    def covers(self, radio: Radio) -> bool:
        return self.sites is None or radio.spot.home in self.sites

    def talk_time(self) -> float:
        mean = self.action.talk_time
        return mean if self.action.talk_times == "fixed" else self.rng.expovariate(1 / mean)

    def is_offered(self) -> bool:
        """A ramp is drawn at its highest rate and thinned, which leaves it Poisson."""
        action = self.action
        if action.ramp_from is None or not action.duration:
            return True
        left = (self.until - self.due) / action.duration
        level = action.calls_per_hour + left * (action.ramp_from - action.calls_per_hour)
        return self.rng.random() * max(action.ramp_from, action.calls_per_hour) < level


class TrafficGenerator:
    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        self.streams: dict[str, Stream] = {}
        self._started = 0
        fleet.on(Traffic, self._start)

    def _start(self, action: Traffic) -> None:
        fleet, population = self.fleet, self.fleet.population
        sites = list(dict.fromkeys(map(fleet.plan.site, action.sites))) if action.sites else None
        if action.name in self.streams:
            self.streams.pop(action.name).timer.cancel()
        self._started += 1
        # A generator of its own, so that the offered calls do not change with what the system does.
        rng = Random(f"{fleet.boot.seed}:{fleet.name}:traffic:{self._started}")
        stream = Stream(
            action, sites, rng, fleet.now, fleet.now + (inf if action.duration is None else action.duration)
        )
        among = sites or fleet.plan.sites
        if everywhere := sum(population.everywhere[site] for site in among):
            share = sum(population.ours[site] for site in among) / everywhere
            stream.simulated = True
            stream.callers = [radio for site in among for radio in population.simulated.get(site, ())]
        else:
            share = fleet.part == 0
            stream.callers = [
                radio for radio in population.listed if radio.talkgroup and stream.covers(radio)
            ]
        stream.rate = share * max(action.calls_per_hour, action.ramp_from or 0) / 3600
        if stream.rate:
            self.streams[action.name] = stream
            stream.due += rng.expovariate(stream.rate)
            self._run(stream)

    def stop(self) -> None:
        while self.streams:
            self.streams.popitem()[1].timer.cancel()

    def on_new_caller(self, radio: Radio) -> None:
        for stream in self.streams.values():
            if stream.covers(radio):
                if not stream.simulated:
                    stream.simulated, stream.callers = True, []
                stream.callers.append(radio)

    def _run(self, stream: Stream) -> None:
        fleet, missed = self.fleet, 0
        while stream.due <= fleet.now + 1e-9 and stream.due < stream.until:
            if stream.is_offered():
                # Drawn even for a start that is missed, so that a seed always gives the same schedule.
                length, draw = stream.talk_time(), stream.rng.random()
                if fleet.now - stream.due > TOO_LATE:
                    missed += 1
                else:
                    self._call(stream, length, draw)
            stream.due += stream.rng.expovariate(stream.rate)
        if missed:
            fleet.emit(CallMissed(fleet.now, "behind", missed))
        if stream.due < stream.until:
            stream.timer = fleet.after(stream.due - fleet.now, self._run, stream)
        else:
            del self.streams[stream.action.name]

    def _call(self, stream: Stream, length: float, draw: float) -> None:
        fleet = self.fleet
        if radio := self._caller(stream, draw):
            fleet.talking.press(
                radio, Talk(CallKind.GROUP, radio.talkgroup, length, min(stream.due, fleet.now))
            )
        else:
            fleet.emit(CallMissed(fleet.now, "no_free_radio"))

    def _caller(self, stream: Stream, draw: float) -> Radio | None:
        """People wait for their talkgroup to be quiet, so the call goes to a neighbour whose talkgroup is."""
        if not stream.callers:
            return None
        radio = stream.callers[int(draw * len(stream.callers))]
        home, in_use = radio.spot.home, self.fleet.talking.groups
        neighbours = self.fleet.population.simulated.get(home) if home and stream.simulated else None
        idle = None
        for attempt in range(2 * TRIES):
            if radio.talk is None and radio.usable:
                if not in_use.get(radio.talkgroup):
                    return radio
                idle = idle or radio
            # Tries step on from the call's own draw, so their number changes no later call.
            among, draw = (
                neighbours if neighbours and attempt < TRIES else stream.callers,
                (draw + STRIDE) % 1,
            )
            radio = among[int(draw * len(among))]
        return idle
