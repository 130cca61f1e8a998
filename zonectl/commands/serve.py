from typing import Annotated

import typer

from trunking.actions.base import Target
from trunking.cli import SystemArgument
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import CONTROLLER_PORT, LOOPBACK
from trunking.node.core import CONTROLLER
from trunking.node.process import EventsOption, HostOption, Process, SeedOption, SupervisedOption, run_process
from zonectl.controller import Controller


def command(
    system: SystemArgument,
    host: HostOption = LOOPBACK,
    port: Annotated[
        int,
        typer.Option(min=0, max=65535, help="UDP for the sites, and TCP for management. 0 is any free port."),
    ] = CONTROLLER_PORT,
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
            seed=seed,
            events=events,
        )

    run_process(system, supervised, describe)
