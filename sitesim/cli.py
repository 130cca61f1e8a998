from typing import Annotated

import typer

from sitesim.site import SiteNode
from trunking.actions.base import Target
from trunking.cli import SystemArgument, run_command
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import CONTROLLER_PORT, FIRST_SITE_PORT, LOOPBACK, endpoint
from trunking.node.core import CONTROLLER, site_address
from trunking.node.process import EventsOption, HostOption, Process, SeedOption, SupervisedOption, run_process


def command(
    system: SystemArgument,
    site: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A site to run. Repeat it for several; omit it for all."),
    ] = None,
    controller: Annotated[
        str, typer.Option(metavar="HOST:PORT", help="The zone controller.")
    ] = f"{LOOPBACK}:{CONTROLLER_PORT}",
    host: HostOption = LOOPBACK,
    port: Annotated[
        int | None,
        typer.Option(
            min=0,
            max=65535,
            help="The first site's UDP port for radios, and TCP for management; more sites count on from it. "
            f"0 is any free port. By default each site has {FIRST_SITE_PORT} plus its index.",
        ),
    ] = None,
    seed: SeedOption = 0,
    events: EventsOption = None,
    supervised: SupervisedOption = False,
) -> None:
    """Run one or more P25 repeater sites."""

    def describe(plan: Plan) -> Process:
        sites = list(dict.fromkeys(map(plan.site, site))) if site else plan.sites
        ports = [
            FIRST_SITE_PORT + each.index if port is None else port and port + n
            for n, each in enumerate(sites)
        ]
        return Process(
            Target.SITES,
            host,
            ports[0],
            lambda boot: [SiteNode(plan, each, boot) for each in sites],
            served={site_address(each.name): number for each, number in zip(sites, ports, strict=True)},
            peers={CONTROLLER: endpoint(controller, CONTROLLER_PORT)},
            seed=seed,
            events=events,
        )

    run_process(system, supervised, describe)


def main() -> None:
    run_command(command)
