"""What one page is looking at, and the messages that keep it up to date."""

import asyncio
from collections import deque
from typing import Any

import msgspec

from trunking.errors import BadInput
from trunking.events.base import Event
from trunking.events.calls import ConsoleHeard
from trunking.events.dispatch import ConsoleAlarm, MarkerTone, Paged
from trunking.events.radios import Tone
from trunking.fleetmap.dispatch import Console
from zonelab.console.desk import Desk
from zonelab.console.hub import Hub
from zonelab.console.layout import backup_of, monitored, zones_of
from zonelab.console.pictures import Picture
from zonelab.console.roles import Seat
from zonelab.console.words import PANEL

LONGEST_BACKLOG = 200
LONGEST_SILENCE = 2.0
MOST_UNSEEN = 2  # a slow page skips frames
DESK_TOPICS = ("dispatch", "busy", PANEL)
RADIO_TOPICS = ("calls", "busy", "radios", "dispatch", PANEL)
DESK_EVENTS = {"console_heard", "talk_ended", "console_alarm", "unit_status"}


class Screen:
    def __init__(self, hub: Hub, seat: Seat) -> None:
        self._hub, self._seat = hub, seat
        self.radio: int | None = None
        self._view = ""
        self._console: Console | None = None
        self._topics: list[str] = []
        self._text = ""
        self._read: int | None = None  # how far into the journal; None starts the list afresh
        self._sent: dict[str, Any] = {}
        self._outbox: deque[bytes] = deque()
        self._frame: bytes | None = None
        self._unseen = 0
        self._ready = asyncio.Event()
        self._closed = False

    def send(self, kind: str, **keys: Any) -> None:
        self._outbox.append(msgspec.json.encode({"type": kind, **keys}))
        self._closed |= len(self._outbox) > LONGEST_BACKLOG
        self._ready.set()

    def notify(self, text: str, level: str = "bad") -> None:
        self.send("notice", text=text, level=level)

    def close(self) -> None:
        self._closed = True
        self._ready.set()

    def seen(self) -> None:
        self._unseen = max(0, self._unseen - 1)
        self._ready.set()

    async def next_message(self) -> bytes | None:
        """None when the page is to be dropped."""
        while not self._closed:
            if self._outbox:
                return self._outbox.popleft()
            if self._frame and self._unseen < MOST_UNSEEN:
                frame, self._frame, self._unseen = self._frame, None, self._unseen + 1
                return frame
            self._ready.clear()
            try:
                async with asyncio.timeout(LONGEST_SILENCE):
                    await self._ready.wait()
            except TimeoutError:
                self.send("beat")
        return None

    def look(self, view: str, unit: int | None) -> None:
        plan, seat = self._hub.plan, self._seat
        if view not in seat.views:
            raise BadInput(f"this link has no view '{view}'")
        unit = seat.unit or unit
        consoles = (each for each in plan.fleetmap.consoles if view == "dispatch" and each.id == unit)
        self._view, self._console = view, next(consoles, None)
        radio = backup_of(plan, self._console) if self._console else unit if view == "radio" else None
        self.radio = radio if radio in plan.radios else None
        self._sent.pop("places", None)
        self.filter(list(DESK_TOPICS if self._console else RADIO_TOPICS if self.radio else ()), "")
        if self.radio:
            self.send("zones", radio=self.radio, zones=zones_of(plan, plan.radios[self.radio]))

    def filter(self, topics: list[str], text: str) -> None:
        self._topics, self._text, self._read = topics, text, None

    def _concerns(self, event: Event) -> bool:
        radio, target = getattr(event, "radio", None), getattr(event, "target", None)
        if self._console is None:
            return self.radio is not None and self.radio in (radio, target)
        if isinstance(event, ConsoleAlarm):
            return self._console.name in event.consoles
        if isinstance(event, ConsoleHeard):
            return event.console == self._console.name
        if event.event.startswith(("call_", "affiliation_", "registration_", "ptt_", "heard", "display")):
            return radio is not None and radio in (self._console.id, self.radio)
        return event.event != "emergency_alarm"  # it may be at a site that the console cannot hear

    def hear(self, events: list[Event]) -> bool:
        """Sounds the tones among them. Says whether the page would now look different."""
        if not (self.radio or self._console):
            return False
        changed = False
        for event in events:
            if self.radio and getattr(event, "radio", None) == self.radio:
                changed = True
                if type(event) is Tone:
                    self.send("tone", radio=event.radio, tone=event.tone)
            if self._console:
                changed |= event.event in DESK_EVENTS
                if tone := self._desk_tone(event, self._console):
                    self.send("desk_tone", tone=tone)
        return changed

    def _desk_tone(self, event: Event, console: Console) -> str | None:
        match event:
            case ConsoleAlarm() if console.name in event.consoles:
                return "alarm"
            case MarkerTone() if event.talkgroup in monitored(self._hub.plan, console):
                return "marker"
            case Paged():
                return "page"
        return None

    def _send_if_changed(self, kind: str, value: Any) -> None:
        if kind not in self._sent or self._sent[kind] != value:
            self._sent[kind] = value
            self.send(kind, **{kind: value})

    def show(self, picture: Picture) -> None:
        journal, lesson = self._hub.journal, self._hub.teacher.lesson
        frame = {
            "type": "frame",
            "t": picture.t,
            "summary": picture.summary,
            "radio": picture.radio(self.radio),
        }
        if self._view in ("system", "instructor"):
            frame["system"] = picture.system
            self._send_if_changed("places", picture.state["radios"].get("places", []))
        if self._console:
            frame["desk"] = Desk(picture, self._console).describe()
        self._send_if_changed("exercise", lesson and lesson.describe())
        wanted = self._concerns if self.radio or self._console else None
        lines = journal.lines(self._read or 0, self._topics, self._text, wanted)
        if lines or self._read is None:
            self.send("lines", lines=lines, afresh=self._read is None)
        self._read = journal.end
        self._frame = msgspec.json.encode(frame)
        if self._unseen < MOST_UNSEEN:
            self._ready.set()
