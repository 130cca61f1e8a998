import os
import socket
import stat
import sys
from math import inf
from pathlib import Path
from typing import Annotated

import psutil
import typer

from trunking import presets
from trunking.actions import parse_action
from trunking.actions.traffic import MOST_CALLS_PER_HOUR, MOST_RADIOS
from trunking.cli import SystemArgument, duration_option
from trunking.events.files import event_file
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import CONTROLLER_PORT, LAB_PORT, LOOPBACK, bind, is_loopback
from trunking.node.guard import token_for
from trunking.node.process import EventsOption, SeedOption
from zonelab.capture.record import PcapOption, capture, without_datagrams
from zonelab.commands._counts import counted
from zonelab.console import attach
from zonelab.console.catalogue import Catalogue
from zonelab.console.reset import TALK_TIME
from zonelab.records import RecordsOption, keep_records
from zonelab.systems.base import Listener
from zonelab.systems.local import Layout, launch
from zonelab.systems.running import run_lab
from zonelab.systems.server import LabServer
from zonelab.terminal import TerminalView


def command(
    system: SystemArgument = presets.DEFAULT,
    duration: Annotated[float | None, duration_option("Stop after this long. By default, at Ctrl-C.")] = None,
    radios: Annotated[
        int | None,
        typer.Option(min=0, max=MOST_RADIOS, help="Simulated radios. By default, a few for each channel."),
    ] = None,
    calls_per_hour: Annotated[
        float | None,
        typer.Option(min=0, max=MOST_CALLS_PER_HOUR, help="Random calls. By default, a lively system."),
    ] = None,
    host: Annotated[
        str,
        typer.Option(
            help="Where the console and the HTTP API listen. Beyond loopback it needs ZONECTL_TOKEN."
        ),
    ] = LOOPBACK,
    port: Annotated[
        int | None,
        typer.Option(
            min=0,
            max=65000,
            help="The HTTP port. The controller has this plus 100, and the sites start at this plus 200. "
            f"0 is any free ports. By default {LAB_PORT}, or free ports where those are taken.",
        ),
    ] = None,
    seed: SeedOption = 0,
    exercise: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="An exercise of your own for the console. Repeatable."),
    ] = None,
    events: EventsOption = None,
    pcap: PcapOption = None,
    records: RecordsOption = None,
) -> None:
    """Start a controller, sites and radios on loopback, with traffic and the web console."""
    plan = Plan(load_fleetmap(system))
    channels = sum(len(site.voice) for site in plan.sites)
    can_simulate = plan.settings.simulated_ids and any(group.traffic for group in plan.fleetmap.talkgroups)
    if radios is None:
        radios = min(800, max(20, 3 * channels)) if can_simulate else 0
    if calls_per_hour is None:
        calls_per_hour = min(7200, max(900, 25 * channels))
    first = [
        parse_action({"do": "add_radios", "count": radios}),
        parse_action({"do": "traffic", "calls_per_hour": calls_per_hour, "talk_time": TALK_TIME}),
    ]
    base = LAB_PORT if port is None else port
    layout = Layout(seed, port=base and base + CONTROLLER_PORT - LAB_PORT, or_free=port is None)
    token, view = token_for(host), TerminalView(plan)
    Catalogue(plan, exercise or ())  # a fault in one is reported before any process starts

    async def run() -> None:
        with (
            bind(socket.SOCK_STREAM, host, base, port is None) as sock,
            event_file(events) as write,
            keep_records(records) as kept,
        ):
            layout.controller_arguments = kept.controller_arguments
            listeners: list[Listener] = [without_datagrams(write), view.add]
            async with launch(plan, layout, listeners) as lab, capture(lab, pcap):
                kept.attach(lab)
                server, address = LabServer(lab, token), f"{_reachable(host)}:{sock.getsockname()[1]}"
                links = str(attach(server, f"http://{address}", calls_per_hour, exercise or ()))
                if not _may_print_links(token):
                    links = f"`zonelab links {address}` prints the console's links."
                async with server.serving(sock):
                    for action in first:
                        await lab.act(action)
                    print(f"{plan.system.name}: {counted({'sites': len(plan.sites)})}. Ctrl-C stops it.")
                    print(f"Lab: http://{address}  Controller: {lab.controller.management}")
                    print(links, flush=True)
                    await view.watch(lab, inf if duration is None else duration, len(links.splitlines()))
                    await lab.drain()

    run_lab(run())
    print(view.totals())


def _may_print_links(lab_token: str) -> bool:
    """They carry tokens, and a pipe may end in a log. Without a `lab_token`, they guard nothing."""
    return sys.stdout.isatty() or not (lab_token or stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode))


def _reachable(host: str) -> str:
    """An address that a browser can use, where `host` stands for all of this machine's."""
    if host not in ("", "0.0.0.0"):
        return host
    addresses = (each for found in psutil.net_if_addrs().values() for each in found)
    usable = (a.address for a in addresses if a.family == socket.AF_INET and not is_loopback(a.address))
    return next(usable, LOOPBACK)
