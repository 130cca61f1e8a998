"""What call processing knows. Dicts stand in for sets, so that a run's order never depends on hashes."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf

from protocol.block import Tsbk
from protocol.datagram import Record
from protocol.site_link import Broadcast, CallKind, Member
from trunking.fleetmap import model
from trunking.fleetmap.plan import Site
from trunking.node.timers import NO_TIMER, Timer

# Priority, then 0 for a recent user and 1 for others, then arrival. Lower goes first.
Rank = tuple[int, int, int]


def discard(record: Record) -> None:
    """The link to a site that is down."""


@dataclass(eq=False, slots=True)
class SiteState:
    plan: Site
    name: str
    megahertz: dict[int, float]  # of each channel number
    send: Callable[[Record], None] = discard
    working: list[int] = field(default_factory=list)
    free: deque[int] = field(default_factory=deque)  # taken in rotation, as real sites do
    calls: dict[int, Call] = field(default_factory=dict)  # by channel
    units: dict[int, Unit] = field(default_factory=dict)
    waiting: list[tuple[Rank, int, Waiter]] = field(default_factory=list)  # a heap, kept by `BusyQueue`
    waiting_count: int = 0

    def broadcast(self, message: Tsbk) -> None:
        self.send(Broadcast(message.encode()))


@dataclass(eq=False, slots=True)
class Unit:
    """A registered radio, or a wireline console, which has no site."""

    id: int
    entry: model.Radio
    site: SiteState | None = None
    selected: int = 0  # the talkgroup that it last asked for
    group: Group | None = None  # and that talkgroup, if it is a member here
    emergency: bool = False
    emergency_changed: float = -inf
    last_heard: float = 0.0
    request: Request | None = None
    call: Call | None = None  # the one that it is talking in, or its private call
    console_rank: int = 0

    def as_member(self) -> Member:
        """A refused talkgroup is kept too, so that access which returns during an outage is noticed."""
        return Member(self.id, self.selected, self.selected != 0 and self.group is None, self.emergency)


@dataclass(eq=False, slots=True)
class Group:
    entry: model.Talkgroup
    id: int
    requested: list[SiteState] = field(default_factory=list)
    critical: dict[SiteState, int] = field(default_factory=dict)  # how many reasons each site has
    members: dict[SiteState, int] = field(default_factory=dict)  # how many at each site
    bundle: Bundle = field(init=False)
    call: Call | None = None
    requests: dict[Request, None] = field(default_factory=dict)  # the queued ones that would include it
    last_talked: float = -inf


@dataclass(eq=False, slots=True)
class Bundle:
    """The talkgroups that one call takes in: a talkgroup alone, a multigroup's, or a patch's."""

    address: int
    groups: list[Group]
    kind: CallKind = CallKind.GROUP


@dataclass(eq=False, slots=True, kw_only=True)
class Waiter:
    rank: Rank = (0, 0, 0)
    ticket: int = 0  # which entry in the queue's heaps is its live one; 0 for none
    parked_at: SiteState | None = None


@dataclass(eq=False, slots=True)
class Request(Waiter):
    unit: Unit
    kind: CallKind
    options: int
    priority: int
    since: float
    group: Group | None = None
    target: Unit | None = None
    watching: list[Group] = field(default_factory=list)
    behind_multigroup: bool = False

    @property
    def talkgroup(self) -> int:
        return self.group.id if self.group else 0


@dataclass(eq=False, slots=True)
class LateEntry(Waiter):
    """A site that is waiting for a channel to join a call."""

    call: Call
    site: SiteState


@dataclass(eq=False, slots=True)
class Call:
    id: int
    request: Request  # the latest that was granted
    bundle: Bundle | None  # None for a private or data call
    started: float
    granted: float = 0.0
    options: int = 0
    talker: Unit | None = None  # None in hang time
    keyed: bool = False
    declared_by: Unit | None = None  # whose emergency it is
    channels: dict[SiteState, int] = field(default_factory=dict)
    late: dict[SiteState, LateEntry] = field(default_factory=dict)
    hang: Timer = field(default_factory=lambda: NO_TIMER)


def count(tally: dict[SiteState, int], site: SiteState, change: int) -> bool:
    """Adjust a tally, and say whether the site has come into it or gone out."""
    total = tally.get(site, 0) + change
    if total:
        tally[site] = total
    else:
        del tally[site]
    return total == 0 or total == change
