"""Events at the dispatch centre. Consoles, departments, stations and incidents go by name."""

from trunking.events.base import Event


class StationHeard(Event):
    """A console hears a talker through its `control_station`. In failsoft that may be any agency's."""

    console: str
    control_station: int
    talker: int
    alias: str | None
    talkgroup: int
    channel: str | None
    emergency: bool


class ConsoleState(Event):
    """A console has failed or been repaired."""

    NOTABLE = True
    console: str
    working: bool


class ConsoleAlarm(Event):
    """Wireline consoles show an emergency. It is `late` if it was raised while its site was cut off."""

    radio: int
    alias: str | None
    talkgroup: int
    site: str
    consoles: list[str]
    late: bool


class EmergencyAcknowledged(Event):
    """A dispatcher has taken an alarm, `wait` seconds after it showed."""

    NOTABLE = True
    radio: int
    console: str
    wait: float


class AlertFailed(Event):
    """A console's call alert did not reach `target`."""

    radio: int
    target: int


class Patched(Event):
    """`talkgroups` are one, under the ID `talkgroup`."""

    NOTABLE = True
    talkgroup: int
    talkgroups: list[int]
    console: str


class Unpatched(Event):
    """A patch has ended."""

    NOTABLE = True
    talkgroup: int
    talkgroups: list[int]
    console: str


class EmergencyTrafficOnly(Event):
    """A dispatcher has declared or lifted "emergency traffic only"."""

    NOTABLE = True
    talkgroup: int
    on: bool
    marker: bool
    console: str


class MarkerTone(Event):
    """The marker has sounded at these sites."""

    talkgroup: int
    sites: list[str]


class RepeaterSwitched(Event):
    """A conventional channel's repeater has been switched on or off."""

    channel: str
    on: bool


class Paged(Event):
    """A page has gone out: the `first`, the `second`, a `third` with mutual aid, or one to `mutual_aid`."""

    incident: str
    department: str
    stations: list[str]
    whole: bool
    page: str


class StationAlerted(Event):
    """A station's base radio has answered a page's alert, or, with `reached` false, has not."""

    incident: str
    department: str
    station: str
    reached: bool


class PageAcknowledged(Event):
    """A department has answered, `wait` seconds after its first page."""

    incident: str
    department: str
    wait: float


class UnitStatus(Event):
    """A unit's status has changed, at `time` on the local 24-hour clock."""

    radio: int
    status: str
    incident: str | None
    time: str


class Prompt(Event):
    """The dispatcher has something to do.

    `reason` is `still_dispatched`, `not_en_route`, `on_scene_check`, `ring_contact`, `try_another_way` or
    `alerting_failed`.
    """

    reason: str
    text: str
    incident: str | None = None
    department: str | None = None
    radio: int | None = None


class TacticalAssigned(Event):
    """An incident has a tactical channel, perhaps one that it `took_over` from a booking."""

    incident: str
    channel: str
    took_over: str | None


class TacticalUnavailable(Event):
    """None of a department's tactical channels is free."""

    incident: str
    department: str


class TacticalBooked(Event):
    """A channel is booked between two local times."""

    booking: str
    channel: str
    start: str
    end: str


class BookingEnded(Event):
    """A booking has `expired`, or been `cancelled` or `taken_over`."""

    booking: str
    channel: str
    reason: str


class IncidentClosed(Event):
    """An incident is over, and its tactical `channels` are free."""

    incident: str
    channels: list[str]


class Recorded(Event):
    """A logging recorder has a transmission. In failsoft it knows only the `channel`."""

    recorder: str
    talkgroup: int | None
    channel: str | None
    talker: int
    duration: float


class DrillStarted(Event):
    """A failsoft exercise has begun, and lasts `until` a local time."""

    NOTABLE = True
    sites: list[str]
    until: str
    scheduled: bool


class DrillEnded(Event):
    """A drill is `completed`, or was ended for some other `reason`."""

    NOTABLE = True
    sites: list[str]
    reason: str
