import asyncio
import json
import subprocess
from collections import Counter

import pytest

from protocol.link_control import CALL_TERMINATION
from tests.rig import make_plan
from tests.support import command, need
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


async def start_tcpdump(ports, path):
    """Only the lab's own ports. It writes to its output, because it gives up its privileges first."""
    wanted = " or ".join(f"udp port {port}" for port in ports)
    with path.open("wb") as file:
        line = [need("tcpdump"), "-i", "lo", "--immediate-mode", "-U", "-c", "5000", "-w", "-", wanted]
        tcpdump = await asyncio.create_subprocess_exec(*line, stdout=file, stderr=subprocess.PIPE)
    if b"listening on" not in (said := await tcpdump.stderr.readline()):
        await tcpdump.wait()
        pytest.skip(f"tcpdump may not capture here: {said.decode()}")
    return tcpdump


async def live_call(system, events):
    def seen(name):
        return lambda: sum(event.event == name for event in events)

    await system.run_until(60, lambda: seen("in_service")() == 4)
    await system.act(parse_action({"do": "ptt", "radio": "FIRE-A", "for": 0.2}, system.plan.names))
    await system.run_until(90, seen("call_ended"))
    await system.drain()


async def test_a_live_capture_has_the_first_datagrams_and_the_real_ports(tmp_path):
    events, path = [], tmp_path / "live.pcap"
    async with launch(make_plan(), listeners=[events.extend]) as system, capture(system, path):
        await live_call(system, events)
        ports = {name: f"{host}:{port}" for name, (host, port) in system.endpoints().items()}
    messages = decoded(path)
    first = next(message for message in messages if message["site_id"] == 1)
    assert (first["name"], first["source"], first["destination"]) == (
        "HELLO",
        ports["site:A"],
        ports["controller"],
    )
    assert {m["site_id"] for m in messages if m["name"] == "GRP_V_CH_GRANT"} == {1, 2}


async def test_tcpdump_sees_what_the_lab_captures(tmp_path):
    events, ours, theirs = [], tmp_path / "ours.pcap", tmp_path / "theirs"
    async with launch(make_plan(), listeners=[events.extend]) as system, capture(system, ours):
        tcpdump = await start_tcpdump([port for _, port in system.endpoints().values()], theirs)
        try:
            await live_call(system, events)
            while theirs.read_bytes().count(CALL_TERMINATION) < 2:  # until it has caught up
                assert system.now < 120
                await system.run_until(system.now + 0.05)
        finally:
            tcpdump.terminate()
            await tcpdump.wait()

    def on_the_air(messages):
        call = [m for m in messages if m["name"] in ("GRP_V_REQ", "GRP_V_CH_GRANT", "VOICE_START")]
        return {(m["name"], m["source"], m["destination"], str(m["fields"])) for m in call}

    result = command("zonelab", "decode", "--json", theirs)
    assert on_the_air(map(json.loads, result.stdout.splitlines())) == on_the_air(decoded(ours))
    assert len(on_the_air(decoded(ours))) == 6
