"""All that a lab has done and seen, and the account of it that a failed expectation gives."""

from collections import deque
from collections.abc import Iterable
from operator import attrgetter

from trunking.actions import as_data
from trunking.actions.base import Action
from trunking.events.base import Event, EventsLost
from trunking.events.sites import Datagram
from trunking.fleetmap.plan import Plan
from zonelab.diagram import draw
from zonelab.ladder import Ladder, Message
from zonelab.scenario.nearest import named

ACTIONS_SHOWN = 6
ROWS_SHOWN = 30


class ExpectationFailed(AssertionError):
    """Its message says what was expected, and what happened instead."""

    __module__ = "zonelab"


class Journal:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.events: list[Event] = []
        self.actions: deque[tuple[float, Action]] = deque(maxlen=ACTIONS_SHOWN)
        self.last_loss = -1.0  # when events were last lost
        self._ladder = Ladder(plan)
        self._datagrams: list[Event] = []  # most are never looked at, so they wait here undecoded
        self._messages: list[Message] = []

    def __call__(self, events: list[Event]) -> None:
        for event in events:
            (self._datagrams if type(event) is Datagram else self.events).append(event)
            if type(event) is EventsLost:
                self.last_loss = event.t

    @property
    def messages(self) -> list[Message]:
        if self._datagrams:
            self._messages += self._ladder.rows(sorted(self._datagrams, key=attrgetter("t")))
            self._datagrams.clear()
        return self._messages

    def ladder(self, since: float = 0.0, routine: bool = False) -> str:
        return draw(
            [row for row in self.messages if row.t >= since and (routine or not row.routine)], self.plan
        )

    def account(self, since: float, subjects: Iterable[object] = ()) -> str:
        """The last actions and messages. In a crowd, only those about `subjects` and the radios acted on."""
        rows = [row for row in self.messages if not row.routine]
        recent = [row for row in rows if row.t >= since]
        if len(recent) > ROWS_SHOWN:
            acted_on = (
                getattr(action, key, None) for _, action in self.actions for key in ("radio", "console")
            )
            recent = _concerning(recent, {*subjects, *acted_on}) or recent
        shown = (recent or rows)[-ROWS_SHOWN:]
        left_out = len(rows) - len(shown)
        actions = [f"{t:9.3f}  {self._action(action)}" for t, action in self.actions]
        return "\n\n".join(
            [
                section("Last actions", actions or ["     none"]),
                section(
                    f"Messages ({left_out} more in lab.ladder())" if left_out else "Messages",
                    [draw(shown, self.plan)],
                ),
            ]
        )

    def _action(self, action: Action) -> str:
        keys = as_data(action)
        do = keys.pop("do")
        return " ".join(
            [
                do,
                *(
                    f"{key}={named(key, value, self.plan)!s:.60}"
                    for key, value in keys.items()
                    if value is not None
                ),
            ]
        )


def section(title: str, lines: Iterable[str]) -> str:
    return "\n".join([f"{title}:", *lines])


def _concerning(rows: list[Message], subjects: set[object]) -> list[Message]:
    """The rows that name one of these radios, and the others of their calls."""
    own = [row for row in rows if subjects.intersection(row.radios)]
    calls = {row.call for row in own} - {None}
    return [row for row in rows if subjects.intersection(row.radios) or row.call in calls]
