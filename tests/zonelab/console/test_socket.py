"""A shared lab, as a program that is not our page finds it."""

import asyncio
import gc
import socket
from contextlib import asynccontextmanager

import aiohttp
import pytest
import pytest_asyncio

from trunking.actions import parse_action
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import LOOPBACK, bind
from zonelab.console import attach, visit
from zonelab.console.screen import Screen
from zonelab.systems.local import launch
from zonelab.systems.server import LabServer

pytestmark = pytest.mark.asyncio(loop_scope="module")
LAB_TOKEN = "the-token-of-a-shared-lab"


class Shared:
    def __init__(self, system, session, links):
        self.system, self.session, self.links = system, session, links

    def token(self, name):
        return (self.links.trainees.get(name) or self.links.instructor).partition("#join=")[2]

    @asynccontextmanager
    async def page(self, name):
        async with self.session.ws_connect("/console/socket") as page:
            await page.send_json({"type": "join", "token": self.token(name)})
            await next_of(page, "hello")
            yield page

    async def shown(self, radio):
        return next(r for r in (await self.system.state())["radios"]["radios"] if r["alias"] == radio)

    async def until(self, radio, **wanted):
        async with asyncio.timeout(30):
            while not wanted.items() <= (await self.shown(radio)).items():
                await self.system.run_until(self.system.now + 0.05)


async def next_of(page, kind):
    async with asyncio.timeout(30):
        while (message := await page.receive_json())["type"] != kind:
            pass
    return message


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def shared():
    with bind(socket.SOCK_STREAM, LOOPBACK, 0) as sock:
        url = f"http://{LOOPBACK}:{sock.getsockname()[1]}"
        async with launch(Plan(load_fleetmap("classroom"))) as system, aiohttp.ClientSession(url) as session:
            server = LabServer(system, LAB_TOKEN)
            links = attach(server, url)
            async with server.serving(sock):
                yield Shared(system, session, links)


async def test_a_links_token_is_no_key_to_the_http_api(shared):
    async def status(token):
        headers = {"Authorization": f"Bearer {token}"}
        async with shared.session.post("/actions", json={"do": "clear_faults"}, headers=headers) as response:
            return response.status

    tokens = ["", shared.token("POLICE-1"), shared.token("instructor"), LAB_TOKEN]
    assert [await status(token) for token in tokens] == [401, 401, 401, 200]
    assert LAB_TOKEN not in str(shared.links)


async def test_the_links_are_told_only_for_the_labs_own_token(shared):
    async with shared.session.get("/links") as response:
        assert response.status == 401
    async with shared.session.get("/links", headers={"Authorization": f"Bearer {LAB_TOKEN}"}) as response:
        assert shared.links.instructor in (await response.json())["links"]


@pytest.mark.parametrize("token", ["", "1001.mistyped"])
async def test_without_a_good_link_a_page_learns_nothing(shared, token):
    async with shared.session.ws_connect("/console/socket") as page:
        await page.send_json({"type": "join", "token": token})
        assert [message.json()["type"] async for message in page] == ["refused"]


async def test_only_the_consoles_own_files_are_served(shared):
    for path, status in (("/", 200), ("/console/js/main.js", 200), ("/console/roles.py", 404)):
        async with shared.session.get(path) as response:
            assert response.status == status


async def test_a_trainee_is_told_what_they_may_not_do_and_stays_connected(shared):
    refused = [
        ({"type": "act", "action": {"do": "power_off", "radio": "POLICE-2"}}, "works only POLICE-1"),
        ({"type": "act", "action": {"do": "ptt", "radio": "NOBODY"}}, "no radio 'NOBODY'"),
        ({"type": "reset"}, "Only the instructor"),
        ({"type": "start", "title": "Site trunking"}, "Only the instructor"),
        ({"type": "invite", "unit": 1002, "base_url": ""}, "Only the instructor"),
        ({"type": "look", "view": "instructor"}, "no view 'instructor'"),
        ({"type": "ladder", "radio": "x"}, "cannot read that message"),
        ([], "cannot read that message"),
    ]
    async with shared.page("POLICE-1") as page:
        for request, cause in refused:
            await page.send_json(request)
            assert cause in (await next_of(page, "notice"))["text"]
    await shared.until("POLICE-2", state="in_service")


async def test_a_page_that_goes_silent_loses_its_key(shared, monkeypatch):
    monkeypatch.setattr(visit, "KEY_LEASE", 1.0)
    await shared.until("BUS-1", state="in_service")
    async with shared.page("BUS-1") as page:
        pressed = told = -1.0
        shown = None
        while (now := shared.system.now) < pressed + 1.5 or now > told + 0.8:
            if now > told + 0.8:  # at first, and after a stall of this process, which rightly loses the key
                await page.send_json({"type": "act", "action": {"do": "ptt", "radio": "BUS-1"}})
                pressed = now
            await page.send_json({"type": "holding"})
            told = now
            await shared.system.run_until(now + 0.1)
            shown = await shared.shown("BUS-1")
        assert shown["ptt"] is not None
        await shared.until("BUS-1", ptt=None)
        assert not page.closed


async def test_an_old_connection_does_not_release_a_newer_key(shared):
    key = {"type": "act", "action": {"do": "ptt", "radio": "POLICE-4"}}
    await shared.until("POLICE-4", state="in_service")
    async with shared.page("POLICE-4") as new:
        async with shared.page("POLICE-4") as old:
            await old.send_json(key)
            await shared.until("POLICE-4", ptt="talking")
            await new.send_json(key)
            await new.send_json({"type": "reset"})
            await next_of(new, "notice")  # requests are taken in order
        await shared.system.run_until(shared.system.now + 0.3)
        await shared.until("POLICE-4", ptt="talking")
    await shared.until("POLICE-4", ptt=None)


async def test_a_page_that_closes_while_a_frame_is_compressed_logs_nothing(shared, monkeypatch, caplog):
    loop = asyncio.get_running_loop()
    compressing, gone, left = asyncio.Event(), asyncio.Event(), asyncio.Event()
    in_thread, close, run = loop.run_in_executor, Screen.close, visit.Visit.run

    async def held_up(*arguments):
        compressing.set()
        await gone.wait()
        return await in_thread(*arguments)

    async def run_and_tell(self):
        self._screen.notify("large " * 20_000)  # aiohttp compresses a large message in a thread
        await run(self)
        left.set()

    monkeypatch.setattr(loop, "run_in_executor", held_up)
    monkeypatch.setattr(Screen, "close", lambda self: (close(self), gone.set()))
    monkeypatch.setattr(visit.Visit, "run", run_and_tell)
    async with shared.session.ws_connect("/console/socket", compress=15) as page:
        await page.send_json({"type": "join", "token": shared.token("POLICE-1")})
        await compressing.wait()
    await left.wait()
    await shared.system.drain()
    gc.collect()
    assert caplog.text == ""


async def test_a_reset_ends_the_patch_of_a_console_that_has_failed(shared):
    system = shared.system
    for keys in ({"do": "patch", "talkgroups": ["POLICE", "EMS"]}, {"do": "fail_console"}):
        await system.act(parse_action({**keys, "console": "DISPATCH"}, system.plan.names))
    await system.drain()
    async with shared.page("instructor") as page:
        await page.send_json({"type": "reset"})
        assert (await next_of(page, "notice"))["text"] == "The lab is reset."
    assert (await system.state())["controller"]["patches"] == []
