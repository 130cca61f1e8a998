from contextlib import closing
from math import inf
from typing import Annotated, Any

import structlog
import typer

from trunking.cli import SystemArgument, duration_option
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.addresses import FIRST_SITE_PORT, LOOPBACK, endpoint, is_loopback
from zonelab.commands import _signal_options as options
from zonelab.signal import span
from zonelab.signal.c4fm import Shape
from zonelab.signal.impairments import Impairments
from zonelab.signal.live import listen
from zonelab.signal.servers import Servers
from zonelab.systems.running import run_lab

AUDIO_PORT, RIGCTL_PORT = 7355, 4532  # where dsd-fme looks

log = structlog.get_logger()


def _port(help: str) -> Any:
    return typer.Option(min=0, max=65535, metavar="PORT", help=f"{help} 0 is any free port.")


def command(
    system: SystemArgument,
    site_name: options.SiteOption,
    site_at: Annotated[
        str,
        typer.Option(
            metavar="HOST:PORT",
            help="The running site. By default, where `zonelab up` puts it.",
        ),
    ] = LOOPBACK,
    host: Annotated[
        str, typer.Option(help="The address to serve on. These protocols have no login.")
    ] = LOOPBACK,
    rtl_tcp_port: Annotated[int, _port("IQ, for OP25 and trunk-recorder.")] = options.RTL_TCP_PORT,
    audio_port: Annotated[int, _port("Discriminator audio, for dsd-fme.")] = AUDIO_PORT,
    rigctl_port: Annotated[int, _port("Tunes the audio.")] = RIGCTL_PORT,
    duration: Annotated[float | None, duration_option("Stop after this long. By default, at Ctrl-C.")] = None,
    shape: options.AudioShape = None,
    snr: options.Snr = None,
    frequency_error: options.FrequencyError = 0,
    fade: options.Fade = 0,
    echo_delay: options.EchoDelay = 0,
    echo_level: options.EchoLevel = -6,
    seed: Annotated[int, typer.Option(help="For the impairments.")] = 0,
) -> None:
    """Serve a running site's signal to real P25 receivers, over rtl_tcp and as audio. Never radiate it."""
    impairments = Impairments(snr, frequency_error, fade, echo_delay, echo_level, seed)
    site = Plan(load_fleetmap(system)).site(site_name)
    address = endpoint(site_at, FIRST_SITE_PORT + site.index)
    first_span = span.of_site(site)[0]
    servers = Servers(
        [channel.downlink for channel in site.channels], first_span, impairments, shape or Shape.FLAT
    )

    async def run() -> None:
        if not is_loopback(host):
            log.warning("anyone who can reach this address can listen and retune", host=host)
        if any(channel.number == 0 for channel in site.channels):
            log.warning("dsd-fme cannot tune channel 0 of band 0: give that band a lower base or another ID")
        with closing(servers):
            ports = {
                "rtl_tcp": await servers.serve_rtl_tcp(host, rtl_tcp_port),
                "audio": await servers.serve_audio(host, audio_port),
                "rigctl": await servers.serve_rigctl(host, rigctl_port),
            }
            print(f"{site.name}: control channel {span.megahertz(servers.control)} MHz. Ctrl-C stops it.")
            print("  ".join(f"{name}: {host}:{port}" for name, port in ports.items()), flush=True)
            await listen(site, address, servers, inf if duration is None else duration)

    run_lab(run())
