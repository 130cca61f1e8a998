"""What all the open pages share: one poll of the system, one journal, and one teacher."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic
from typing import Protocol

import structlog

from trunking.actions.base import Action
from trunking.actions.faults import Tap
from trunking.actions.radio import Watch
from trunking.events.base import Event
from zonelab.console.catalogue import Catalogue
from zonelab.console.journal import Journal
from zonelab.console.ladders import Ladders
from zonelab.console.pictures import Picture
from zonelab.console.roles import Keys
from zonelab.console.sending import try_each
from zonelab.console.teacher import Teacher
from zonelab.systems.remote import RemoteSystem

FRAME_PERIOD = 0.5
SHORTEST_GAP = 0.04  # between frames, when someone is waiting to see what their radio does
REST_RATIO = 4  # the lab spends at most a fifth of its time on frames
RENEWAL_PERIOD = 3.0  # a node that restarts has forgotten the taps and watches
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


@contextmanager
def _survived() -> Iterator[None]:
    """The pages must not all freeze for one bad frame or step."""
    try:
        yield
    except Exception:
        log.exception("internal error in the console")


class Hub:
    def __init__(self, system: RemoteSystem, keys: Keys, catalogue: Catalogue, calls_per_hour: float) -> None:
        self.system, self.plan = system, system.plan
        self.keys, self.catalogue = keys, catalogue
        self.journal = Journal(self.plan)
        self.ladders = Ladders(self.plan)
        self.pages: set[Page] = set()
        self.keyed: dict[int, Page] = {}  # the page that last keyed each radio or console
        self.teacher = Teacher(system, calls_per_hour, self._warn)
        self._wanted = asyncio.Event()
        self._renewal = asyncio.Event()
        system.listeners.append(self._on_events)

    def _on_events(self, events: list[Event]) -> None:
        self.journal.add(events)
        self.ladders.add(events)
        if lesson := self.teacher.lesson:
            for event in events:
                lesson.observe(event, event.t)
        for page in self.pages:
            if page.hear(events):
                self.hurry()

    def hurry(self, renew: bool = False) -> None:
        """Make the next frame now. With `renew`, a page may need a tap or a watch too."""
        self._wanted.set()
        if renew:
            self._renewal.set()

    def _warn(self, text: str) -> None:
        for page in self.pages:
            page.notify(text, "warn")

    async def act(self, action: Action) -> None:
        """What someone at a page does."""
        await self.teacher.act(action)
        self.hurry()

    async def run(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self._make_frames())
            tasks.create_task(self._keep_taps())
            tasks.create_task(self._teach())

    async def _make_frames(self) -> None:
        while True:
            started = monotonic()
            self._wanted.clear()
            with _survived():
                await self._frame()
            await asyncio.sleep(min(1.0, max(SHORTEST_GAP, REST_RATIO * (monotonic() - started))))
            await _wait(self._wanted, started + FRAME_PERIOD - monotonic())

    async def _frame(self) -> None:
        if not (self.pages or self.teacher.reset_at):
            return
        state = await self.system.state()
        await self.teacher.finish_reset(state)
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
                tapping, lesson = bool(self.pages), self.teacher.lesson
                radios = {page.radio for page in self.pages if page.radio}
                radios.update(lesson.exercise.cast if lesson else ())
                watches = [Watch(radio=radio) for radio in radios if radio in self.plan.radios]
                with _survived():
                    await try_each(self.system, [*watches, Tap(name=TAP_NAME, on=tapping)])

    async def _teach(self) -> None:
        while True:
            await asyncio.sleep(STEP_PERIOD)
            with _survived():
                await self.teacher.take_steps()
