"""`Lab`: a whole trunked system in the hands of a test."""

import asyncio
import secrets
import socket
from collections.abc import AsyncIterator, Mapping
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar, overload
from urllib.parse import urlsplit

from trunking.actions import parse_action
from trunking.errors import BadInput, ZoneError
from trunking.events.base import Event
from trunking.events.sites import Datagram
from trunking.node.addresses import LOOPBACK, Endpoint, bind, is_loopback
from trunking.node.guard import token_for
from zonelab.lab.actions import Actions, Fault, Ref, Seconds, seconds
from zonelab.lab.journal import ExpectationFailed, Journal, section
from zonelab.lab.programs import Program, spawn
from zonelab.lab.setup import Address, SystemSource, Yours, foreign_nodes, node_name, read_system, unsettled
from zonelab.lab.story import Story
from zonelab.ladder import Message
from zonelab.scenario.load import Scenario, load_scenario, with_audio
from zonelab.scenario.nearest import Nearest, show
from zonelab.scenario.patterns import Pattern, message_names, read_message_pattern, read_pattern
from zonelab.scenario.play import Judge, play, watch_for
from zonelab.systems.base import System
from zonelab.systems.connected import connect
from zonelab.systems.local import Layout, launch
from zonelab.systems.server import LabServer
from zonelab.systems.virtual import VirtualSystem

DEFAULT_SYSTEM = "classroom"
READY_POLL = 0.1

E = TypeVar("E", bound=Event)


class Lab(Actions):
    """Open one with `async with Lab.virtual()`, `Lab.local()` or `Lab.connect()`."""

    def __init__(self, system: System, journal: Journal, scenario: Scenario | None = None) -> None:
        self.url: str | None = None  # of its HTTP API, if it is live
        self.faults: list[Fault] = []
        self._system, self._journal, self._scenario = system, journal, scenario
        self._story = Story(system, journal)
        self._addresses: dict[str, Endpoint] = {}
        self._programs: list[Program] = []
        self._tapped: list[str] = []
        self._loop = asyncio.get_running_loop()

    @classmethod
    @asynccontextmanager
    async def virtual(
        cls,
        system: SystemSource = DEFAULT_SYSTEM,
        *,
        seed: int | None = None,
        ready: bool = True,
        tap: bool = True,
    ) -> AsyncIterator["Lab"]:
        """In this process, on a clock that jumps. The same seed gives the same events."""
        plan, boot, scenario = read_system(system, seed)
        virtual, journal = VirtualSystem(plan, boot), Journal(plan)
        virtual.listeners.append(journal)
        async with cls(virtual, journal, scenario)._running(ready, tap, fresh=True) as lab:
            yield lab

    @classmethod
    @asynccontextmanager
    async def local(
        cls,
        system: SystemSource = DEFAULT_SYSTEM,
        *,
        seed: int | None = None,
        ready: bool = True,
        tap: bool = True,
        yours: Yours = (),
    ) -> AsyncIterator["Lab"]:
        """As processes on free ports. `yours` names the sites, or the `controller`, that you play."""
        plan, boot, scenario = read_system(system, seed)
        foreign, journal = foreign_nodes(plan, yours), Journal(plan)
        with bind(socket.SOCK_STREAM, LOOPBACK, 0) as sock:
            async with (
                launch(plan, Layout(boot.seed, boot.calendar, foreign=foreign), [journal]) as local,
                LabServer(local, token_for(LOOPBACK)).serving(sock),
            ):
                lab = cls(local, journal, scenario)
                lab.url = f"http://{LOOPBACK}:{sock.getsockname()[1]}"
                lab._addresses = local.endpoints() | foreign
                async with lab._running(ready and not foreign, tap, fresh=True):
                    yield lab

    @classmethod
    @asynccontextmanager
    async def connect(cls, url: str, *, token: str | None = None, tap: bool = True) -> AsyncIterator["Lab"]:
        """To a lab that is running. At the end, the faults made by this one's methods are repaired."""
        async with connect(url, token) as connected:
            lab = cls(connected, Journal(connected.plan))
            connected.listeners.append(lab._journal)
            lab.url = connected.client.url
            # The lab's names for its nodes may mean nothing out here, so they are sought at its host.
            host = urlsplit(lab.url).hostname or LOOPBACK
            host = LOOPBACK if is_loopback(host) else host
            lab._addresses = {name: (host, port) for name, (_, port) in connected.endpoints().items()}
            lab._story.since = connected.now
            async with lab._running(False, tap, fresh=False):
                yield lab

    @asynccontextmanager
    async def _running(self, ready: bool, tap: bool, fresh: bool) -> AsyncIterator["Lab"]:
        name = f"lab-{secrets.token_hex(4)}"
        async with AsyncExitStack() as stack:
            if not fresh:
                stack.push_async_callback(self._leave_as_found, name)
            stack.push_async_callback(lambda: asyncio.gather(*(each.stop() for each in self._programs)))
            if tap:
                self._journal([*await self._system.tap(name, earlier=fresh)])
                self._tapped = self._system.our_sites()
            if ready:
                with suppress(ExpectationFailed):  # a radio that never settles may be what the test is about
                    await self.ready()
            yield self

    async def _leave_as_found(self, tap: str) -> None:
        while self.faults:
            with suppress(ZoneError):
                await self.faults[-1].repair()
        with suppress(ZoneError):
            await self._system.tap(tap, on=False)

    # Acting and waiting.

    @property
    def now(self) -> float:
        """Seconds from the lab's start."""
        return self._system.now

    def _check_loop(self) -> None:
        if self.url and asyncio.get_running_loop() is not self._loop:
            raise RuntimeError(
                "this lab runs on another event loop; give the test and its fixture one loop_scope"
            )

    async def do(self, action: str, /, **keys: Any) -> Any:
        """Any action, with its keys as in a scenario. `for` is written `duration`. Returns its result."""
        __tracebackhide__ = True
        self._check_loop()
        parsed = with_audio(parse_action({**keys, "do": action}, self._system.plan.names), Path())
        self._story.before_action()
        self._journal.actions.append((self.now, parsed))
        result = await self._system.act(parsed)
        self._story.after_action()
        return result

    def _site_name(self, site: Ref) -> str:
        return self._system.plan.site(site).name

    async def wait(self, duration: Seconds) -> None:
        """Let time pass. Unlike a sleep, it works in virtual time."""
        self._check_loop()
        await self._story.wait(seconds(duration))

    async def ready(self, within: Seconds = 15) -> None:
        """Wait until our sites are on the air, and our radios are no longer finding one or registering."""
        __tracebackhide__ = True
        end, ours = self.now + seconds(within), self._system.our_sites()
        while True:
            await self._system.run_until(self.now + READY_POLL)
            busy = unsettled(await self.state(), ours)
            if not busy:
                return await self.wait(0)
            if self.now >= end:
                raise self._failure(
                    f"expected to be ready within {seconds(within):g} s, but {', '.join(busy)}"
                )

    async def play(self, scenario: str | Path | None = None) -> None:
        """Play a scenario from now, and check it. By default, the one that the lab was made from."""
        __tracebackhide__ = True
        loaded = self._scenario if scenario is None else load_scenario(scenario, self._system.plan)
        if loaded is None:
            raise BadInput("this lab was not made from a scenario, so name one")
        self._check_loop()
        self._as_action()
        judge = Judge(loaded, self.now)
        self._check_watched(judge.patterns, taps_itself=True)
        verdicts = await play(loaded, self._system, judge)
        if failed := [str(verdict) for verdict in verdicts if not verdict.passed]:
            title = f"{loaded.name}, played from {judge.origin:.3f} s, failed"
            raise self._failure(section(title, failed))

    # Expecting.

    @overload
    async def expect(self, event: type[E], /, *, within: Seconds = 5, **keys: Any) -> E: ...
    @overload
    async def expect(self, event: str, /, *, within: Seconds = 5, **keys: Any) -> Any: ...
    async def expect(self, event: type[Event] | str, /, *, within: Seconds = 5, **keys: Any) -> Any:
        """Wait for an event or a message with these values, and return it.

        It may have come already, since the last action. Each one meets only one expectation.
        """
        __tracebackhide__ = True
        pattern, end = self._pattern(event, keys), self._story.now + seconds(within)
        await watch_for(self._system, [pattern])
        if found := await self._story.find(pattern, end):
            return found
        nearest = Nearest(pattern, self._story.since, end, "met an earlier expectation")
        for each in self._story.source(pattern):
            nearest.see(each)
        title = f"expected {pattern.text} within {seconds(within):g} s, by {end:.3f} s"
        raise self._failure(f"{title}\n\n{section('Nearest', nearest.lines(self._system.plan))}", pattern)

    async def expect_no(self, event: type[Event] | str, /, *, during: Seconds, **keys: Any) -> None:
        """Let time pass, and fail if such an event or message has come since the last action."""
        __tracebackhide__ = True
        pattern, end = self._pattern(event, keys), self._story.now + seconds(during)
        await watch_for(self._system, [pattern])
        if found := await self._story.find(pattern, end):
            title = f"expected no {pattern.text} for {seconds(during):g} s, but there was"
            raise self._failure(section(title, [show(found, self._system.plan)]), pattern)

    @overload
    async def seen(self, event: type[E], /, **keys: Any) -> list[E]: ...
    @overload
    async def seen(self, event: str, /, **keys: Any) -> list[Any]: ...
    async def seen(self, event: type[Event] | str, /, **keys: Any) -> list[Any]:
        """Every such event or message since the lab was opened."""
        __tracebackhide__ = True
        pattern = self._pattern(event, keys)
        await self._story.catch_up()
        return sorted(filter(pattern.matches, self._story.source(pattern)), key=lambda each: each.t)

    def _pattern(self, event: type[Event] | str, keys: Mapping[str, Any]) -> Pattern:
        __tracebackhide__ = True
        self._check_loop()
        name = event if isinstance(event, str) else str(event.__struct_config__.tag)
        read = read_message_pattern if name in message_names() or name.isupper() else read_pattern
        pattern = read(name, keys, self._system.plan.names)
        if isinstance(pattern, list):
            raise BadInput(*map(str, pattern))
        if pattern.kind is Datagram:
            raise BadInput("a lab reads datagrams into messages; name one, such as GRP_V_CH_GRANT")
        self._check_watched([pattern])
        return pattern

    def _check_watched(self, patterns: list[Pattern], taps_itself: bool = False) -> None:
        """Or else a negative expectation would pass for want of anyone looking."""
        tapped = self._system.our_sites() if taps_itself else self._tapped
        for pattern in patterns:
            site = pattern.values.get("site")
            if pattern.kind is Message and not (site in tapped if site else tapped):
                raise BadInput(f"{pattern.text}: messages are seen only at our own sites, with `tap` on")

    def _failure(self, title: str, pattern: Pattern | None = None) -> ExpectationFailed:
        radios = [pattern.values.get(key) for key in ("radio", "talker", "target")] if pattern else []
        return ExpectationFailed(f"{title}\n\n{self.account(*filter(None, radios))}")

    # Looking.

    async def state(self, detail: bool = False) -> dict[str, Any]:
        """A snapshot of the `controller`, `sites`, `radios` and `lab`. `detail` lists every radio."""
        self._check_loop()
        return await self._system.state(detail)

    def ladder(self, since: float = 0.0, routine: bool = False) -> str:
        """A diagram of the messages. `routine` adds status broadcasts and keep-alives."""
        return self._journal.ladder(since, routine)

    def account(self, *radios: int) -> str:
        """The last actions and messages, and the output of your programs, as a failure shows them."""
        parts = [
            self._journal.account(self._story.since, radios),
            *(each.account() for each in self._programs),
        ]
        return "\n\n".join(parts)

    # The user's own programs.

    def address(self, node: Ref) -> Address:
        """Where a site, or the `controller`, listens. For one of `yours`, where your program is to listen."""
        name = node_name(self._system.plan, node)
        if name not in self._addresses:
            raise BadInput(f"{node} cannot be reached" if self.url else _NO_SOCKETS)
        return Address(*self._addresses[name])

    async def start(
        self, *command: object, env: Mapping[str, str] | None = None, cwd: Path | str | None = None
    ) -> Program:
        """Run a program, without a shell, until the lab closes. It finds the lab in `ZONELAB_URL`."""
        __tracebackhide__ = True
        if self.url is None or not command:
            raise BadInput("name a program to start" if self.url else _NO_SOCKETS)
        self._check_loop()
        self._as_action()
        name, process = await spawn(list(map(str, command)), {"ZONELAB_URL": self.url, **(env or {})}, cwd)
        self._programs.append(Program(name, process, lambda: self.now, self._as_action, self._failure))
        return self._programs[-1]

    def _as_action(self) -> None:
        self._story.before_action()
        self._story.after_action()


_NO_SOCKETS = (
    "a lab in virtual time has no sockets for another program; use Lab.local or the live_lab fixture"
)
