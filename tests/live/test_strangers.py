"""Safe by default: what a peer without the secrets, or a page from elsewhere, cannot do."""

import asyncio
import os
import socket
from random import Random

import aiohttp
import pytest

from benchmarks._garbage import garbage, sample_datagrams
from tests.live.watching import watching
from tests.rig import make_plan
from tests.support import command
from trunking.node.management import LARGEST_BODY

SECRET = "0123456789abcdef-secret"


@pytest.mark.parametrize(
    ("line", "given", "missing"),
    [
        (["zonectl", "serve", "classroom", "--host", "0.0.0.0"], {}, "ZONECTL_TOKEN"),
        (
            ["zonectl", "serve", "classroom", "--host", "0.0.0.0"],
            {"ZONECTL_TOKEN": SECRET},
            "ZONECTL_LINK_KEY",
        ),
        (["sitesim", "classroom", "--controller", "controller.invalid"], {}, "ZONECTL_LINK_KEY"),
        (["subscriber-sim", "classroom", "--host", "0.0.0.0"], {"ZONECTL_TOKEN": "short"}, "ZONECTL_TOKEN"),
        (["zonelab", "up", "classroom", "--host", "0.0.0.0"], {}, "ZONECTL_TOKEN"),
    ],
)
def test_beyond_loopback_a_node_will_not_start_without_its_secrets(line, given, missing):
    done = command(*line, "--port", 0, env=os.environ | given)
    assert done.returncode == 2
    assert f"is beyond loopback, so set {missing} " in done.stderr


async def test_without_a_token_only_pages_of_the_same_origin_on_loopback_are_served():
    async with watching(make_plan()) as lab, aiohttp.ClientSession() as http:
        address = lab.system.controller.management

        async def status(headers, body=b'{"do": "restore_controller"}'):
            async with http.post(f"http://{address}/actions", data=body, headers=headers) as response:
                assert response.status == 200 or (await response.json())["error"]
                return response.status

        assert await status({}) == await status({"Origin": f"http://{address}"}) == 200
        assert await status({"Origin": "http://elsewhere.invalid"}) == await status({"Origin": "null"}) == 403
        assert await status({"Origin": "http://127.0.0.1:1"}) == 403
        assert await status({"Host": "rebound.invalid", "Origin": "http://rebound.invalid"}) == 403
        assert await status({}, b" " * (LARGEST_BODY + 1)) == 413
        for body in (b"", b"[" * 100_000, b"\xff", b'{"do": "ptt", "radio": 1}', b'{"do": []}'):
            assert await status({}, body) == 400


async def test_with_secrets_set_calls_go_on_through_garbage_and_no_secret_is_logged(monkeypatch, capfd):
    for name, value in (
        ("ZONECTL_TOKEN", SECRET),
        ("ZONECTL_LINK_KEY", SECRET[::-1]),
        ("ZONECTL_LOG", "debug"),
    ):
        monkeypatch.setenv(name, value)
    plan = make_plan()
    datagrams = garbage(sample_datagrams(plan), Random(1))
    async with watching(plan) as lab, aiohttp.ClientSession() as http:
        url = f"http://{lab.system.controller.management}"
        assert (await http.get(f"{url}/healthz")).status == 200
        for path in ("/state", "/metrics", "/events", f"/state?token={SECRET}x"):
            assert (await http.get(url + path)).status == 401

        await lab.do("ptt", radio="FIRE-A")
        await lab.sees("heard", radio="FIRE-B")
        with socket.socket(type=socket.SOCK_DGRAM) as stranger:
            for _ in range(50):
                for address in lab.system.endpoints().values():
                    for _ in range(40):
                        stranger.sendto(next(datagrams), address)
                await asyncio.gather(*(peer.client.get("/about") for peer in lab.system.peers))
        await lab.do("ptt", radio="LAW-B", duration=0.2)
        await lab.sees("heard", radio="LAW-A")
        assert not [event for event in lab.events if event.event == "call_ended" and event.talkgroup == 101]
        for child in lab.system.children[:2]:
            metrics = await (await http.get(f"http://{child.management}/metrics?token={SECRET}")).text()
            assert "internal_errors" not in metrics
            assert "zonectl_malformed_total 0" not in metrics
    logs = "".join(capfd.readouterr())
    assert "call_granted" in logs
    assert SECRET not in logs
    assert SECRET[::-1] not in logs
