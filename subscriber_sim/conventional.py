"""Conventional channels. They pass through no site, so they join only the radios of one process."""

from __future__ import annotations

from typing import TYPE_CHECKING

from protocol.air import Phase
from subscriber_sim.hearing import Transmission
from subscriber_sim.radio import Radio
from trunking.fleetmap import model

if TYPE_CHECKING:
    from subscriber_sim.fleet import Fleet


class ConventionalChannel:
    def __init__(self, fleet: Fleet, entry: model.Conventional) -> None:
        self.fleet = fleet
        self.name = entry.name
        self.radios: dict[Radio, None] = {}
        self.repeater = repeater = entry.repeater
        self.repeater_on = bool(repeater and repeater.on)
        self._talkers: dict[Radio, Transmission] = {}
        if repeater:
            near = None if repeater.near is None else fleet.plan.site(repeater.near)
            self._mast = fleet.places.at(repeater.position or (near.position if near else None), near)

    def carry(self, talker: Radio, phase: Phase) -> None:
        if phase is Phase.START:
            self._talkers[talker] = Transmission(talker.id, 0, 0)
        elif phase is Phase.END:
            del self._talkers[talker]
        self.retune()

    def retune(self) -> None:
        for radio in self.radios:
            if radio.watched:
                self.fleet.hearing.retune(radio)

    def heard_by(self, radio: Radio) -> Transmission | None:
        """Whoever keyed first, of those that reach it."""
        return next((heard for talker, heard in self._talkers.items() if self._reaches(talker, radio)), None)

    def _reaches(self, talker: Radio, radio: Radio) -> bool:
        if self.repeater is None:
            return talker.spot.km_to(radio.spot) <= self.fleet.plan.settings.talk_around_km
        farthest = max(self._mast.km_to(talker.spot), self._mast.km_to(radio.spot))
        return self.repeater_on and farthest <= self.repeater.range_km
