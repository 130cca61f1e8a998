"""Made-up sites for a whole state: where they stand, what they are called and which channels they get."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from random import Random
from typing import NamedTuple

from trunking.coverage import Grid, Position, displaced, distance_km
from trunking.fleetmap.model import Channel, Site
from trunking.presets._counties import County

# As shares of the distance between towers. The range leaves no gap, and seldom meets the second ring's.
_RANGE = 0.77
_SCATTER = 0.14
_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


class Outline(NamedTuple):
    """A state whose borders are straight, in degrees. Only the eastern one may slant."""

    south: float
    north: float
    west: float
    south_east: float
    north_east: float

    def honeycomb(self, rows: int, columns: int) -> Iterator[Position]:
        for row in range(rows):
            up = (row + 0.4) / (rows - 0.2)
            east = self.south_east + up * (self.north_east - self.south_east)
            for column in range(columns):
                across = (column + 0.15 + row % 2 / 2) / (columns - 0.2)
                yield self.south + up * (self.north - self.south), self.west + across * (east - self.west)


class Tower(NamedTuple):
    name: str
    county: str
    position: Position
    range_km: float


class Spectrum(NamedTuple):
    """Blocks of spectrum, each shared by several interleaved groups of channels. Figures are in hertz."""

    first: int
    raster: int
    blocks: int
    interleave: int
    slots: int

    def channels(self, group: int, wanted: int) -> list[Channel]:
        """Spread over the block, as a combiner needs, but at most 300 kHz apart."""
        lane, block = divmod(group, self.blocks)
        if lane >= self.interleave or wanted > self.slots:
            raise ValueError(f"there is no room for {wanted} channels in group {group}")
        pitch = self.raster * self.interleave
        lowest = self.first + block * self.slots * pitch + lane * self.raster
        apart = pitch * min(self.slots // wanted, 300_000 // pitch)
        return [Channel(downlink=(lowest + n * apart) / 1e6) for n in range(wanted)]


VHF = Spectrum(151_010_000, 15_000, blocks=3, interleave=6, slots=16)
BAND_800 = Spectrum(851_012_500, 12_500, blocks=5, interleave=4, slots=40)


def spread(outline: Outline, rows: int, columns: int, counties: Sequence[County]) -> list[Tower]:
    """Towers that cover a state, county by county. Every county gets one, and larger ones get more."""
    regular = list(outline.honeycomb(rows, columns))
    apart = distance_km(regular[0], regular[columns])
    chance = Random(0)
    free = [_scattered(position, _SCATTER * apart, chance) for position in regular]
    places: dict[County, list[Position]] = {}
    for county in sorted(counties, key=lambda county: county.area_km2):
        places[county] = [min(free, key=lambda position: distance_km(position, county.centre))]
        free.remove(places[county][0])
    for position in free:
        places[min(counties, key=lambda county: _remoteness(position, county))].append(position)
    return [
        Tower(name, county.name, position, round(_RANGE * apart))
        for county in counties
        for name, position in zip(_names(county, places[county]), places[county], strict=True)
    ]


def _scattered(position: Position, km: float, chance: Random) -> Position:
    latitude, longitude = displaced(position, km * chance.random(), math.tau * chance.random())
    return round(latitude, 3), round(longitude, 3)


def _remoteness(position: Position, county: County) -> float:
    """Kilometres beyond the county's edge, were it a circle."""
    return distance_km(position, county.centre) - math.sqrt(county.area_km2 / math.pi)


def _names(county: County, places: list[Position]) -> Iterator[str]:
    """The seat's name for the main tower. The others go by their bearing from it."""
    yield (county.seat or county.name).upper()
    (latitude, longitude), used = places[0], Counter[str]()
    for place in places[1:]:
        east = (place[1] - longitude) * math.cos(math.radians(latitude))
        point = _COMPASS[round(math.atan2(east, place[0] - latitude) / math.tau * 8) % 8]
        used[point] += 1
        yield f"{county.name.upper()}-{point}{used[point] if used[point] > 1 else ''}"


def _channel_groups(towers: Sequence[Tower]) -> dict[Tower, int]:
    """A group is reused only by sites that share no neighbour, so no site announces a frequency twice."""
    grid = Grid(((tower.position, tower) for tower in towers), 2 * max(tower.range_km for tower in towers))
    overlapping = {
        tower: [other for km, other in grid.near(tower.position) if km < tower.range_km + other.range_km]
        for tower in towers
    }
    groups: dict[Tower, int] = {}
    for tower in towers:
        taken = {groups.get(second) for first in overlapping[tower] for second in overlapping[first]}
        groups[tower] = next(group for group in count() if group not in taken)
    return groups


def equip(
    towers: Sequence[Tower],
    spectrum: Spectrum,
    cities: Mapping[str, int],
    *,
    least: int = 4,
    simulcast: bool = False,
) -> list[Site]:
    """`cities` gives the voice channels of the busy sites, which may be simulcast cells.

    A county's calls are carried at all its sites, so elsewhere the count grows from `least` with the county.
    """
    demand = Counter(tower.county for tower in towers)
    demand.update(tower.county for tower in towers if tower.name in cities)
    sites = []
    for number, (tower, group) in enumerate(_channel_groups(towers).items(), start=1):
        wanted = cities.get(tower.name, least + (demand[tower.county] + 1) // 2)
        control, *voice = spectrum.channels(group, 1 + wanted)
        sites.append(
            Site(
                name=tower.name,
                id=number,
                county=tower.county,
                position=tower.position,
                range_km=tower.range_km,
                control=[control, voice[-1]],
                voice=voice,
                high_traffic=tower.name in cities,
                simulcast=simulcast and tower.name in cities,
            )
        )
    return sites
