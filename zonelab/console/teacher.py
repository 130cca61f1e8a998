"""Runs one exercise at a time, and resets the lab before and after it."""

import asyncio
from collections.abc import Callable

from trunking.actions.base import Action
from trunking.errors import BadInput, ZoneError
from zonelab.console.lesson import Lesson
from zonelab.console.pictures import State
from zonelab.console.reset import is_settled, last_touches, reset_actions
from zonelab.console.sending import send, try_each
from zonelab.systems.base import System

SHORTEST_SETTLING, LONGEST_SETTLING = 1.0, 40.0


class Teacher:
    def __init__(self, system: System, calls_per_hour: float, warn: Callable[[str], None]) -> None:
        self.lesson: Lesson | None = None
        self.reset_at: float | None = None  # until the lab has settled from it
        self._system, self._calls_per_hour, self._warn = system, calls_per_hour, warn
        self._resetting = asyncio.Lock()

    async def act(self, action: Action) -> None:
        """An action that an exercise may be waiting for."""
        await send(self._system, action)
        if self.lesson:
            self.lesson.observe(action, self._system.now)

    async def reset(self, quiet: bool = False) -> list[str]:
        """Says what failed."""
        system = self._system
        async with self._resetting:
            actions = reset_actions(system.plan, await system.state(), 0 if quiet else self._calls_per_hour)
            failures = await try_each(system, actions)
            self.reset_at = system.now
            return failures

    async def finish_reset(self, state: State) -> None:
        """Once the lab has settled."""
        if self.reset_at is None or self._resetting.locked():
            return
        waited = state["t"] - self.reset_at
        quiet = not (self.lesson and self.lesson.phase == "preparing" and state["controller"]["calls"])
        if waited > LONGEST_SETTLING or (waited > SHORTEST_SETTLING and quiet and is_settled(state)):
            self.reset_at = None
            await try_each(self._system, last_touches(state))
            if self.lesson and self.lesson.phase == "preparing":
                self.lesson.phase = "briefing"

    async def start(self, lesson: Lesson) -> None:
        self.lesson = lesson
        if failures := await self.reset(quiet=True):
            self._warn(f"The lab is not fully reset: {failures[0]}")

    def begin(self) -> None:
        if self.lesson is None or self.lesson.phase == "preparing":
            raise BadInput("no exercise is ready to begin")
        if self.lesson.phase == "briefing":
            self.lesson.begin(self._system.now)

    async def end(self) -> None:
        """One that is running goes to its debrief. Any other is put away."""
        lesson = self.lesson
        if lesson is None:
            return
        was = lesson.phase
        if was == "running":
            lesson.finish(self._system.now)
        else:
            self.lesson = None
        if was != "debrief":
            await self.reset()

    async def take_steps(self) -> None:
        if (lesson := self.lesson) and lesson.phase == "running":
            for step in lesson.advance(self._system.now):
                try:
                    await self.act(step.action)
                except ZoneError as error:
                    self._warn(f"A step of the exercise failed: {error}")
            if lesson.over and lesson is self.lesson:
                await self.reset()
