"""Kill the controller at random moments, under calls and changes, and see what its records kept."""

import asyncio
import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import uvloop

from benchmarks._figures import Figure, Options, run
from trunking import presets
from trunking.actions import parse_action
from trunking.errors import CannotRun
from trunking.fleetmap.plan import Plan
from trunking.node.client import Client
from trunking.node.logs import configure_logs
from zonelab.records import keep_records
from zonelab.systems.local import Layout, LocalSystem, launch

FIRST_ID = 2_000_000
RADIOS, CALLS_A_SECOND = 1500, 100
ADMINISTRATORS = 3
SHORTEST_LIFE, LONGEST_LIFE = 1.2, 3.0  # from the first grant, so that there is more than a second to lose
MOST_LOST = 1.0


@dataclass
class Outcome:
    kills: int = 0
    clean: int = 0
    grants: int = 0
    grants_lost: int = 0
    oldest_lost: float = 0.0  # seconds before its kill
    acknowledged: list[tuple[str, int]] = field(default_factory=list)
    changes_lost: set[tuple[str, int]] = field(default_factory=set)


async def _administer(client: Client, numbers: Iterator[int], outcome: Outcome) -> None:
    with suppress(CannotRun):
        for number in numbers:
            for do in ("add_radio", "disable_radio", "inhibit"):
                await client.act(parse_action({"do": do, "radio": number, "by": "crashes"}))
                outcome.acknowledged.append((do, number))
                await asyncio.sleep(0.02)


async def _witness(client: Client, grants: list[tuple[float, int]], busy: asyncio.Event) -> None:
    """The controller's live event stream, which does not pass through the records."""
    with suppress(CannotRun):
        async for events in client.events(0, ["call_granted"]):
            grants += [(event.t, event.as_dict().get("call", 0)) for event in events]
            busy.set()


def _check_file(path: Path, grants: list[tuple[float, int]], killed: float, outcome: Outcome) -> None:
    """Read-only, so that it is the controller that has to recover the file."""
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
        outcome.clean += database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        rows = database.execute("SELECT data FROM call_log WHERE event = 'call_granted'")
        logged = {(grant["t"], grant["call"]) for grant in (json.loads(data) for (data,) in rows)}
        audited = set(database.execute("SELECT action, json_extract(keys, '$.radio') FROM audit"))
    lost = [t for t, call in grants if (t, call) not in logged]
    outcome.grants, outcome.grants_lost = outcome.grants + len(grants), outcome.grants_lost + len(lost)
    outcome.oldest_lost = max([outcome.oldest_lost, *(killed - t for t in lost)])
    outcome.changes_lost |= set(outcome.acknowledged) - audited


async def _check_controller(lab: LocalSystem, outcome: Outcome) -> None:
    radios = (await lab.act(parse_action({"do": "get_fleetmap"})))["radios"]
    standing = {("add_radio", radio["id"]) for radio in radios}
    standing |= {("disable_radio", radio["id"]) for radio in radios if radio.get("enabled") is False}
    standing |= {("inhibit", order["radio"]) for order in (await lab.state())["controller"]["inhibited"]}
    outcome.changes_lost |= set(outcome.acknowledged) - standing


async def crash(plan: Plan, path: Path, kills: int, radios: int, calls_a_second: float) -> Outcome:
    outcome, chance, numbers = Outcome(), Random(kills), count(FIRST_ID)
    with keep_records(path) as records:
        async with launch(plan, Layout(controller_arguments=records.controller_arguments)) as lab:
            records.attach(lab)
            await lab.act(parse_action({"do": "add_radios", "count": radios}))
            traffic = {"do": "traffic", "calls_per_hour": 3600 * calls_a_second, "talk_time": 0.5}
            await lab.act(parse_action(traffic))
            for _ in range(kills):
                client, busy = Client(lab.controller.management), asyncio.Event()
                grants: list[tuple[float, int]] = []
                jobs = [_administer(client, numbers, outcome) for _ in range(ADMINISTRATORS)]
                working = asyncio.gather(_witness(client, grants, busy), *jobs)
                await asyncio.wait_for(busy.wait(), 60)
                await asyncio.sleep(chance.uniform(SHORTEST_LIFE, LONGEST_LIFE))
                killed = lab.now
                await lab.controller.kill()
                await working
                await client.close()
                outcome.kills += 1
                _check_file(path, grants, killed, outcome)
                await lab.restart_controller()
                await _check_controller(lab, outcome)
    return outcome


def measure(options: Options) -> Iterator[Figure]:
    configure_logs("lab", "error")
    fleetmap = presets.build("wyoming")
    settings = fleetmap.settings.model_copy(update={"air": "ideal", "hang_time": 0})
    plan = Plan(fleetmap.model_copy(update={"settings": settings}))
    with TemporaryDirectory() as folder:
        kills = 3 if options.quick else 50
        got = uvloop.run(crash(plan, Path(folder, "records.db"), kills, RADIOS, CALLS_A_SECOND))
    lost, changes = len(got.changes_lost), len(got.acknowledged)
    yield Figure(
        "Kills after which the records are sound", f"{got.clean} of {kills}", "", "all", got.clean == kills
    )
    yield Figure("Acknowledged changes lost", f"{lost} of {changes:,}", "", "none", changes > 0 and not lost)
    yield Figure(
        "Oldest call record lost, before its kill",
        f"{got.oldest_lost:.2f} s ({got.grants_lost:,} of {got.grants:,} grants)",
        "",
        f"under {MOST_LOST:g} s",
        got.oldest_lost < MOST_LOST,
    )


if __name__ == "__main__":
    run(measure)
