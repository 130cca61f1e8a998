"""Tactical channels: given to incidents, and booked for planned events."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from trunking.actions.dispatch import AssignTactical, BookTactical, CancelBooking
from trunking.errors import BadInput, suggestion
from trunking.events.dispatch import BookingEnded, TacticalAssigned, TacticalBooked, TacticalUnavailable
from trunking.node.timers import Timer

if TYPE_CHECKING:
    from zonelab.systems.overseer import Overseer


@dataclass(slots=True)
class Booking:
    name: str
    channel: str
    start: float
    end: float
    expiry: Timer


class Tactical:
    def __init__(self, lab: Overseer) -> None:
        self.lab = lab
        self._bookings: dict[str, Booking] = {}
        lab.on(AssignTactical, self._assign)
        lab.on(BookTactical, self._book)
        lab.on(CancelBooking, self._cancel)

    def _channel(self, ref: int | str) -> str:
        position = self.lab.stations.position(ref)
        entry = self.lab.plan.talkgroups.get(position) if isinstance(position, int) else None
        return entry.name if entry else str(position)

    def _in_use(self) -> dict[str, str]:
        return {channel: each.name for each in self.lab.incidents.open.values() for channel in each.channels}

    def _assign(self, action: AssignTactical) -> dict[str, str | None]:
        lab, department = self.lab, self.lab.incidents.departments[action.department]
        refs = department.tactical if action.channel is None else [action.channel]
        if not refs:
            raise BadInput(f"{department.name} has no tactical channels; name a `channel`")
        in_use = self._in_use()
        unused = [channel for channel in map(self._channel, refs) if channel not in in_use]
        booked = {b.channel: b for b in self._bookings.values() if b.start <= lab.now}
        usable = [channel for channel in unused if channel not in booked] or (
            unused if action.emergency else []
        )
        incident = lab.incidents.take(action.incident)
        if not usable:
            lab.emit(TacticalUnavailable(lab.now, incident.name, department.name))
            return {"channel": None}
        if booking := booked.get(usable[0]):
            self._end(booking.name, "taken_over")
        incident.channels.append(usable[0])
        lab.emit(TacticalAssigned(lab.now, incident.name, usable[0], booking.name if booking else None))
        return {"channel": usable[0]}

    def _book(self, action: BookTactical) -> None:
        lab, channel = self.lab, self._channel(action.channel)
        start, end = lab.now + action.after, lab.now + action.after + action.duration
        if action.booking.casefold() in self._bookings:
            raise BadInput(f"there is a booking called {action.booking} already")
        if not action.after and (incident := self._in_use().get(channel)):
            raise BadInput(f"{channel} is in use for incident {incident}")
        for other in self._bookings.values():
            if other.channel == channel and other.start < end and start < other.end:
                raise BadInput(
                    f"{channel} is booked for {other.name} until {lab.local_time(other.end - lab.now)}"
                )
        expiry = lab.after(end - lab.now, self._end, action.booking, "expired")
        booking = self._bookings[action.booking.casefold()] = Booking(
            action.booking, channel, start, end, expiry
        )
        lab.emit(TacticalBooked(lab.now, **self._describe(booking)))

    def _cancel(self, action: CancelBooking) -> None:
        if action.booking.casefold() not in self._bookings:
            hint = suggestion(action.booking, [booking.name for booking in self._bookings.values()])
            raise BadInput(f"there is no booking '{action.booking}'{hint}")
        self._end(action.booking, "cancelled")

    def _end(self, name: str, reason: str) -> None:
        booking = self._bookings.pop(name.casefold())
        booking.expiry.cancel()
        self.lab.emit(BookingEnded(self.lab.now, booking.name, booking.channel, reason))

    def _describe(self, booking: Booking) -> dict[str, Any]:
        start, end = (self.lab.local_time(t - self.lab.now) for t in (booking.start, booking.end))
        return {"booking": booking.name, "channel": booking.channel, "start": start, "end": end}

    def describe(self) -> list[dict[str, Any]]:
        return list(map(self._describe, self._bookings.values()))
