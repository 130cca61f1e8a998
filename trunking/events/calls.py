"""Events of call processing, from the controller or from a site on its own.

A private or data call has no talkgroup, so its `talkgroup` is 0. `call` numbers are each node's own.
"""

from trunking.events.base import Event


class Registered(Event):
    """A radio has come onto the system, or onto another site."""

    radio: int
    site: str


class RegistrationDenied(Event):
    """A radio's ID is not activated, or not at this site."""

    radio: int
    site: str
    reason: str


class Deregistered(Event):
    """The system has dropped a radio: `power_off`, `silent`, or the reason that it is now denied."""

    radio: int
    site: str
    reason: str


class Affiliated(Event):
    """A radio has joined a talkgroup at a site. `restored` marks one that a site uploaded."""

    radio: int
    talkgroup: int
    site: str
    restored: bool = False


class AffiliationDenied(Event):
    """A radio may not use a talkgroup, here or anywhere."""

    radio: int
    talkgroup: int
    site: str
    reason: str


class CallGranted(Event):
    """A talker has its channels. `site` is the talker's, and is null for a wireline console."""

    radio: int
    talkgroup: int
    sites: list[str]
    emergency: bool
    call: int
    site: str | None
    frequencies: list[float]  # MHz, one for each site
    priority: int
    wait: float  # seconds in the queue
    kind: str = "group"
    encrypted: bool = False
    target: int | None = None


class CallQueued(Event):
    """A call must wait: for a channel at `busy_sites`, or for other calls on its talkgroups to end."""

    radio: int
    talkgroup: int
    priority: int
    site: str | None
    busy_sites: list[str]
    kind: str = "group"


class CallDequeued(Event):
    """A queued call has left the queue without a grant."""

    radio: int
    talkgroup: int
    reason: str
    wait: float


class CallDenied(Event):
    """A request is refused."""

    radio: int
    talkgroup: int
    reason: str
    site: str | None
    kind: str = "group"


class CallJoined(Event):
    """A site has entered a call late."""

    call: int
    talkgroup: int
    site: str
    frequency: float


class CallLeft(Event):
    """A site has left a call that goes on elsewhere."""

    call: int
    talkgroup: int
    site: str


class TalkEnded(Event):
    """A talker has stopped, `duration` after the grant. The call may go on in hang time."""

    radio: int
    talkgroup: int
    call: int
    duration: float
    reason: str


class CallEnded(Event):
    """A call's channels are released. `sites` are those that it still held."""

    talkgroup: int
    reason: str
    call: int
    sites: list[str]
    duration: float


class EmergencyAlarm(Event):
    """The system has received a radio's emergency."""

    NOTABLE = True
    radio: int
    talkgroup: int
    site: str


class EmergencyCleared(Event):
    """A radio's emergency is over."""

    NOTABLE = True
    radio: int
    talkgroup: int


class AlertDelivered(Event):
    """`target` has acknowledged a call alert from `radio`."""

    radio: int
    target: int


class Status(Event):
    """The system has received a radio's status number."""

    radio: int
    status: int
    site: str


class DataDelivered(Event):
    """A radio's packet data has all arrived."""

    radio: int
    air_time: float


class ConsoleHeard(Event):
    """A console that monitors a talkgroup shows its talker."""

    console: str
    talkgroup: int
    talker: int
    alias: str | None


class AccessGranted(Event):
    """A talkgroup is open at more sites (null: statewide) `until` a UTC time."""

    NOTABLE = True
    talkgroup: int
    sites: list[str] | None
    until: str
    emergency: bool
    requested_by: str
    approved_by: str | None  # null: no approver could be reached


class AccessEnded(Event):
    """Temporary access has `expired` or been `revoked`."""

    NOTABLE = True
    talkgroup: int
    reason: str
