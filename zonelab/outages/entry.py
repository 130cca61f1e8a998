"""An entry in the outage log, and the deadlines that its severity sets. Times are Unix times."""

from itertools import pairwise
from typing import NamedTuple

import msgspec

from trunking.schema import HOUR

REPORTED = "reported"  # the kind that a person opens, and so must close


class Deadlines(NamedTuple):
    """In hours."""

    mobilise: int
    first_update: int | None
    then_every: int
    restore: int  # from a technician's arrival


DEADLINES = {
    1: Deadlines(1, 2, 4, 4),
    2: Deadlines(2, 2, 4, 8),
    3: Deadlines(4, 2, 4, 8),
    4: Deadlines(4, None, 24, 72),
}


class Note(msgspec.Struct):
    at: float
    by: str
    text: str


class Outage(msgspec.Struct, kw_only=True):
    number: int
    kind: str
    subject: str  # which of its kind: a site, a console or a centre
    what: str
    sites: list[str]
    area: str | None = None
    by: str
    opened: float
    first_severity: int
    severity: int
    worst_seen: int  # by the table, whatever a person has made it since
    repairer: str | None = None
    plan: str | None = None
    mobilised: float | None = None
    arrived: float | None = None
    updates: list[float] = []
    escalated: int = 0  # the hours of its latest step
    closed: float | None = None
    notes: list[Note] = []

    @property
    def mobilise_by(self) -> float:
        return self.opened + DEADLINES[self.severity].mobilise * HOUR

    @property
    def restore_by(self) -> float:
        """With nobody there yet, it counts from when they should have been mobilised."""
        return (self.arrived or self.mobilise_by) + DEADLINES[self.severity].restore * HOUR

    @property
    def next_update_by(self) -> float:
        return self._update_due(self.updates[-1] if self.updates else None)

    def _update_due(self, last: float | None) -> float:
        deadlines = DEADLINES[self.severity]
        if last is None:
            return self.opened + (deadlines.first_update or deadlines.then_every) * HOUR
        return last + deadlines.then_every * HOUR

    def missed(self, now: float) -> list[str]:
        """The deadlines that have passed unmet. One that the outage did not last until is not missed."""
        end = now if self.closed is None else self.closed
        updates: list[float | None] = [None, *self.updates, end]
        late = {
            "mobilise": (self.mobilised or end) > self.mobilise_by,
            "update": any(at and at > self._update_due(last) for last, at in pairwise(updates)),
            "restore": end > self.restore_by,
        }
        return [name for name in late if late[name]]
