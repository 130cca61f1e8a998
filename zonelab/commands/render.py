import asyncio
import sys
from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from trunking.errors import BadInput
from trunking.fleetmap.plan import Site
from trunking.outputs import check_outputs
from trunking.schema import hertz
from zonelab.commands import _signal_options as options
from zonelab.scenario.load import load_scenario
from zonelab.signal import formats, span
from zonelab.signal.c4fm import Shape
from zonelab.signal.dibit_file import is_packed
from zonelab.signal.formats import IQ_FORMATS, Format
from zonelab.signal.impairments import Impairments
from zonelab.signal.render import files_of, render
from zonelab.signal.tuner import in_span


def command(
    scenario_file: Annotated[
        Path, typer.Argument(metavar="SCENARIO", help="A scenario file, or a built-in one's name.")
    ],
    site_name: options.SiteOption,
    kind: Annotated[
        Format, typer.Option("--format", help="dibits and wav hold one channel; the rest are IQ.")
    ],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE", help="The samples. Ground truth goes beside it.")
    ],
    frequency: Annotated[
        float | None, typer.Option(metavar="MHZ", help="For dibits and wav: this, not the control channel.")
    ] = None,
    centre: Annotated[
        float | None,
        typer.Option(
            "--centre", "--center", metavar="MHZ", help="Of IQ. By default, one that suits the site."
        ),
    ] = None,
    rate: options.Rate = None,
    shape: options.AudioShape = None,
    snr: options.Snr = None,
    frequency_error: options.FrequencyError = 0,
    fade: options.Fade = 0,
    echo_delay: options.EchoDelay = 0,
    echo_level: options.EchoLevel = -6,
    seed: Annotated[int | None, typer.Option(help="In place of the scenario's own.")] = None,
) -> None:
    """Write a site's signal during a scenario, with SigMF metadata and the events. Never radiate it."""
    scenario = load_scenario(scenario_file)
    site = scenario.plan.site(site_name)
    boot = scenario.boot(seed)
    impairments = Impairments(snr, frequency_error, fade, echo_delay, echo_level, boot.seed)
    inputs = [scenario.path]
    if isinstance(scenario.file.fleetmap, str):
        inputs.append(scenario.path.parent / scenario.file.fleetmap)
    check_outputs({"--output": output}, inputs)

    if kind in IQ_FORMATS:
        _refuse(kind, frequency=frequency, shape=shape)
        sampler = formats.iq(kind, _span(site, centre, rate), impairments)
    else:
        _refuse(kind, centre=centre, rate=rate)
        channel = site.control[0] if frequency is None else site.channel(_checked("frequency", frequency))
        if kind is Format.WAV:
            sampler = formats.audio(channel.downlink, frequency is None, impairments, shape or Shape.FLAT)
        else:
            _refuse(kind, shape=shape, snr=snr, frequency_error=frequency_error or None)
            _refuse(kind, fade=fade or None, echo_delay=echo_delay or None)
            sampler = formats.dibits(channel.downlink, frequency is None, is_packed(output))

    facts = {"format": kind.value, "impairments": asdict(impairments)}
    with closing(asyncio.new_event_loop()) as loop:  # a bare loop, so that Ctrl-C need not wait for an await
        verdicts = loop.run_until_complete(render(scenario, site, sampler, output, boot, facts))
    _, metadata, events = files_of(output)
    where = f"{span.megahertz(sampler.frequency)} MHz, {sampler.rate} samples a second"
    print(f"{output}: {scenario.file.duration:g} s of {site.name} at {where}")
    print(f"Ground truth: {metadata} and {events}")
    if failed := sum(not verdict.passed for verdict in verdicts):
        print(f"{failed} of the scenario's expectations failed; `zonelab run` shows which", file=sys.stderr)
        raise typer.Exit(1)


def _refuse(kind: Format, **given: object) -> None:
    for name, value in given.items():
        if value is not None:
            raise BadInput(f"--{name.replace('_', '-')} does not apply to --format {kind}")


def _checked(option: str, megahertz: float) -> float:
    if not 0 < megahertz < 4000:
        raise BadInput(f"--{option} is in MHz, such as 851.0125, not {megahertz:g}")
    return megahertz


def _span(site: Site, centre: float | None, rate: int | None) -> span.Span:
    spans = span.of_site(site, rate)
    middle = spans[0].centre if centre is None else hertz(_checked("centre", centre))
    rate = spans[0].rate
    channels = [channel.downlink for channel in site.channels]
    held = tuple(channel for channel in channels if in_span(channel, middle, rate))
    where = f"{span.megahertz(rate)} MS/s around {span.megahertz(middle)} MHz"
    if not held:
        raise BadInput(f"no channel of {site.name} is within {where}")
    if missing := [span.megahertz(channel) for channel in channels if channel not in held]:
        print(
            f"warning: the channels of {site.name} do not fit one span of {where}, "
            f"so {', '.join(missing)} MHz will be missing. --rate widens it",
            file=sys.stderr,
        )
    return span.Span(middle, rate, held)
