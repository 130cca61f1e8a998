"""What all the open pages share: one poll of the system, one journal, and one exercise."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress
from time import monotonic
from typing import Protocol

import structlog

from trunking.actions.base import Action
from trunking.actions.faults import Tap
from trunking.actions.radio import Watch
from trunking.errors import BadInput, CannotRun, ZoneError
from trunking.events.base import Event
from zonelab.console.catalogue import Catalogue
from zonelab.console.journal import Journal
from zonelab.console.ladders import Ladders
from zonelab.console.lesson import Lesson
from zonelab.console.pictures import Picture, State
from zonelab.console.reset import is_settled, last_touches, reset_actions
from zonelab.console.roles import Keys
from zonelab.systems.remote import RemoteSystem

FRAME_PERIOD = 0.5
SHORTEST_GAP = 0.04  # between frames, when someone is waiting to see what their radio does
REST_RATIO = 4  # the lab spends at most a fifth of its time on frames
RENEWAL_PERIOD = 3.0  # a node that restarts has forgotten the taps and watches
SHORTEST_SETTLING, LONGEST_SETTLING = 1.0, 40.0
ANSWER_TIME = 10.0
STEP_PERIOD = 0.1
TAP_NAME = "console"

log = structlog.get_logger()


class Page(Protocol):
    @property
    def radio(self) -> int | None:
        """The one that it sounds the tones of."""

    def show(self, picture: Picture) -> None: ...
    def hear(self, events: list[Event]) -> bool: ...
    def notify(self, text: str, level: str = "bad") -> None: ...
    def close(self) -> None: ...


async def _wait(event: asyncio.Event, at_most: float) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(at_most):
            await event.wait()


class Hub:
    def __init__(self, system: RemoteSystem, keys: Keys, catalogue: Catalogue, calls_per_hour: float) -> None:
        self.system, self.plan = system, system.plan
        self.keys, self.catalogue = keys, catalogue
        self.journal = Journal(self.plan)
        self.ladders = Ladders(self.plan)
        self.pages: set[Page] = set()
        self.keyed: dict[int, Page] = {}  # the page that last keyed each radio or console
        self.lesson: Lesson | None = None
        self._calls_per_hour = calls_per_hour
        self._wanted = asyncio.Event()
        self._resetting = asyncio.Lock()
        self._renewal = asyncio.Event()
        self._reset_at: float | None = None  # until the lab has settled from it
        system.listeners.append(self._on_events)

    def _on_events(self, events: list[Event]) -> None:
        self.journal.add(events)
        self.ladders.add(events)
        if self.lesson:
            for event in events:
                self.lesson.observe(event, event.t)
        for page in self.pages:
            if page.hear(events):
                self.hurry()

    def hurry(self, renew: bool = False) -> None:
        """Make the next frame now. With `renew`, a page may need a tap or a watch too."""
        self._wanted.set()
        if renew:
            self._renewal.set()

    async def run(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self._make_frames())
            tasks.create_task(self._keep_taps())
            tasks.create_task(self._teach())

    async def _make_frames(self) -> None:
        while True:
            started = monotonic()
            self._wanted.clear()
            try:
                await self._frame()
            except Exception:  # the pages must not all freeze for one bad frame
                log.exception("internal error in the console")
            await asyncio.sleep(min(1.0, max(SHORTEST_GAP, REST_RATIO * (monotonic() - started))))
            await _wait(self._wanted, started + FRAME_PERIOD - monotonic())

    async def _frame(self) -> None:
        if not (self.pages or self._reset_at):
            return
        state = await self.system.state()
        if self._reset_at and not self._resetting.locked():
            await self._finish_reset(state, self._reset_at)
        picture = Picture(self.plan, self.journal, state)
        for page in self.pages:
            page.show(picture)

    async def _keep_taps(self) -> None:
        """With no page open, the console asks nothing of the system."""
        tapping = False
        while True:
            await _wait(self._renewal, RENEWAL_PERIOD)
            self._renewal.clear()
            if self.pages or tapping:
                tapping = bool(self.pages)
                radios = {page.radio for page in self.pages if page.radio}
                radios.update(self.lesson.exercise.cast if self.lesson else ())
                watches = [Watch(radio=radio) for radio in radios if radio in self.plan.radios]
                await self._try([*watches, Tap(name=TAP_NAME, on=tapping)])

    async def _send(self, action: Action) -> None:
        try:
            async with asyncio.timeout(ANSWER_TIME):
                await self.system.act(action)
        except TimeoutError:
            raise CannotRun(f"{action.do} got no answer from the {action.TARGET.value}") from None

    async def _try(self, actions: Iterable[Action]) -> list[str]:
        """Goes on past those that fail, and says why they did."""
        failures = []
        for action in actions:
            try:
                await self._send(action)
            except ZoneError as error:
                failures.append(str(error))
        return failures

    def _warn(self, text: str) -> None:
        for page in self.pages:
            page.notify(text, "warn")

    async def act(self, action: Action) -> None:
        """What someone at a page does."""
        await self._send(action)
        if self.lesson:
            self.lesson.observe(action, self.system.now)
        self.hurry()

    async def reset(self, quiet: bool = False) -> list[str]:
        async with self._resetting:
            state = await self.system.state()
            failures = await self._try(reset_actions(self.plan, state, 0 if quiet else self._calls_per_hour))
            self._reset_at = self.system.now
            return failures

    async def _finish_reset(self, state: State, began: float) -> None:
        waited = state["t"] - began
        quiet = not (self.lesson and self.lesson.phase == "preparing" and state["controller"]["calls"])
        if waited > LONGEST_SETTLING or (waited > SHORTEST_SETTLING and quiet and is_settled(state)):
            self._reset_at = None
            await self._try(last_touches(state))
            if self.lesson and self.lesson.phase == "preparing":
                self.lesson.phase = "briefing"

    # Exercises.

    async def start_exercise(self, title: str, demonstration: bool) -> None:
        self.lesson = Lesson(self.catalogue[title], self.journal.words, demonstration)
        if failures := await self.reset(quiet=True):
            self._warn(f"The lab is not fully reset: {failures[0]}")
        self.hurry(renew=True)

    def begin_exercise(self) -> None:
        if self.lesson is None or self.lesson.phase == "preparing":
            raise BadInput("no exercise is ready to begin")
        if self.lesson.phase == "briefing":
            self.lesson.begin(self.system.now)

    async def end_exercise(self) -> None:
        """One that is running goes to its debrief. Any other is put away."""
        lesson = self.lesson
        if lesson is None:
            return
        was = lesson.phase
        if was == "running":
            lesson.finish(self.system.now)
        else:
            self.lesson = None
        if was != "debrief":
            await self.reset()

    async def _teach(self) -> None:
        while True:
            await asyncio.sleep(STEP_PERIOD)
            if (lesson := self.lesson) and lesson.phase == "running":
                for step in lesson.advance(self.system.now):
                    try:
                        await self.act(step.action)
                    except ZoneError as error:
                        self._warn(f"A step of the exercise failed: {error}")
                if lesson.over and lesson is self.lesson:
                    await self.reset()
