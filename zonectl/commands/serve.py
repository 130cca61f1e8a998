from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from aiohttp import web

from trunking.actions.base import Target
from trunking.cli import SystemArgument
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import CONTROLLER_PORT, LOOPBACK
from trunking.node.core import CONTROLLER
from trunking.node.host import Host
from trunking.node.process import EventsOption, HostOption, Process, SeedOption, SupervisedOption, run_process
from zonectl.controller import Controller
from zonectl.records.keeper import Keeper, RecordsOption


def command(
    system: SystemArgument,
    host: HostOption = LOOPBACK,
    port: Annotated[
        int,
        typer.Option(min=0, max=65535, help="UDP for the sites, and TCP for management. 0 is any free port."),
    ] = CONTROLLER_PORT,
    records: RecordsOption = None,
    seed: SeedOption = 0,
    events: EventsOption = None,
    supervised: SupervisedOption = False,
) -> None:
    """Run the zone controller."""

    def describe(plan: Plan) -> Process:
        return Process(
            Target.CONTROLLER,
            host,
            port,
            lambda boot: [Controller(plan, boot)],
            served={CONTROLLER: port},
            extensions=[partial(_keep_records, records)] if records else [],
            seed=seed,
            events=events,
        )

    run_process(system, supervised, describe)


@asynccontextmanager
async def _keep_records(path: Path, host: Host, app: web.Application) -> AsyncIterator[None]:
    controller = host.nodes[CONTROLLER]
    assert isinstance(controller, Controller)
    with closing(Keeper(path)) as keeper:
        keeper.follow_controller(controller)
        keeper.report_to(host.listeners, host.clock)
        keeper.start()
        host.after_action.append(keeper.after_action)
        yield
