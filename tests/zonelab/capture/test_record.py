import asyncio
import json
import shutil
import subprocess
from collections import Counter
from contextlib import asynccontextmanager, suppress
from types import SimpleNamespace

import pytest

from protocol.link_control import CALL_TERMINATION
from tests.rig import make_plan
from tests.support import need
from trunking.actions import parse_action
from trunking.errors import BadInput
from trunking.node.core import Boot
from zonelab.capture.pcap import read_packets
from zonelab.capture.record import capture
from zonelab.decoding.captures import capture_lines
from zonelab.systems.local import launch
from zonelab.systems.virtual import VirtualSystem


def decoded(path):
    with path.open("rb") as file:
        return [json.loads(line) for line in capture_lines(file, path.name, True)]


def test_a_virtual_capture_begins_with_the_first_datagram_and_is_on_the_calendar(call_capture):
    with call_capture.open("rb") as file:
        times = [packet.time for packet in read_packets(file)]
    assert times == sorted(times)
    assert times[0] == Boot().calendar
    first = decoded(call_capture)[:2]
    assert [(m["name"], m["source"], m["destination"]) for m in first] == [
        ("HELLO", "127.0.0.1:7500", "127.0.0.1:7400"),
        ("HELLO", "127.0.0.1:7501", "127.0.0.1:7400"),
    ]


def test_a_call_can_be_followed_through_the_capture(call_capture):
    call = [(m["name"], m["site_id"]) for m in decoded(call_capture) if 5 <= m["t"] < 5.003]
    assert call[:6] == [
        ("GRP_V_REQ", 1),
        ("REQUEST", 1),
        ("ASSIGN", 1),
        ("GRP_V_CH_GRANT", 1),
        ("ASSIGN", 2),
        ("GRP_V_CH_GRANT", 2),
    ]


async def test_another_tap_doubles_nothing_and_outlasts_the_capture(tmp_path):
    system, events = VirtualSystem(make_plan()), []
    system.listeners.append(events.extend)
    await system.act(parse_action({"do": "tap"}))
    await system.run_until(1)
    async with capture(system, tmp_path / "late.pcap"):
        await system.run_until(2)
    names = Counter(message["name"] for message in decoded(tmp_path / "late.pcap"))
    assert (names["HELLO"], names["U_REG_REQ"]) == (2, 4)
    await system.run_until(8)
    assert any(event.event == "datagram" and event.t > 3 for event in events)


async def test_a_file_that_cannot_be_written_is_named(tmp_path):
    with pytest.raises(BadInput, match=r"x\.pcap: No such file"):
        async with capture(VirtualSystem(make_plan()), tmp_path / "missing" / "x.pcap"):
            pass


@asynccontextmanager
async def tcpdump(system, path):
    """On the lab's own ports only. Gives the reason if it cannot capture here."""
    if not shutil.which("tcpdump"):
        yield "tcpdump is not installed"
        return
    wanted = " or ".join(f"udp port {port}" for _, port in system.endpoints().values())
    with path.open("wb") as file:  # it gives up its privileges before it would open a file itself
        line = ["tcpdump", "-i", "lo", "--immediate-mode", "-U", "-c", "5000", "-w", "-", wanted]
        process = await asyncio.create_subprocess_exec(*line, stdout=file, stderr=subprocess.PIPE)
    try:
        said = (await process.stderr.readline()).decode()
        refusal = "" if "listening on" in said else said
        yield refusal
        while not refusal and path.read_bytes().count(CALL_TERMINATION) < 2:  # until it has caught up
            assert system.now < 120
            await system.run_until(system.now + 0.05)
    finally:
        with suppress(ProcessLookupError):
            process.terminate()
        await process.wait()


@pytest.fixture(scope="module")
def live(tmp_path_factory):
    """One call on real processes, captured by the lab and by tcpdump."""
    folder, events = tmp_path_factory.mktemp("live"), []
    made = SimpleNamespace(ours=folder / "ours.pcap", theirs=folder / "theirs")

    def count(name):
        return sum(event.event == name for event in events)

    async def run():
        async with launch(make_plan(), listeners=[events.extend]) as system, capture(system, made.ours):
            made.ports = {name: f"{host}:{port}" for name, (host, port) in system.endpoints().items()}
            async with tcpdump(system, made.theirs) as made.refusal:
                await system.run_until(60, lambda: count("in_service") == 4)
                await system.act(parse_action({"do": "ptt", "radio": 1, "for": 0.2}))
                await system.run_until(90, lambda: count("call_ended"))

    asyncio.run(run())
    return made


def test_a_live_capture_has_the_first_datagrams_and_the_real_ports(live):
    messages = decoded(live.ours)
    first = next(message for message in messages if message["site_id"] == 1)
    assert first["name"] == "HELLO"
    assert (first["source"], first["destination"]) == (live.ports["site:A"], live.ports["controller"])
    assert {m["site_id"] for m in messages if m["name"] == "GRP_V_CH_GRANT"} == {1, 2}


def test_tcpdump_sees_what_the_lab_captures(live):
    need("tcpdump")
    if live.refusal:
        pytest.skip(f"tcpdump may not capture here: {live.refusal}")

    def on_the_air(path):
        call = [m for m in decoded(path) if m["name"] in ("GRP_V_REQ", "GRP_V_CH_GRANT", "VOICE_START")]
        return {(m["name"], m["source"], m["destination"], str(m["fields"])) for m in call}

    assert on_the_air(live.theirs) == on_the_air(live.ours)
    assert len(on_the_air(live.ours)) == 6
