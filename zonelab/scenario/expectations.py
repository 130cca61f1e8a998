"""What a scenario expects, and how each kind of expectation is judged."""

from bisect import bisect_left
from dataclasses import dataclass, field
from math import inf

from trunking.events.base import Event
from trunking.events.sites import Datagram
from trunking.files.problems import Place, Problem
from trunking.fleetmap.plan import Names, Plan
from zonelab.scenario.model import ExpectEntry, Wanted
from zonelab.scenario.nearest import MOST_SHOWN, Nearest, show
from zonelab.scenario.patterns import Pattern, read_message_pattern, read_pattern

# Live events can arrive out of order. Those of one moment stay as they came.
_Rank = tuple[float, int]


@dataclass(frozen=True)
class Term:
    pattern: Pattern
    start: float = 0.0
    end: float = inf
    within: float = inf  # of the term before it
    absent: bool = False

    @property
    def text(self) -> str:
        text = f"no {self.pattern.text}" if self.absent else self.pattern.text
        text += f" within {self.within:g} s" if self.within < inf else ""
        return text + (f" between {self.start:.10g} and {self.end:.10g} s" if self.end < inf else "")


@dataclass(frozen=True)
class Verdict:
    text: str
    where: str  # the file and line
    passed: bool
    outcome: str
    evidence: list[str] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)  # the first few that met it

    def __str__(self) -> str:
        if self.passed:
            return f"ok    {self.text} ({self.outcome})"
        return "\n        ".join([f"FAIL  {self.where}: {self.text}: {self.outcome}", *self.evidence])


@dataclass(frozen=True)
class Counted:
    term: Term
    least: int
    most: float
    where: str

    @property
    def terms(self) -> list[Term]:
        return [self.term]

    @property
    def can_end_early(self) -> bool:
        """Once it is met, nothing later can undo it."""
        return self.most == inf

    def tally(self) -> "_Count":
        return _Count(self)


@dataclass(frozen=True)
class InOrder:
    terms: list[Term]
    where: str

    @property
    def can_end_early(self) -> bool:
        return not any(term.absent for term in self.terms)

    def tally(self) -> "_Order":
        return _Order(self)


Expectation = Counted | InOrder


def read_expectation(
    entry: ExpectEntry, names: Names, place: Place = (), where: str = "", end: float = inf
) -> Expectation | list[Problem]:
    problems: list[Problem] = []

    def read(wanted: Wanted, at: Place, within: float | None = None, absent: bool = False) -> list[Term]:
        starts, ends = zip(wanted.between or (0.0, inf), entry.between or (0.0, inf), strict=True)
        if max(starts) > min(*ends, end):  # or else `count: 0` would pass with nothing looked at
            cause = f"this is after the end, at {min(*ends, end):g} s"
            problems.append(Problem((*(at if wanted.between else place), "between"), cause))
        reader = read_pattern if wanted.event else read_message_pattern
        pattern = reader(wanted.event or wanted.message or "", wanted.model_extra or {}, names, at)
        if isinstance(pattern, list):
            problems.extend(pattern)
            return []
        if pattern.kind is Datagram:
            problems.append(Problem((*at, "event"), "datagrams are only bytes; use `message`"))
        return [Term(pattern, max(starts), min(ends), inf if within is None else within, absent)]

    if entry.in_order:
        terms = [
            term
            for n, each in enumerate(entry.in_order)
            for term in read(each, (*place, "in_order", n), each.within, each.count == 0)
        ]
        return list(dict.fromkeys(problems)) or InOrder(terms, where)
    terms = read(entry, place)
    if entry.count is not None:
        return problems or Counted(terms[0], entry.count, entry.count, where)
    least = entry.at_least or int(entry.at_most is None)
    return problems or Counted(terms[0], least, inf if entry.at_most is None else entry.at_most, where)


class _Count:
    """It keeps a few events only, however long the run."""

    def __init__(self, wanted: Counted) -> None:
        self._wanted, self._term = wanted, wanted.term
        self._count = 0
        self._first: list[Event] = []
        self._nearest = Nearest(wanted.term.pattern, wanted.term.start, wanted.term.end, "counted")

    def see(self, event: Event) -> None:
        if self._term.start <= event.t <= self._term.end and self._term.pattern.matches(event):
            self._count += 1
            if len(self._first) < MOST_SHOWN:
                self._first.append(event)
        if self._count < self._wanted.least:
            self._nearest.see(event)

    def verdict(self, plan: Plan) -> Verdict:
        wanted, count = self._wanted, self._count
        text = f"no {self._term.text}" if wanted.most == 0 else self._term.text
        if wanted.least <= count <= wanted.most:
            times = f"{count} times, first " if count > 1 else ""
            outcome = f"{times}at {self._first[0].t:.2f} s" if count else "none"
            return Verdict(text, wanted.where, True, outcome, events=self._first)
        if count < wanted.least:
            bound, evidence = f"at least {wanted.least}", self._nearest.lines(plan)
        else:
            bound, evidence = f"at most {wanted.most:g}", [show(event, plan) for event in self._first]
        bound = str(wanted.least) if wanted.least == wanted.most else bound
        return Verdict(text, wanted.where, False, f"expected {bound}, saw {count}", evidence)


class _Order:
    def __init__(self, wanted: InOrder) -> None:
        self._wanted = wanted
        self._text = ", then ".join(term.text for term in wanted.terms)
        self._seen = 0
        self._matches: list[list[tuple[_Rank, Event]]] = [[] for _ in wanted.terms]
        self._nearest = [Nearest(term.pattern, term.start, term.end) for term in wanted.terms]

    def see(self, event: Event) -> None:
        self._seen += 1
        for term, matches, nearest in zip(self._wanted.terms, self._matches, self._nearest, strict=True):
            if term.start <= event.t <= term.end and term.pattern.matches(event):
                matches.append(((event.t, self._seen), event))
            nearest.see(event)

    def verdict(self, plan: Plan) -> Verdict:
        # Each way of getting this far: the rank of its last event, and the times of all of them.
        ways: list[tuple[_Rank, list[float]]] = [((-inf, 0), [])]
        forbidden: list[tuple[_Rank, Event]] = []
        for term, matches, nearest in zip(self._wanted.terms, self._matches, self._nearest, strict=True):
            if term.absent:
                forbidden = sorted(forbidden + matches, key=lambda match: match[0])
                continue
            onward, blockers = _extend(ways, sorted(rank for rank, _ in matches), term.within, forbidden)
            if not onward:
                return self._failure(ways[0][1], blockers, term, nearest, plan)
            ways, forbidden = onward, []
        ends, blockers = _extend(ways if forbidden else ways[:1], [(inf, 0)], inf, forbidden)
        if not ends:
            return self._failure(ways[-1][1], blockers, term, nearest, plan)
        times = ends[0][1][:-1]
        return Verdict(self._text, self._wanted.where, True, f"at {_times(times)}" if times else "none")

    def _failure(
        self, times: list[float], blockers: list[Event], term: Term, nearest: Nearest, plan: Plan
    ) -> Verdict:
        outcome = f"after {_times(times)}, " if times else ""
        outcome += "what must not happen did" if blockers else f"there was no {term.text}"
        evidence = [show(event, plan) for event in blockers[:MOST_SHOWN]] or nearest.lines(plan)
        return Verdict(self._text, self._wanted.where, False, outcome, evidence)


def _extend(
    ways: list[tuple[_Rank, list[float]]],
    ranks: list[_Rank],
    within: float,
    forbidden: list[tuple[_Rank, Event]],
) -> tuple[list[tuple[_Rank, list[float]]], list[Event]]:
    """The ways that go one term further, and the events that barred others.

    An event need try only the latest way before it, which is the nearest and has the least between.
    """
    onward = []
    blockers: list[Event] = []
    for rank in ranks:
        if not (before := bisect_left(ways, rank, key=lambda way: way[0])):
            continue
        last, times = ways[before - 1]
        if within < inf and rank[0] - last[0] > within + 1e-9:
            continue
        first = bisect_left(forbidden, (last[0], last[1] + 1), key=lambda match: match[0])
        if first < len(forbidden) and forbidden[first][0] < rank:
            blockers += [] if forbidden[first][1] in blockers[-1:] else [forbidden[first][1]]
        else:
            onward.append((rank, [*times, rank[0]]))
    return onward, blockers


def _times(times: list[float]) -> str:
    return ", ".join(f"{t:.2f}" for t in times) + " s"
