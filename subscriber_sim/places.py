"""Where radios are, and which sites they can hear there. Radios in one place share the measurement."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from math import inf
from random import Random
from typing import TYPE_CHECKING

from subscriber_sim.cell import Cell
from subscriber_sim.radio import Radio
from trunking.coverage import EDGE_DBM, STRONGEST_DBM, Position, distance_km, signal_dbm
from trunking.fleetmap.plan import Site

if TYPE_CHECKING:
    from subscriber_sim.fleet import Fleet


@dataclass(eq=False, slots=True)
class Spot:
    position: Position | None
    home: Site | None  # the site that it was put near
    signals: dict[Site, float]  # dBm
    radios: dict[Radio, None] = field(default_factory=dict)
    cells: dict[Cell, float] = field(default_factory=dict)  # `signals`, while it has radios

    def km_to(self, other: Spot) -> float:
        if self.position and other.position:
            return distance_km(self.position, other.position)
        return 0.0 if self.home is other.home else inf


class Places:
    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        self._roaming = fleet.plan.settings.roaming
        # Only a lucky signal carries past a site's range.
        lucky = self._roaming.shadowing_db or self._roaming.fading_db
        self._farthest = inf if lucky else max(site.range_km for site in fleet.plan.sites)
        self._feet: dict[Site, Spot] = {}
        self._occupied: dict[Spot, None] = {}

    def foot_of(self, site: Site) -> Spot:
        if site not in self._feet:
            self._feet[site] = spot = self.at(site.position, site)
            spot.signals[site] = STRONGEST_DBM
        return self._feet[site]

    def at(self, position: Position | None, home: Site | None = None, fading: bool = False) -> Spot:
        signals = {}
        if position:
            near = self.fleet.plan.grid.near(position, self._farthest)
            for km, site in sorted(near, key=lambda found: found[1] is not home):
                dbm = signal_dbm(km, site.range_km) + self._shadow(position, site)
                if fading and self._roaming.fading_db:
                    dbm += self.fleet.rng.gauss(0, self._roaming.fading_db)
                if dbm >= EDGE_DBM:
                    signals[site] = min(dbm, STRONGEST_DBM)
        return Spot(position, home, signals)

    def _shadow(self, position: Position, site: Site) -> float:
        """The same each time, for each square of about a kilometre."""
        if not self._roaming.shadowing_db:
            return 0.0
        square = f"{self.fleet.boot.seed}:{position[0]:.2f}:{position[1]:.2f}:{site.name}"
        return Random(square).gauss(0, self._roaming.shadowing_db)

    def crowds(self) -> list[tuple[float, float, int]]:
        """Each place that has simulated radios, and how many."""
        listed = Counter(radio.spot for radio in self.fleet.population.listed)
        return [
            (round(spot.position[0], 4), round(spot.position[1], 4), len(spot.radios) - listed[spot])
            for spot in self._occupied
            if spot.position and len(spot.radios) > listed[spot]
        ]

    def enter(self, radio: Radio, spot: Spot) -> None:
        if not spot.radios:
            self._occupied[spot] = None
            spot.cells = {self.fleet.cell(site): dbm for site, dbm in spot.signals.items()}
            for cell in spot.cells:
                cell.spots[spot] = None
        spot.radios[radio] = None
        for cell in spot.cells:
            cell.crowd += 1
        radio.spot = spot

    def move(self, radio: Radio, spot: Spot) -> None:
        left = radio.spot
        del left.radios[radio]
        for cell in left.cells:
            cell.crowd -= 1
        if not left.radios:
            del self._occupied[left]
            for cell in left.cells:
                del cell.spots[left]
        self.enter(radio, spot)
