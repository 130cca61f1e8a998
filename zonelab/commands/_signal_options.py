"""The options that the commands for a site's signal share."""

from typing import Annotated

import typer

from zonelab.signal.c4fm import Shape
from zonelab.signal.tuner import HIGHEST_RATE, LOWEST_RATE

RTL_TCP_PORT = 1234

SiteOption = Annotated[str, typer.Option("--site", metavar="NAME", help="The site, by name or number.")]
Rate = Annotated[
    int | None,
    typer.Option(
        min=LOWEST_RATE,
        max=HIGHEST_RATE,
        metavar="N",
        help="IQ samples a second. By default 1200000, or 2400000 if the site needs it.",
    ),
]
AudioShape = Annotated[
    Shape | None,
    typer.Option("--shape", help="Of symbols in discriminator audio. dsd-fme needs flat, the default."),
]
Snr = Annotated[
    float | None, typer.Option(metavar="DB", help="Add noise, this far below a carrier in 12.5 kHz.")
]
FrequencyError = Annotated[float, typer.Option(metavar="HZ", help="Move every carrier.")]
Fade = Annotated[float, typer.Option(metavar="HZ", help="Rayleigh fading, with this Doppler frequency.")]
EchoDelay = Annotated[float, typer.Option(metavar="MICROSECONDS", help="Add a simulcast echo this late.")]
EchoLevel = Annotated[float, typer.Option(metavar="DB", help="The echo, relative to the direct signal.")]
