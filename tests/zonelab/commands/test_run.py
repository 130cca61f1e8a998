import json
import os
import signal
import subprocess
from xml.etree import ElementTree

from tests.support import BIN, command
from zonelab.scenario.load import LIBRARY

HEAD = f"fleetmap: {LIBRARY / 'fleetmaps/two-sites.yaml'}\n"


def test_the_reference_scenario_gives_the_same_bytes_whatever_the_hash_seed(reference_data, tmp_path):
    scenario = reference_data / "examples/busy-then-failsoft.yaml"
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed}
        done = command("zonelab", "run", scenario, "--events", tmp_path / seed, env=environment)
        assert (done.returncode, done.stderr) == (0, "")
        assert done.stdout.endswith("8 of 8 expectations met\n")
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
    assert b'"event":"call_granted"' in (tmp_path / "1").read_bytes()


def test_several_scenarios_all_run_and_are_reported_as_junit(tmp_path):
    (tmp_path / "fails.yaml").write_text(HEAD + "duration: 1\nexpect: [{event: heard}, {event: affiliated}]")
    (tmp_path / "bad.yaml").write_text(HEAD + "duration: soon")
    done = command(
        "zonelab", "run", "fails.yaml", "bad.yaml", "group-call", "--junit", "out.xml", cwd=tmp_path
    )
    assert done.returncode == 2
    assert "FAIL  fails.yaml:3: heard: expected at least 1, saw 0" in done.stdout
    assert done.stdout.endswith("1 of 3 scenarios passed\n")
    assert done.stderr.startswith("error: bad.yaml:2: duration:")
    report = ElementTree.parse(tmp_path / "out.xml").getroot()
    totals = [
        [each.get(key) for key in ("name", "tests", "failures", "errors")] for each in (report, *report)
    ]
    assert totals == [
        ["zonelab", "5", "1", "1"],
        ["fails.yaml", "2", "1", "0"],
        ["bad.yaml", "1", "0", "1"],
        ["group-call", "2", "0", "0"],
    ]


def test_a_live_run_misses_nothing_at_its_start_or_its_end(tmp_path):
    text = """duration: 3
steps: {at: 0, do: fail_channel, site: SOUTH, frequency: 852.5125}
expect:
  - {event: controller_state, count: 0}
  - {message: HELLO, count: 0}
  - {event: channel_state, count: 0}
  - {event: call_denied, count: 0}
"""
    (tmp_path / "s.yaml").write_text(HEAD + text)
    options = ["--live", "--ladder", "--events", "e.jsonl", "--pcap", "c.pcap"]
    done = command("zonelab", "run", "s.yaml", *options, cwd=tmp_path)
    assert done.returncode == 1, done.stderr
    assert [line[:4] for line in done.stdout.splitlines() if line[:4] in ("FAIL", "ok  ")] == ["FAIL"] * 3 + [
        "ok  "
    ]
    assert " HELLO " in done.stdout and (tmp_path / "c.pcap").stat().st_size > 1000
    names = {json.loads(line)["event"] for line in (tmp_path / "e.jsonl").read_text().splitlines()}
    assert "channel_state" in names and "datagram" not in names


def test_ctrl_c_ends_a_long_virtual_run(tmp_path):
    (tmp_path / "s.yaml").write_text(HEAD + "duration: 9999d")
    line = [BIN / "zonelab", "run", "s.yaml", "--events", "/dev/stdout"]
    with subprocess.Popen(line, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            process.stdout.readline()
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60)[1] == b"error: interrupted\n"
        finally:
            process.kill()
