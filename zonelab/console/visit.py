"""One page's connection, from its token to the release of whatever it left keyed."""

import asyncio
from contextlib import suppress

import segno
from aiohttp import WSMsgType, web

from trunking.actions import parse_action
from trunking.actions.base import Action
from trunking.actions.console import ConsolePtt, ConsoleRelease
from trunking.actions.radio import PrivateCall, Ptt, ReleasePtt
from trunking.errors import BadInput, ZoneError
from zonelab.console import requests
from zonelab.console.hub import Hub
from zonelab.console.layout import describe_system
from zonelab.console.lesson import Lesson
from zonelab.console.reasons import sentence
from zonelab.console.roles import Seat, permit
from zonelab.console.screen import Screen

MOST_WAITING = 100
KEY_LEASE = 4.0  # a connection can die without closing, so a key that is held must be heard from


class Visit:
    def __init__(self, hub: Hub, socket: web.WebSocketResponse, seat: Seat) -> None:
        self._hub, self._socket, self._seat = hub, socket, seat
        self._screen = Screen(hub, seat)
        # Requests are carried out in order but apart from the reading, which must go on answering pings.
        self._inbox: asyncio.Queue[str | bytes | None] = asyncio.Queue()
        self._releases: dict[int, Action] = {}

    async def run(self) -> None:
        hub, seat = self._hub, self._seat
        self._screen.send(
            "hello",
            role=seat.role,
            unit=seat.unit,
            views=seat.views,
            layout=describe_system(hub.plan, hub.system.overseer.boot.calendar),
            exercises=hub.catalogue.describe() if seat.role == "instructor" else [],
            open=hub.keys.open,
        )
        hub.pages.add(self._screen)
        hub.hurry(renew=True)
        writer, worker = asyncio.create_task(self._write()), asyncio.create_task(self._work())
        try:
            async for message in self._socket:
                if (
                    message.type not in (WSMsgType.TEXT, WSMsgType.BINARY)
                    or self._inbox.qsize() > MOST_WAITING
                ):
                    break
                self._inbox.put_nowait(message.data)
        finally:
            hub.pages.discard(self._screen)
            # Cancelled in the middle of a compressed frame, the writer would leave aiohttp's error unclaimed.
            self._screen.close()
            self._inbox.put_nowait(None)
            await asyncio.shield(asyncio.gather(worker, writer))

    async def _write(self) -> None:
        with suppress(ConnectionError):
            while message := await self._screen.next_message():
                await self._socket.send_str(message.decode())
        await self._socket.close()

    async def _work(self) -> None:
        try:
            while (data := await self._next_request()) is not None:
                try:
                    await self._obey(requests.read_request(data))
                except ZoneError as error:
                    self._screen.notify(sentence(str(error)))
        finally:
            self._screen.close()
            await self._let_go()

    async def _next_request(self) -> str | bytes | None:
        with suppress(TimeoutError):
            async with asyncio.timeout(KEY_LEASE):
                return await self._inbox.get()
        await self._let_go()
        return await self._inbox.get()

    async def _let_go(self) -> None:
        """Unless the user is back on another connection, and has keyed again there."""
        while self._releases:
            unit, release = self._releases.popitem()
            if self._hub.keyed.get(unit) is self._screen:
                del self._hub.keyed[unit]
                with suppress(ZoneError):
                    await self._hub.act(release)

    async def _obey(self, request: requests.Request) -> None:
        hub, screen, seat = self._hub, self._screen, self._seat
        match request:
            case requests.Seen():
                screen.seen()
                return
            case requests.Holding():
                return
            case requests.Act():
                await self._act(parse_action(request.action, hub.plan.names))
            case requests.Look():
                screen.look(request.view, request.unit)
            case requests.Filter():
                screen.filter(request.topics, request.text)
            case requests.Ladder():
                t = hub.system.now if request.t is None else request.t
                screen.send("ladder", **hub.ladders.of(request.radio, request.talkgroup, t))
            case requests.Begin() if (lesson := hub.teacher.lesson) and seat.unit in lesson.exercise.cast:
                hub.teacher.begin()
            case _ if seat.role == "instructor":
                await self._obey_instructor(request)
            case _:
                raise BadInput("only the instructor can do that")
        hub.hurry(renew=isinstance(request, requests.Look | requests.Start))

    async def _obey_instructor(self, request: requests.Request) -> None:
        hub = self._hub
        match request:
            case requests.Start():
                exercise = hub.catalogue[request.title]
                await hub.teacher.start(Lesson(exercise, hub.journal.words, request.demonstration))
            case requests.Begin():
                hub.teacher.begin()
            case requests.End():
                await hub.teacher.end()
            case requests.Reset():
                hub.teacher.lesson = None
                if failures := await hub.teacher.reset():
                    raise BadInput(f"the lab is not fully reset: {failures[0]}")
                self._screen.notify("The lab is reset.", "good")
            case requests.Invite():
                seat = hub.keys.trainees.get(str(request.unit))
                if seat is None:
                    raise BadInput(f"the fleetmap lists no radio or console {request.unit}")
                link = hub.keys.link(request.base_url, seat)
                code = [list(row) for row in segno.make(link, micro=False).matrix]
                self._screen.send("invitation", unit=seat.unit, link=link, code=code)

    async def _act(self, action: Action) -> None:
        permit(self._seat, action, self._hub.plan)
        match action:
            case Ptt(duration=None) | PrivateCall(duration=None):
                self._hold(int(action.radio), ReleasePtt(radio=action.radio))
            case ConsolePtt(duration=None):
                self._hold(int(action.console), ConsoleRelease(console=action.console))
            case ReleasePtt():
                self._releases.pop(int(action.radio), None)
            case ConsoleRelease():
                self._releases.pop(int(action.console), None)
        await self._hub.act(action)

    def _hold(self, unit: int, release: Action) -> None:
        self._releases[unit] = release
        self._hub.keyed[unit] = self._screen
