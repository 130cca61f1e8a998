"""What all four programs share: their help, their output files and their exit statuses."""

import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from importlib import import_module

import pytest

from tests.support import BIN
from zonelab.scenario.load import LIBRARY


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """A command line, in this process and an empty folder. Gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("zonelab.systems.running.configure_logs", lambda *_: None)

    def run(line):
        monkeypatch.setattr(sys, "argv", line.split())
        with pytest.raises(SystemExit) as ended:
            import_module(f"{sys.argv[0].replace('-', '_')}.cli").main()
        return ended.value.code, *capsys.readouterr()

    return run


@pytest.mark.parametrize("program", ["zonelab", "zonectl", "sitesim", "subscriber-sim"])
def test_all_help_is_in_whole_sentences_and_plain_words(run, program):
    lines = [program]
    for line in lines:
        status, text, _ = run(f"{line} --help")
        assert status == 0
        assert not re.search(r"<\w[^<>]*>|\[\[|\.\.\.\W*\.\.\.", text), text
        assert "{" not in text.splitlines()[0]
        listed = re.findall(r"(?m)^  (\S+) +(.*(?:\n   .*)*)", text.partition("\nCommands:")[2])
        assert listed == sorted(listed)
        for name, summary in listed:
            assert re.search(r"[^.]\.$", summary), f"{line} {name}: {summary}"
            lines.append(f"{line} {name}")
    assert (len(lines) > 20) == program.startswith("zone")


def test_help_gives_the_choices_of_an_argument(run):
    assert re.search(r"KIND +One of fleetmap, scenario, event\.", run("zonelab schema --help")[1])


def test_the_version_is_the_packages(run):
    status, text, _ = run("zonelab --version")
    assert status == 0 and re.fullmatch(r"zonectl \d+\.\d+\S*\n", text)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (
            "zonelab up my.yaml --events my.yaml",
            "my.yaml: --events would write over a fleetmap or a scenario",
        ),
        ("zonelab up classroom --pcap my.db", "my.db: --pcap would write over a records database"),
        ("zonelab up classroom --events old --pcap no/new", "no/new: there is no such folder"),
        ("zonelab up classroom --events new --records new", "new: --events would write over another"),
        ("zonelab run my.json --events link", "link: --events would write over another"),
        ("zonelab run group-call --events new --junit new", "new: --junit would write over another"),
        ("zonelab run group-call --junit .", ".: that is a folder"),
        ("zonelab dissector -o my.yaml", "my.yaml: --output would write over a fleetmap or a scenario"),
        ("zonectl serve my.json --events my.json", "my.json: --events would write over another"),
        ("sitesim my.yaml --events my.yaml", "my.yaml: --events would write over a fleetmap or a scenario"),
    ],
)
def test_an_output_that_would_lose_something_is_refused_first(run, tmp_path, line, cause):
    for name in ("my.yaml", "my.json", "old"):
        (tmp_path / name).write_text("mine")
    (tmp_path / "link").hardlink_to(tmp_path / "my.json")
    with closing(sqlite3.connect(tmp_path / "my.db")) as database:
        database.execute("CREATE TABLE mine (n)")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, _, errors = run(line)
    assert status == 2 and errors.startswith(f"error: {cause}")
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_an_earlier_runs_output_is_replaced_and_a_device_may_take_several(run, tmp_path):
    (tmp_path / "out.xml").write_text("old")
    assert (
        run(f"zonelab run {LIBRARY}/group-call.yaml --junit out.xml --events /dev/null --pcap /dev/null")[0]
        == 0
    )
    assert (tmp_path / "out.xml").read_text().startswith("<?xml")


@pytest.mark.parametrize("line", ["run group-call --junit", "run group-call --pcap", "dissector -o"])
def test_a_full_disk_names_the_file(run, line):
    status, _, errors = run(f"zonelab {line} /dev/full")
    assert (status, errors) == (3, "error: /dev/full: No space left on device\n")


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_closed_pipe_is_not_taken_for_a_failed_test(unbuffered):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        done = subprocess.run(
            [BIN / "zonelab", "decode", "0000C401750064003039"],
            stdout=pipe,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
        )
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_program_runs_with_its_standard_streams_closed():
    assert subprocess.run(["sh", "-c", '"$0" run group-call <&- >&- 2>&-', BIN / "zonelab"]).returncode == 0
