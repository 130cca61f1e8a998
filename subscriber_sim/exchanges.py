"""Requests on the control channel: each is repeated, after a random back-off, until it is answered."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING

from protocol.block import Tsbk
from subscriber_sim.cell import Cell
from subscriber_sim.radio import Radio
from trunking.node.timers import Timer

if TYPE_CHECKING:
    from subscriber_sim.fleet import Fleet

FIRST_BACK_OFF = 0.25
LONGEST_BACK_OFF = 1.0
SERVICE_BACK_OFF = 8.0  # or a second for every three radios in range, if that is more


class Topic(Enum):
    """A radio has at most one request of each topic outstanding."""

    SERVICE = "service"
    CALL = "call"
    ALARM = "alarm"
    ALERT = "alert"
    STATUS = "status"

    __hash__ = object.__hash__  # Enum's own is written in Python


@dataclass(slots=True)
class Exchange:
    cell: Cell
    block: bytes
    give_up: Callable[[Radio], None] | None  # without it, the radio asks for ever
    timer: Timer
    tries: int = 1


class Exchanges:
    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        self._settings = fleet.plan.settings

    def ask(
        self, radio: Radio, topic: Topic, message: Tsbk, give_up: Callable[[Radio], None] | None = None
    ) -> None:
        assert radio.cell is not None
        if radio.exchanges is None:
            radio.exchanges = {}
        elif topic in radio.exchanges:
            radio.exchanges[topic].timer.cancel()
        block = message.encode()
        radio.cell.signal(block)
        wait = self._settings.answer_wait + self.fleet.rng.random() * FIRST_BACK_OFF
        timer = self.fleet.after(wait, self._again, radio, topic)
        radio.exchanges[topic] = Exchange(radio.cell, block, give_up, timer)

    def end(self, radio: Radio, topic: Topic) -> bool:
        """Stop asking, and say whether it was."""
        exchange = radio.exchanges.pop(topic, None) if radio.exchanges else None
        if exchange:
            exchange.timer.cancel()
            radio.exchanges = radio.exchanges or None
        return exchange is not None

    def end_all(self, radio: Radio) -> None:
        for topic in list(radio.exchanges or ()):
            self.end(radio, topic)

    def _again(self, radio: Radio, topic: Topic) -> None:
        assert radio.exchanges is not None
        exchange = radio.exchanges[topic]
        if exchange.give_up and exchange.tries > self._settings.retries:
            self.end(radio, topic)
            exchange.give_up(radio)
            return
        self.fleet.counters["retries"] += 1
        exchange.cell.signal(exchange.block)
        # A crowd must thin itself out, or its requests would collide for ever. A caller cannot wait for that.
        patient = topic is Topic.SERVICE and exchange.give_up is None
        longest = max(SERVICE_BACK_OFF, exchange.cell.crowd / 3) if patient else LONGEST_BACK_OFF
        back_off = min(longest, FIRST_BACK_OFF * (3 if patient else 2) ** min(exchange.tries, 12))
        exchange.tries += 1
        wait = self._settings.answer_wait + self.fleet.rng.random() * back_off
        exchange.timer = self.fleet.after(wait, self._again, radio, topic)
