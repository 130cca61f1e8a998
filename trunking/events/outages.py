"""The outage log. `outage` is an entry's number, and `severity` runs from 1 (critical) to 4."""

from trunking.events.base import Event


class SiteAlarm(Event):
    """A site's `power`, `generator`, `hvac`, `interference` or `coverage` alarm has come or gone."""

    NOTABLE = True
    site: str
    kind: str
    on: bool


class OutageOpened(Event):
    """A failure has been logged."""

    NOTABLE = True
    severity: int
    sites: list[str]
    outage: int
    kind: str
    what: str
    by: str


class OutageUpdated(Event):
    """An outage has a new severity, or more in its entry."""

    NOTABLE = True
    severity: int
    sites: list[str]
    outage: int
    note: str
    by: str


class OutageEscalated(Event):
    """An outage is still open after `hours`: `no_technician`, `not_restored`, `engineering` or `vendor`."""

    NOTABLE = True
    severity: int
    sites: list[str]
    outage: int
    hours: int
    step: str


class OutageClosed(Event):
    """A failure has been corrected, `duration` seconds after it was logged."""

    NOTABLE = True
    severity: int
    sites: list[str]
    outage: int
    kind: str
    duration: float
