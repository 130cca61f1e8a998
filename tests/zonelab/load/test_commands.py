import asyncio
import json
import re
import signal
import socket

import psutil
import pytest

from tests.support import BIN, command
from trunking.actions import parse_action
from trunking.errors import BadInput
from trunking.node.addresses import LOOPBACK, bind
from zonelab.commands._traffic import read_grade
from zonelab.load.channels import Grade
from zonelab.load.guests import guest_ids, udp_endpoints
from zonelab.load.results import results_of
from zonelab.load.run import EVENTS, Phase, Run
from zonelab.load.target import own_system
from zonelab.load.workload import Workload
from zonelab.systems.local import Layout, launch
from zonelab.systems.server import LabServer

PIPE = asyncio.subprocess.PIPE


def test_simulate_writes_both_reports_and_fails_a_threshold(fleetmap, tmp_path):
    line = [
        "--radios",
        200,
        "--calls-per-hour",
        14_400,
        "--duration",
        "1m",
        "-t",
        "queued<1%",
        "-t",
        "p99<50ms",
    ]
    done = command(
        "zonelab", "simulate", fleetmap, *line, "--report", "r.json", "--report", "r.html", cwd=tmp_path
    )
    assert done.returncode == 1, done.stderr
    assert re.search(r"FAIL  queued<1%: \d+\.\d+%\nok    p99<50ms: 2 ms", done.stdout)
    results, page = json.loads((tmp_path / "r.json").read_text()), (tmp_path / "r.html").read_text()
    assert results["calls_offered"] == results["calls_granted"] + results["calls_denied"] > 200
    assert (
        f"{results['calls_queued']} queued" in done.stdout and "2 of 2 sites would need more" in done.stdout
    )
    assert page.count("<svg") == 6 and "Erlang C" in page
    assert not re.search(r"<script|<link|src=|href=|url\(", page)


def test_a_mistake_is_found_before_anything_starts(fleetmap):
    done = command(
        "zonelab", "load", fleetmap, "--radios", 1, "--rate", 1, "--duration", "1h", "--report", "r.txt"
    )
    assert (done.returncode, done.stderr) == (2, "error: r.txt: a report's name ends in .json or .html\n")


async def test_a_generator_that_stalls_is_named_as_the_bottleneck(plan):
    async with own_system(plan, Layout(radio_processes=2, only=EVENTS)) as target:
        run = Run(target, Workload(300, 40, 3, talk_time=0.05))
        generator = psutil.Process(target.system.children[-1].process.pid)

        def stall(run):
            if run.phase is Phase.CALLING:
                run.on_tick = lambda run: None
                generator.send_signal(signal.SIGSTOP)
                asyncio.get_running_loop().call_later(2, generator.send_signal, signal.SIGCONT)

        run.on_tick = stall
        await run.play()
    results = results_of(run, Grade())
    assert results["radios_in_service"] == 301
    assert results["calls_offered"] + results["calls_missed"] == pytest.approx(120, abs=40)
    assert results["generator"]["missed_behind"] > 0
    assert results["latency"]["late"]["max"] > 0.5
    assert "The generator, not the target, is the bottleneck" in results["warnings"][0]
    assert [each["role"] for each in results["processes"]] == [
        "controller",
        "sites",
        "radios",
        "radios",
        "lab",
    ]


async def test_load_on_a_running_lab_leaves_it_as_it_was(plan, fleetmap):
    events = []
    with bind(socket.SOCK_STREAM, LOOPBACK, 0) as sock:
        async with launch(plan, listeners=[events.extend]) as lab, LabServer(lab, "").serving(sock):
            await lab.act(parse_action({"do": "add_radios", "count": 10}))
            line = f"--radios 40 --rate 20 --duration 1s --talk-time 50ms --json --target {LOOPBACK}:"
            line += f"{sock.getsockname()[1]} -t granted>5"
            load = await asyncio.create_subprocess_exec(
                BIN / "zonelab", "load", fleetmap, *line.split(), stdout=PIPE
            )
            results = json.loads((await load.communicate())[0])
            await lab.drain()
    assert load.returncode == 0
    assert results["radios_in_service"] == 40
    assert [each["role"] for each in results["processes"]] == ["radios", "lab"]
    assert sum(each["requests"] for each in results["sites"]) > 0
    guests = set(range(15_999_960, 16_000_000))
    assert {event.radio for event in events if event.event == "call_granted"} <= guests
    assert {event.radio for event in events if event.event == "deregistered"} == guests


def test_guests_must_fit_in_the_simulated_ids(plan):
    assert guest_ids(plan, 10, first=15_000_000) == (15_000_000, 15_999_999)
    with pytest.raises(BadInput, match="room for 2000000 radios"):
        guest_ids(plan, 2_000_001)
    with pytest.raises(BadInput, match="from 14000000 to 15999990"):
        guest_ids(plan, 10, first=15_999_991)


def test_a_far_labs_loopback_is_not_mistaken_for_ours():
    with pytest.raises(BadInput, match="its own loopback"):
        udp_endpoints("http://lab.example:7300", {"role": "lab", "udp": {"site:A": "127.0.0.1:7500"}})


def test_a_grade_is_a_share_and_perhaps_a_wait():
    assert read_grade("2%") == Grade(0.02, 0)
    assert read_grade("1%@1.5s") == Grade(0.01, 1.5)
    for text in ("0.01", "0%", "100%", "1%@soon"):
        with pytest.raises(BadInput, match="--grade"):
            read_grade(text)
