"""Making radios: those that the fleetmap lists, and simulated ones spread over the system."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import accumulate, cycle
from math import sqrt, tau
from random import Random
from typing import TYPE_CHECKING

from subscriber_sim.places import Spot
from subscriber_sim.radio import Radio, State
from trunking.actions.radio import PowerOff, Watch
from trunking.actions.traffic import AddRadios, StopRadios
from trunking.calls.directory import UNLISTED
from trunking.coverage import displaced
from trunking.errors import BadInput
from trunking.fleetmap import model
from trunking.fleetmap.plan import Plan, Site

if TYPE_CHECKING:
    from subscriber_sim.fleet import Fleet

MOST_WATCHED = 1000
SPOTS_A_SITE = 32
SECONDS_A_RADIO = 0.4  # two inbound blocks, at a load that leaves slotted ALOHA stable
RADIOS_A_SECOND = 2500  # with `air: ideal`, where only the processes set a limit
SWITCH_ON_STEP = 0.01


def shares(count: int, weights: list[int]) -> list[int]:
    """Whole parts of `count`, in proportion."""
    total = sum(weights)
    ends = [(count * reached + total // 2) // total for reached in accumulate(weights)]
    return [end - start for start, end in zip([0, *ends], ends, strict=False)]


def talkgroups_by_site(plan: Plan, sites: list[Site]) -> dict[Site, dict[int, float]]:
    """The talkgroups that simulated radios use at each site, with their weights."""
    usable = [
        group for group in plan.fleetmap.talkgroups if group.enabled and group.traffic and not group.members
    ]
    if not usable:
        raise BadInput("simulated radios need a talkgroup that is enabled and has some `traffic`")
    local: dict[Site, dict[int, float]] = {site: {} for site in plan.sites}
    homeless = []
    for group in usable:
        home = plan.in_counties(group.home) or plan.core_sites(group.access)
        if home is None:
            homeless.append(group)
        for site in home or ():
            local[site][group.id] = group.traffic / len(home or ())
    # Most statewide talkgroups are used in one place, so those that say nothing are dealt out.
    turns = [site for turn in range(64) for site in plan.sites if turn < max(1, len(site.voice))]
    for group, site in zip(homeless, cycle(turns)):
        local[site][group.id] = group.traffic
    spare = cycle(homeless or usable)
    for site in sites:
        if not local[site]:
            allowed = (group for group in usable if site in (plan.allowed_sites(group) or ()))
            local[site][(next(spare) if homeless else next(allowed, None) or next(spare)).id] = 1
    return local


class Population:
    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        self.listed: list[Radio] = []
        self.simulated: dict[Site, list[Radio]] = {}  # those of this process that have been switched on
        self.everywhere: Counter[Site] = Counter()  # simulated radios, in all the processes
        self.ours: Counter[Site] = Counter()
        self._plan = plan = fleet.plan
        # Its own, so that who is where does not depend on how many back-offs came first.
        self._rng = Random(f"{fleet.boot.seed}:{fleet.name}:population")
        self._entries = [entry for entry in plan.fleetmap.radios if entry.simulated]
        self._size = len(self._entries)
        self._watch_all: bool | None = None
        self._watch_one: dict[int, bool] = {}
        self._next_id = (plan.settings.simulated_ids or (1, 0))[0]
        self._spots: dict[Site, list[Spot]] = {}
        self._arriving: list[list[Radio]] = []  # those yet to be switched on
        fleet.on(AddRadios, self._add)
        fleet.on(StopRadios, self._stop)
        fleet.on(Watch, self._watch)

    def _make(self, number: int, entry: model.Radio, spot: Spot) -> Radio:
        radio = self.fleet.radios[number] = Radio(number, entry, spot)
        self.fleet.census[State.OFF] += 1
        self.fleet.panel.watch(radio, self._should_watch(number))
        self.fleet.places.enter(radio, spot)
        return radio

    # Listed radios.

    def start(self) -> None:
        for entry in self._entries if self.fleet.part == 0 else ():
            radio = self._program(entry)
            # A bare ID, as in an agency's list, has nowhere to be and nothing to say.
            if entry.on and (radio.talkgroup or radio.channel or entry.near is not None or entry.position):
                self.fleet.controls.switch_on(radio)

    def add_one(self, number: int, spot: Spot) -> None:
        self._grow(1)
        self.listed.append(self._make(number, self._plan.radios.get(number, UNLISTED), spot))

    def _program(self, entry: model.Radio) -> Radio:
        plan, places, controls = self._plan, self.fleet.places, self.fleet.controls
        zone = controls.zones[entry.zones[0]] if entry.zones else None
        first = zone.channels[0] if entry.talkgroup is None and zone else entry.talkgroup
        position = 0 if first is None else controls.position(first)
        group = plan.talkgroups.get(position) if isinstance(position, int) else None
        home = (plan.core_sites(group.access) if group else None) or plan.sites
        near = home[0] if entry.near is None else plan.site(entry.near)
        radio = self._make(
            entry.id, entry, places.at(entry.position) if entry.position else places.foot_of(near)
        )
        radio.zone, radio.scan_list = zone, tuple(map(plan.names.talkgroup, entry.scan))
        radio.scanning, radio.site_lock = bool(entry.scan), entry.site_lock or entry.kind == "control_station"
        if radio.site_lock and entry.near is not None:
            radio.locked_to = self.fleet.cell(near)
        controls.tune(radio, position)
        self.listed.append(radio)
        return radio

    # Simulated radios.

    def _add(self, action: AddRadios) -> dict[str, float]:
        plan, fleet = self._plan, self.fleet
        sites = list(dict.fromkeys(map(plan.site, action.sites))) if action.sites else plan.sites
        weights = [len(site.voice) for site in sites]
        counts = shares(action.count, weights if any(weights) else [1] * len(sites))
        local = talkgroups_by_site(plan, sites) if action.count else {}
        numbers = iter(self._take_ids(action.count))
        self._grow(action.count)
        made: list[Radio] = []
        for site, count in zip(sites, counts, strict=True):
            ids = [next(numbers) for _ in range(count)]
            if len(plan.sites) < 4 * fleet.parts:
                ids = ids[(fleet.part - site.index) % fleet.parts :: fleet.parts]
            elif site.index % fleet.parts != fleet.part:
                ids = []
            self.everywhere[site] += count
            self.ours[site] += len(ids)
            if ids:
                made += self._spread(site, ids, local[site])
        over = self._quickest(counts) if action.over is None else action.over
        self._arriving = [*filter(None, self._arriving), made]
        return self._work_through(made, over, self._switch_on)

    def _stop(self, action: StopRadios) -> dict[str, float]:
        self.fleet.traffic.stop()
        for waiting in self._arriving:
            waiting.clear()
        radios = [radio for at_site in self.simulated.values() for radio in at_site]
        # Leaving takes one inbound block, where arriving takes two.
        over = self._quickest([0, *self.everywhere.values()]) / 2 if action.over is None else action.over
        for tally in (self.simulated, self.everywhere, self.ours):
            tally.clear()
        return self._work_through(
            radios, over, lambda radio: self.fleet.act(PowerOff(radio=radio.id), self.fleet.now)
        )

    def _quickest(self, counts: list[int]) -> float:
        realistic = self._plan.settings.air == "realistic"
        return max(sum(counts) / RADIOS_A_SECOND, max(counts) * SECONDS_A_RADIO if realistic else 0)

    def _work_through(
        self, radios: list[Radio], over: float, step: Callable[[Radio], None]
    ) -> dict[str, float]:
        """In random order, and evenly across the time. It empties the list."""
        fleet, total, start = self.fleet, len(radios), self.fleet.now

        def catch_up() -> None:
            done = min(1.0, (fleet.now - start + 1e-6) / over) if over else 1.0
            while radios and total - len(radios) <= done * total:
                step(radios.pop())
            if radios:
                fleet.after(max(SWITCH_ON_STEP, over / total), catch_up)

        self._rng.shuffle(radios)
        catch_up()
        return {"radios": total, "over": over}

    def _take_ids(self, count: int) -> list[int]:
        span, taken = self._plan.settings.simulated_ids, self._plan.names.radios
        free = (
            number for number in range(self._next_id, span[1] + 1 if span else 0) if taken.get(number) is None
        )
        numbers = [number for _, number in zip(range(count), free, strict=False)]
        if len(numbers) < count:
            raise BadInput(f"settings.simulated_ids has room for {len(numbers)} more radios, not {count}")
        self._next_id = numbers[-1] + 1 if numbers else self._next_id
        return numbers

    def _spread(self, site: Site, ids: list[int], weights: dict[int, float]) -> Iterator[Radio]:
        rng, spots = self._rng, self._spots.setdefault(site, [])
        while len(spots) < min(SPOTS_A_SITE, self.ours[site]):
            spots.append(self._spot_near(site))
        talkgroups = rng.choices(list(weights), list(weights.values()), k=len(ids))
        for number, talkgroup, spot in zip(ids, talkgroups, cycle(spots)):
            if number not in self.fleet.radios:
                radio = self._make(number, UNLISTED, spot)
                radio.talkgroup, radio.secure = talkgroup, self._plan.talkgroups[talkgroup].encrypted
                yield radio

    def _spot_near(self, site: Site) -> Spot:
        """Somewhere that this site is the strongest."""
        rng, places, radius = self._rng, self.fleet.places, 0.7 * site.range_km
        while site.position and radius > 0.5:
            spot = places.at(displaced(site.position, radius * sqrt(rng.random()), tau * rng.random()), site)
            if site in spot.signals and spot.signals[site] == max(spot.signals.values()):
                return spot
            radius *= 0.7
        return places.foot_of(site)

    def _switch_on(self, radio: Radio) -> None:
        self.fleet.controls.switch_on(radio)
        if radio.spot.home:
            self.simulated.setdefault(radio.spot.home, []).append(radio)
            self.fleet.traffic.on_new_caller(radio)

    # Who gives `heard`, `tone` and `display` events.

    def _should_watch(self, number: int) -> bool:
        default = self._size <= MOST_WATCHED if self._watch_all is None else self._watch_all
        return self._watch_one.get(number, default)

    def _grow(self, count: int) -> None:
        crossed = self._size <= MOST_WATCHED < self._size + count
        self._size += count
        if crossed:
            self._apply_watch()

    def _watch(self, action: Watch) -> None:
        if action.radio is None:
            self._watch_all = action.on
            self._apply_watch()
        else:
            radio = self.fleet.radio(action.radio)
            self._watch_one[radio.id] = action.on
            self.fleet.panel.watch(radio, action.on)

    def _apply_watch(self) -> None:
        for radio in self.fleet.radios.values():
            self.fleet.panel.watch(radio, self._should_watch(radio.id))
