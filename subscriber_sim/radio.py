"""One radio: only its state. The procedures that work on it are shared, and have a module each."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

from trunking.fleetmap import model

if TYPE_CHECKING:
    from subscriber_sim.cell import Cell
    from subscriber_sim.conventional import ConventionalChannel
    from subscriber_sim.exchanges import Exchange, Topic
    from subscriber_sim.hearing import Transmission
    from subscriber_sim.places import Spot
    from subscriber_sim.talking import Talk
    from trunking.node.timers import Timer


class State(StrEnum):
    OFF = "off"
    SEARCHING = "searching"
    OUT_OF_RANGE = "out_of_range"
    HOLDING_OFF = "holding_off"
    REGISTERING = "registering"
    IN_SERVICE = "in_service"
    REFUSED = "refused"
    FAILSOFT = "failsoft"
    CONVENTIONAL = "conventional"

    __hash__ = str.__hash__  # Enum's own is written in Python, and the census uses it at every change


@dataclass(eq=False, slots=True)
class Radio:
    id: int
    entry: model.Radio  # its programming
    spot: Spot
    talkgroup: int = 0
    state: State = State.OFF

    # Its controls.
    channel: ConventionalChannel | None = None
    zone: model.Zone | None = None
    scan_list: tuple[int, ...] = ()
    scanning: bool = False
    site_lock: bool = False
    secure: bool = False
    emergency: bool = False
    low_battery: bool = False

    # What the system has done to it.
    inhibited: bool = False
    home_talkgroup: int | None = None  # to go back to after a dynamic regroup
    selector_locked: bool = False
    paged_by: int = 0
    unmuted: bool = False  # a station's base radio

    # Its service.
    cell: Cell | None = None
    locked_to: Cell | None = None
    registered: bool = False
    barred: tuple[Cell, ...] = ()
    refusal: str = ""
    asked_at: float = 0.0
    registration_time: float | None = None
    last_contact: float = 0.0
    alarm_pending: bool = False  # the system has yet to acknowledge `emergency`, on or off
    exchanges: dict[Topic, Exchange] | None = None
    waiting: Timer | None = None

    talk: Talk | None = None

    # Kept up only while it is watched.
    watched: bool = False
    hearing: Transmission | None = None
    display: str = ""
    tones: dict[str, Timer] | None = None

    @property
    def on(self) -> bool:
        return self.state is not State.OFF

    @property
    def usable(self) -> bool:
        return self.state is not State.OFF and not self.inhibited
