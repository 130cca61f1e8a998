"""Events as radios and their users see them."""

from trunking.events.base import Event


class Heard(Event):
    """A radio unmutes for a transmission. `channel` names a conventional one."""

    radio: int
    talker: int
    talkgroup: int = 0
    emergency: bool = False
    encrypted: bool = False
    channel: str | None = None


class Muted(Event):
    """The transmission that a radio was hearing is over."""

    radio: int


class Tone(Event):
    """A radio sounds a tone."""

    radio: int
    tone: str


class Display(Event):
    """A radio's display changes."""

    radio: int
    text: str


class InService(Event):
    """A radio is ready at a site. Each step's time includes retries, and is null if it was skipped."""

    radio: int
    site: str
    registration: float | None
    affiliation: float | None


class PttPressed(Event):
    """A call is offered, `late` seconds after it was scheduled."""

    radio: int
    talkgroup: int
    site: str | None
    late: float = 0.0


class PttResult(Event):
    """How an offered call turned out: `granted`, `denied`, `unanswered`, `no_service`, `abandoned`, or
    `direct` where there is no trunking to ask.

    `latency` runs from the scheduled key-up to the first answer. `wait` is the time queued after that, and is
    null for a call that did not queue.
    """

    radio: int
    talkgroup: int
    site: str | None
    outcome: str
    latency: float
    wait: float | None


class CallMissed(Event):
    """Random traffic missed `count` calls: there was `no_free_radio`, or the generator was `behind`."""

    reason: str
    count: int = 1
