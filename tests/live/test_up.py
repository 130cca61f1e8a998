"""`zonelab up` and the three programs, from the command line."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from urllib.request import urlopen

import psutil
import pytest

from tests.support import BIN, command
from zonelab.commands import up


@contextmanager
def running(program, *arguments, **options):
    with subprocess.Popen(
        [BIN / program, *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        **options,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def read_until(stream, pattern):
    for line in stream:
        if found := re.search(pattern, line):
            return found
    raise AssertionError(f"the output ended without {pattern}")


def test_labs_run_side_by_side_and_leave_no_process_however_they_end():
    endings = [signal.SIGINT, signal.SIGTERM, signal.SIGKILL]
    guarded = os.environ | {"ZONECTL_TOKEN": "a token of some length"}
    with ExitStack() as stack:
        labs = [
            stack.enter_context(running("zonelab", "up", "classroom", "--calls-per-hour", 9000, env=env))
            for env in (None, None, guarded)
        ]
        assert read_until(labs[0].stdout, "^Console: .*#join=instructor")
        address = read_until(labs[2].stdout, r"^Lab: http://(\S+)")[1]
        assert labs[2].stdout.readline() == f"`zonelab links {address}` prints the console's links.\n"
        assert "#join=instructor" in command("zonelab", "links", address, env=guarded).stdout
        for lab, ending in zip(labs, endings, strict=True):
            read_until(lab.stdout, r"[1-9]\d* calls granted")
            children = psutil.Process(lab.pid).children()
            programs = sorted(child.cmdline()[3] for child in children)
            assert programs == ["sitesim", "subscriber_sim", "zonectl"]
            lab.send_signal(ending)
            assert "Traceback" not in lab.stderr.read()  # it ends when the last child has let go of it
            assert lab.wait() == (-ending if ending is signal.SIGKILL else 0)
            _, alive = psutil.wait_procs(children, timeout=5)
            assert [child for child in alive if child.status() != psutil.STATUS_ZOMBIE] == []


def test_links_are_printed_to_a_terminal_and_never_to_a_file(monkeypatch, tmp_path):
    with ExitStack() as stack:
        _, terminal = (stack.enter_context(os.fdopen(end, "w")) for end in os.openpty())
        for output, printed in ((terminal, True), (stack.enter_context((tmp_path / "log").open("w")), False)):
            with monkeypatch.context() as patch:
                patch.setattr(sys, "stdout", output)
                assert [up._may_print_links(token) for token in ("", "secret")] == [printed, printed]


@pytest.mark.parametrize(
    ("kind", "line"),
    [
        (socket.SOCK_DGRAM, ["zonectl", "serve"]),
        (socket.SOCK_DGRAM, ["sitesim"]),
        (socket.SOCK_STREAM, ["subscriber-sim"]),
        (socket.SOCK_STREAM, ["zonelab", "up"]),
    ],
)
def test_a_taken_port_gets_one_line(kind, line):
    with socket.socket(type=kind) as taken:
        taken.bind(("127.0.0.1", 0))
        port = taken.getsockname()[1]
        done = command(*line, "classroom", "--port", port)
    assert done.returncode == 3
    assert re.fullmatch(
        rf"error: cannot listen on \w+ port {port} of 127.0.0.1: Address already in use\n", done.stderr
    )


def test_the_three_programs_make_a_system_when_started_by_hand():
    def started(process):
        return json.loads(read_until(process.stderr, r'^\{.*"started".*')[0])

    with ExitStack() as stack:
        controller = started(stack.enter_context(running("zonectl", "serve", "classroom", "--port", 0)))
        link = f"localhost:{controller['udp']['controller']}"
        sites = started(
            stack.enter_context(running("sitesim", "classroom", "--port", 0, "--controller", link))
        )
        where = [f"--site={name.removeprefix('site:')}=:{port}" for name, port in sites["udp"].items()]
        traffic = ["--radios", 10, "--calls-per-hour", 9000]
        radios = stack.enter_context(running("subscriber-sim", "classroom", "--port", 0, *traffic, *where))
        started(radios)
        with urlopen(
            f"http://{controller['management']}/events?since=0&only=call_granted", timeout=60
        ) as events:
            assert json.loads(events.readline())["sites"]
        radios.terminate()
        assert radios.wait() == 0
