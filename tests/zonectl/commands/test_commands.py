"""The administrator's commands, against real processes."""

import asyncio
import json
import re
import socket
import sqlite3
import sys
from contextlib import closing

import pytest

from tests.dispatch_rig import county
from trunking.actions import parse_action
from trunking.fleetmap.load import load_fleetmap
from trunking.node.addresses import LOOPBACK, bind
from zonectl.cli import main
from zonelab.records import keep_records
from zonelab.systems.local import Layout, launch
from zonelab.systems.server import LabServer


@pytest.fixture
def zonectl(monkeypatch, capsys):
    """Runs a command in a thread, which spares each the start of a process."""

    def run():
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code

    async def zonectl(line, *more, status=0):
        monkeypatch.setattr(sys, "argv", ["zonectl", *line.split(), *map(str, more)])
        capsys.readouterr()
        code, printed = await asyncio.to_thread(run), capsys.readouterr()
        assert code == status, printed
        return json.loads(printed.out) if "--json" in line else printed.out + printed.err

    return zonectl


class Bench:
    def __init__(self, system):
        self.system, self.events = system, []
        system.listeners.append(self.events.extend)

    async def expect(self, event, **keys):
        def found():
            return any(e.event == event and keys.items() <= e.as_dict().items() for e in self.events)

        await self.system.run_until(self.system.now + 60, found)
        assert found()
        self.events.clear()

    async def in_service(self, count):
        async with asyncio.timeout(60):
            while (await self.system.state())["radios"]["states"]["in_service"] < count:
                await self.system.run_until(self.system.now + 0.1)


@pytest.fixture
async def bench(tmp_path, monkeypatch):
    with keep_records(tmp_path / "records.db") as records, bind(socket.SOCK_STREAM, LOOPBACK, 0) as sock:
        layout = Layout(controller_arguments=records.controller_arguments)
        async with launch(county(), layout) as system, LabServer(system, "").serving(sock):
            records.attach(system)
            monkeypatch.setenv("ZONECTL_CONTROLLER", system.controller.management)
            monkeypatch.setenv("ZONECTL_LAB", f":{sock.getsockname()[1]}")
            bench = Bench(system)
            await bench.in_service(11)
            yield bench


async def test_an_administrators_day(bench, zonectl, tmp_path):
    assert "2 of 2 linked" in await zonectl("status")
    assert [row["working"] for row in await zonectl("sites --json")] == [3, 3]
    rows = await zonectl("affiliations --json --site b --talkgroup law")
    assert [(row["alias"], row["name"]) for row in rows] == [("LAW-B", "LAW")]
    await zonectl("do console_ptt console=DESK talkgroups=FIRE talkgroups=LAW")
    await bench.expect("call_granted", talkgroup=102)
    assert [row["alias"] for row in await zonectl("calls --json")] == ["DESK", "DESK"]
    await zonectl("do console_release console=DESK")
    assert await zonectl("queue") == "no calls are queued\n"

    await zonectl("radio add 50 --alias NEW --agency Fire --site A --data --by Dana")
    await zonectl("radio change NEW --priority 2 --clear sites")
    await zonectl("radio disable new --for 2h")
    new = (await zonectl("radio list --json --agency fire"))[-1]
    assert (new["priority"], new["sites"], new["data"], new["enabled"]) == (2, None, True, False)
    await zonectl("talkgroup add 500 FLOOD --site A")
    await zonectl("access grant FLOOD --for 14d --emergency --requested-by Lee")
    assert [row["name"] for row in await zonectl("access list --json")] == ["FLOOD"]
    assert re.search(r"FLOOD +statewide +\S+-0[56]:00", await zonectl("access list"))
    await zonectl("agency suspend Police --for 1d")
    assert "did you mean 'Police'" in await zonectl("radio list --agency Polise", status=2)
    assert "answered from B" in await zonectl("radio check FIRE-B")
    assert "did not answer" in await zonectl("radio check NEW", status=1)
    assert await zonectl("radio inhibit FIRE-A") == "radio FIRE-A is inhibited\n"
    assert (await zonectl("radio inhibit 50")).endswith("when it is next on the air\n")
    assert "does not list that ID" in await zonectl("radio inhibit 51")
    await zonectl("radio regroup FIRE-B --to FLOOD --lock")
    await bench.expect("radio_regrouped", radio=2, talkgroup=500)
    assert "did you mean 'FIRE-A'" in await zonectl("radio disable FIRE_A", status=2)
    assert "at most 60 days" in await zonectl("access grant RED --for 61d --requested-by Lee", status=2)
    assert (await zonectl("audit --json"))[0]["by"] == "Dana"
    assert re.search(r"-0[56]:00 +Dana", await zonectl("audit"))

    assert await zonectl("outage report Fence --severity 4 --site A") == "outage 1 is open\n"
    await zonectl("outage update 1 --severity 2 --repairer Acme")
    with closing(sqlite3.connect(tmp_path / "records.db")) as database:
        assert json.loads(database.execute("SELECT entry FROM outages").fetchone()[0])["repairer"] == "Acme"
    assert [row["severity"] for row in await zonectl("outage list --json")] == [2]

    await zonectl("export -o", tmp_path / "live.yaml")
    assert "--force" in await zonectl("export -o", tmp_path / "live.yaml", status=2)
    assert "records database" in await zonectl("export --force -o", tmp_path / "records.db", status=2)
    assert "folder" in await zonectl("export -o", tmp_path / "nowhere/live.yaml", status=2)
    await zonectl("export --force -o", tmp_path / "live.yaml")
    await bench.system.controller.kill()
    await bench.expect("outage_opened", kind="zone", severity=1)
    assert "no answer from" in await zonectl("status", status=3)
    await zonectl("export -o", tmp_path / "stored.yaml", "--records", tmp_path / "records.db")
    exported = load_fleetmap(tmp_path / "live.yaml")
    assert exported == load_fleetmap(tmp_path / "stored.yaml")
    assert (exported.radios[-1].alias, exported.talkgroups[-1].name) == ("NEW", "FLOOD")


async def test_a_locked_database_gives_a_clear_error_while_calls_go_on(bench, zonectl, tmp_path):
    with closing(sqlite3.connect(tmp_path / "records.db", timeout=60, isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        refused = await zonectl("radio disable LAW-A", status=3)
        assert (
            "records.db cannot be written: another program has it locked. The change is in effect" in refused
        )
        await bench.system.act(parse_action({"do": "wireline_ptt", "console": 901, "talkgroups": 102}))
        await bench.expect("heard", radio=4)
        assert "locked" in await zonectl("status")
        other.execute("COMMIT")
        await bench.expect("records_state", error=None)
        assert other.execute("SELECT key FROM provisioning").fetchall() == [("3",)]
        assert other.execute("SELECT count(*) FROM call_log WHERE event = 'call_granted'").fetchone() == (1,)
