"""Events of administration and of the records."""

from typing import Any

from trunking.events.base import Event


class Audited(Event):
    """An entry in the audit trail: who did what, with which `keys`, at a UTC `time`."""

    NOTABLE = True
    by: str
    action: str
    keys: dict[str, Any]
    time: str


class RadioChanged(Event):
    """The controller's record of a radio is new or different. One that was reverted away is not `enabled`."""

    radio: int
    alias: str | None
    enabled: bool


class TalkgroupChanged(Event):
    """The controller's record of a talkgroup is new or different."""

    talkgroup: int
    name: str | None
    enabled: bool


class AgencyChanged(Event):
    """An agency has been suspended or let back on."""

    agency: str
    suspended: bool


class RadioChecked(Event):
    """A radio check has been `answered` from a site, or has not."""

    radio: int
    answered: bool
    site: str | None


class RadioInhibited(Event):
    """A radio has confirmed that it is inhibited, or, with `on` false, that it no longer is."""

    NOTABLE = True
    radio: int
    on: bool


class RadioRegrouped(Event):
    """A radio has confirmed a dynamic regroup, or, with a null `talkgroup`, its end."""

    radio: int
    talkgroup: int | None


class RecordsState(Event):
    """The records cannot be written, for this `error`; or, if it is null, they can again."""

    NOTABLE = True
    error: str | None
