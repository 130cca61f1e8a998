import re
from typing import Annotated

import typer

from subscriber_sim.fleet import Fleet
from trunking.actions import parse_action
from trunking.actions.base import Target
from trunking.actions.traffic import MOST_CALLS_PER_HOUR, MOST_RADIOS
from trunking.cli import SystemArgument, run_command
from trunking.errors import BadInput
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import LOOPBACK, RADIOS_PORT, site_endpoints
from trunking.node.process import EventsOption, HostOption, Process, SeedOption, SupervisedOption, run_process


def command(
    system: SystemArgument,
    radios: Annotated[
        int,
        typer.Option(min=0, max=MOST_RADIOS, help="Simulated radios, beside those that the fleetmap lists."),
    ] = 0,
    calls_per_hour: Annotated[float, typer.Option(min=0, max=MOST_CALLS_PER_HOUR, help="Random calls.")] = 0,
    site: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=HOST:PORT", help="Where a site is, if not where --sites-at puts it. Repeatable."
        ),
    ] = None,
    sites_at: Annotated[
        str, typer.Option(metavar="HOST:PORT", help="The first site. The others count on from its port.")
    ] = LOOPBACK,
    part: Annotated[
        str,
        typer.Option(
            metavar="N/M", help="Run share N of M of the radios and calls. Share 1 has the listed radios."
        ),
    ] = "1/1",
    host: HostOption = LOOPBACK,
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="TCP for management. 0 is any free port.")
    ] = RADIOS_PORT,
    seed: SeedOption = 0,
    events: EventsOption = None,
    supervised: SupervisedOption = False,
) -> None:
    """Run P25 radios: those that the fleetmap lists, and any number of simulated ones."""
    share = re.fullmatch(r"(\d{1,4})/(\d{1,4})", part)
    if not share or not 1 <= int(share[1]) <= int(share[2]):
        raise BadInput(f"--part is a share such as 2/4, not '{part}'")
    first = [{"do": "add_radios", "count": radios}, {"do": "traffic", "calls_per_hour": calls_per_hour}]

    def describe(plan: Plan) -> Process:
        return Process(
            Target.RADIOS,
            host,
            port,
            lambda boot: [Fleet(plan, boot, int(share[1]) - 1, int(share[2]))],
            peers=site_endpoints(plan, sites_at, site or []),
            first_actions=[
                parse_action(data)
                for data, asked in zip(first, (radios, calls_per_hour), strict=True)
                if asked
            ],
            seed=seed,
            events=events,
        )

    run_process(system, supervised, describe)


def main() -> None:
    run_command(command)
