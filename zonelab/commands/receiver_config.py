import json
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from trunking.cli import SystemArgument
from trunking.errors import BadInput
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from trunking.outputs import check_outputs, write_output
from zonelab.commands._counts import counted
from zonelab.commands._signal_options import RTL_TCP_PORT, Rate, SiteOption
from zonelab.signal import receiver_configs, span

USUAL_CALLS = 4


class Receiver(StrEnum):
    OP25 = "op25"
    TRUNK_RECORDER = "trunk-recorder"


def command(
    receiver: Annotated[Receiver, typer.Argument(metavar="RECEIVER", help="The program to configure.")],
    system: SystemArgument,
    site_name: SiteOption,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="By default, standard output.")
    ] = None,
    server: Annotated[
        str, typer.Option(metavar="HOST:PORT", help="Where `zonelab signal` serves rtl_tcp.")
    ] = f"127.0.0.1:{RTL_TCP_PORT}",
    calls: Annotated[
        int | None,
        typer.Option(
            min=1, max=28, metavar="N", help=f"Calls to follow at once; by default up to {USUAL_CALLS}."
        ),
    ] = None,
    rate: Rate = None,
) -> None:
    """Write a configuration that points OP25 or trunk-recorder at a site's live signal."""
    host, _, port = server.rpartition(":")
    if not (host and port.isdecimal() and len(port) <= 5 and 0 < int(port) < 65536):
        raise BadInput(f"--server must be HOST:PORT, such as 127.0.0.1:{RTL_TCP_PORT}, not {server!r}")
    if output:
        check_outputs({"--output": output}, [Path(system)])
    site = Plan(load_fleetmap(system)).site(site_name)
    spans = span.of_site(site, rate)
    calls = calls or min(USUAL_CALLS, max(1, len(site.voice)))
    write = receiver_configs.op25 if receiver is Receiver.OP25 else receiver_configs.trunk_recorder
    text = json.dumps(write(site, spans, server, calls), indent=2)
    if output:
        write_output(output, f"{text}\n".encode())
    else:
        print(text)

    if len(spans) > 1:
        cure = "each receiver retunes" if receiver is Receiver.OP25 else f"each of {len(spans)} sources has"
        print(
            f"note: {span.too_wide(site, rate)}, so {cure} a connection of its own. "
            "Real hardware would need a dongle for each.",
            file=sys.stderr,
        )
    if calls < len(site.voice):
        print(
            f"note: it follows {counted({'calls': calls})} at once; "
            f"--calls {len(site.voice)} covers the site.",
            file=sys.stderr,
        )
