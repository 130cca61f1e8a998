"""Where sites can be heard. Signal falls with the logarithm of distance, and ends at a site's range."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import Generic, TypeVar

Position = tuple[float, float]
T = TypeVar("T")

EARTH_RADIUS_KM = 6371.0
KM_PER_DEGREE = math.radians(EARTH_RADIUS_KM)
EDGE_DBM = -110.0
STRONGEST_DBM = -50.0
DB_PER_DECADE = 35.0


def _point(position: Position) -> tuple[float, float, float]:
    """In space, so that neither the poles nor the date line is a special case."""
    latitude, longitude = math.radians(position[0]), math.radians(position[1])
    across = EARTH_RADIUS_KM * math.cos(latitude)
    return across * math.cos(longitude), across * math.sin(longitude), EARTH_RADIUS_KM * math.sin(latitude)


def _arc(chord: float) -> float:
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, chord / (2 * EARTH_RADIUS_KM)))


def distance_km(a: Position, b: Position) -> float:
    return _arc(math.dist(_point(a), _point(b)))


def displaced(position: Position, km: float, bearing: float) -> Position:
    """The place a short way off, at a bearing in radians from north."""
    east = km * math.sin(bearing) / max(0.01, math.cos(math.radians(position[0])))
    latitude = max(-90.0, min(90.0, position[0] + km * math.cos(bearing) / KM_PER_DEGREE))
    return latitude, (position[1] + east / KM_PER_DEGREE + 180) % 360 - 180


def signal_dbm(km: float, range_km: float) -> float:
    return min(STRONGEST_DBM, EDGE_DBM - DB_PER_DECADE * math.log10(max(km, 0.001) / range_km))


class Grid(Generic[T]):
    """Finds the things within `reach_km` of a place, without looking at them all."""

    def __init__(self, placed: Iterable[tuple[Position, T]], reach_km: float) -> None:
        self._reach = reach_km
        self._cubes: dict[tuple[int, ...], list[tuple[tuple[float, float, float], T]]] = defaultdict(list)
        for position, item in placed:
            point = _point(position)
            cube = self._cube(point)
            for around in product(*((axis - 1, axis, axis + 1) for axis in cube)):
                self._cubes[around].append((point, item))

    def _cube(self, point: tuple[float, float, float]) -> tuple[int, ...]:
        x, y, z = point
        return int(x // self._reach), int(y // self._reach), int(z // self._reach)

    def near(self, position: Position, within_km: float = math.inf) -> Iterator[tuple[float, T]]:
        """Each thing in reach, after its distance."""
        here, reach = _point(position), min(self._reach, within_km)
        for point, item in self._cubes.get(self._cube(here), ()):
            if (chord := math.dist(here, point)) <= reach:
                yield _arc(chord), item
