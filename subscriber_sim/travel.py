"""Moving radios: in a jump, or along a route at a speed."""

from __future__ import annotations

from typing import TYPE_CHECKING

from subscriber_sim.radio import Radio
from trunking.actions.radio import Move
from trunking.coverage import Position, distance_km
from trunking.errors import BadInput
from trunking.node.timers import Timer

if TYPE_CHECKING:
    from subscriber_sim.fleet import Fleet

STEP = 1.0  # seconds between a travelling radio's measurements


class Travel:
    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        self._journeys: dict[Radio, Timer] = {}

    def move(self, radio: Radio, action: Move) -> None:
        fleet = self.fleet
        route = [self._position(point) for point in action.route]
        if radio in self._journeys:
            self._journeys.pop(radio).cancel()
        if route:
            self._step(radio, radio.spot.position or route[0], route, action.speed_kmh * STEP / 3600, 0.0)
            return
        near = None if action.near is None else fleet.plan.site(action.near)
        fleet.places.move(radio, fleet.places.foot_of(near) if near else fleet.places.at(action.position))
        radio.barred = ()
        fleet.service.settle(radio, fresh=True)

    def _position(self, point: Position | int | str) -> Position:
        if isinstance(point, tuple):
            return point
        site = self.fleet.plan.site(point)
        if site.position is None:
            raise BadInput(f"{site.name} has no position, so no route can go there; use `near`")
        return site.position

    def _step(self, radio: Radio, here: Position, route: list[Position], stride: float, km: float) -> None:
        while route and (leg := distance_km(here, route[0])) <= km:
            here, route, km = route[0], route[1:], km - leg
        if route:
            share, east = km / distance_km(here, route[0]), (route[0][1] - here[1] + 180) % 360 - 180
            here = here[0] + (route[0][0] - here[0]) * share, (here[1] + east * share + 180) % 360 - 180
            self._journeys[radio] = self.fleet.after(STEP, self._step, radio, here, route, stride, stride)
        else:
            self._journeys.pop(radio, None)
        self.fleet.places.move(radio, self.fleet.places.at(here, fading=bool(route)))
        self.fleet.service.settle(radio)
