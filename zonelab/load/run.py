"""One run: switch the radios on, offer the calls, and wait for the last answers."""

from collections.abc import Callable
from contextlib import suppress
from enum import StrEnum
from math import inf

from subscriber_sim.exchanges import LONGEST_BACK_OFF
from trunking.actions.base import Action
from trunking.actions.faults import FailSite, RestoreSite
from trunking.actions.radio import Watch
from trunking.actions.traffic import StopRadios
from trunking.errors import CannotRun, ZoneError
from zonelab.load import calls, channels
from zonelab.load.calls import CallTally
from zonelab.load.channels import ChannelTally
from zonelab.load.target import Target
from zonelab.load.workload import Shape, Workload

EVENTS = (*calls.EVENTS, *channels.EVENTS)
FIRST_SEARCH = 8.0  # until then, a radio that is out of range may only be waiting for a site to start
HURRIED_LEAVING = 2.0
UNSETTLED = ("searching", "holding_off", "registering")


class Phase(StrEnum):
    SWITCHING_ON = "switching on"
    CALLING = "calling"
    SETTLING = "settling"
    LEAVING = "leaving"


class Run:
    def __init__(self, target: Target, workload: Workload, watch: bool = False) -> None:
        """With `watch`, radios give the events that show what their users hear, which cost time."""
        self.target, self.workload, self.plan = target, workload, target.system.plan
        self.calls, self.channels = CallTally(workload.duration), ChannelTally(self.plan)
        self.on_tick: Callable[[Run], None] = lambda run: None
        self.phase, self.phase_began, self.phase_length = Phase.SWITCHING_ON, self.now, 0.0
        self.states: dict[str, int] = {}
        self.in_service = 0  # as the calls began
        self.ready_after: float | None = None
        self.restored_at: float | None = None
        self.recovered_after: float | None = None
        self.finished = False
        self._watch = watch
        self._still_calling = False
        self._failed: dict[int | str, None] = {}
        target.listen(self.calls.add)
        target.listen(self.channels.add)

    @property
    def now(self) -> float:
        return self.target.system.now

    async def play(self) -> None:
        """If it is cancelled, the tallies still hold what was measured."""
        try:
            await self._switch_on()
            await self._call()
            await self._settle()
            self.finished = True
        finally:
            self.target.hand_on()
            settings = self.plan.settings
            self.calls.close(self.now, (settings.retries + 1) * (settings.answer_wait + LONGEST_BACK_OFF))
            self.channels.close(self.now)
            if self.target.outlives_us:
                with suppress(ZoneError):
                    await self._leave()

    def _enter(self, phase: Phase, length: float) -> None:
        self.phase, self.phase_began, self.phase_length = phase, self.now, length

    async def _look(self) -> None:
        self.states, self._still_calling = await self.target.census()
        self.target.hand_on()
        if self.target.usage and self.phase is Phase.CALLING:
            self.target.usage.sample()
        self.on_tick(self)

    async def _pass(self, end: float = inf, longest: float = inf) -> None:
        await self.target.system.run_until(min(end, self.now + min(longest, self.target.tick)))
        await self._look()

    async def _until(self, end: float) -> None:
        while self.now < end - 1e-3:
            await self._pass(end)

    def _unsettled(self) -> int:
        return sum(self.states[state] for state in UNSETTLED)

    async def _wait_for_radios(self, settled: Callable[[], bool]) -> None:
        """For as long as more keep coming into service."""
        most, progress_at = self.states["in_service"], self.now
        while not settled() and self.now - progress_at < self.target.patience:
            await self._pass(longest=1.0)
            if self.states["in_service"] > most:
                most, progress_at = self.states["in_service"], self.now

    async def _switch_on(self) -> None:
        if not self._watch:
            await self.target.act(Watch(on=False))
        off = (await self.target.census())[0]["off"]
        self._enter(Phase.SWITCHING_ON, (await self.target.act(self.workload.arrival()))["over"])
        await self._look()
        await self._until(self.phase_began + self.phase_length)

        def settled() -> bool:
            searching = self.states["out_of_range"] and self.now - self.phase_began < FIRST_SEARCH
            return self.states["off"] <= off and not self._unsettled() and not searching

        await self._wait_for_radios(settled)
        self.in_service, self.ready_after = self.states["in_service"], self.now - self.phase_began
        if not self.in_service:
            found = ", ".join(f"{n:,} {state.replace('_', ' ')}" for state, n in self.states.items() if n)
            hint = (
                "; is the target running this SYSTEM, at those addresses?" if self.target.outlives_us else ""
            )
            raise CannotRun(f"no radio came into service ({found or 'there are none'}){hint}")

    async def _call(self) -> None:
        schedule, usage = self.workload.schedule(self.plan), self.target.usage
        self._enter(Phase.CALLING, self.workload.duration)
        start = self.calls.start = self.channels.start = self.phase_began
        self.channels.end = start + self.workload.duration
        if usage:
            usage.begin()
        try:
            for at, action in schedule:
                await self._until(start + at)
                await self._act(action)
            await self._until(self.channels.end)
        finally:
            if usage:
                usage.end()

    async def _act(self, action: Action) -> None:
        if isinstance(action, FailSite):
            self._failed[action.site] = None
        elif isinstance(action, RestoreSite):
            self.restored_at = self.restored_at or self.now
        await self.target.act(action)
        if isinstance(action, RestoreSite):
            del self._failed[action.site]

    async def _settle(self) -> None:
        self._enter(Phase.SETTLING, self.target.patience)
        end = self.now + self.target.patience
        while self._still_calling and self.now < end:
            await self._pass(longest=1.0)
        await self._pass(longest=1.0)  # for events that are on their way
        while self.calls.open and self.now < end:
            await self._pass(longest=1.0)
        if self.workload.shape is Shape.STORM and self.restored_at:
            await self._wait_for_radios(lambda: self.states["in_service"] >= self.in_service)
            await self.target.system.drain()
            if self.states["in_service"] >= self.in_service:
                self.recovered_after = max(0.0, self.calls.last_in_service - self.restored_at)

    async def _leave(self) -> None:
        """Affiliations that were left behind would go on drawing the target's calls to their sites."""
        for site in self._failed:
            await self.target.act(RestoreSite(site=site))
        stop = StopRadios(over=None if self.finished else HURRIED_LEAVING)
        self._enter(Phase.LEAVING, (await self.target.act(stop))["over"])
        await self._until(self.now + self.phase_length + 2 * self.plan.settings.answer_wait)
