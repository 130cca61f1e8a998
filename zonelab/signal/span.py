"""Choosing a centre frequency and a sample rate that hold a site's channels and upset no receiver."""

from collections.abc import Collection
from dataclasses import dataclass

from trunking.fleetmap.plan import Site

RATES = (1_200_000, 2_400_000)
"""Multiples of 48,000, for trunk-recorder, and of 50,000, for SDRTrunk, that a real RTL-SDR can give."""

_EDGE = 75_000  # trunk-recorder will not use a channel nearer the edge than about 50 kHz
_LEEWAY = 25_000  # how far the centre may have to move from the middle
_CLEAR_OF_CENTRE = 20_000  # on an idle channel nearer than this, trunk-recorder locks to the DC offset


@dataclass(frozen=True, slots=True)
class Span:
    centre: int
    rate: int
    channels: tuple[int, ...]


def megahertz(frequency: int) -> str:
    return f"{frequency / 1e6:.6f}".rstrip("0").rstrip(".")


def of_site(site: Site, rate: int | None = None) -> list[Span]:
    return plan([channel.downlink for channel in site.channels], site.control[0].downlink, rate)


def too_wide(site: Site, rate: int | None) -> str:
    """What to tell the user when a site needs more than one span."""
    channels = sorted(channel.downlink for channel in site.channels)
    return (
        f"the channels of {site.name} run from {megahertz(channels[0])} to {megahertz(channels[-1])} MHz "
        f"and do not fit one span of {megahertz(rate or RATES[-1])} MS/s"
    )


def plan(channels: Collection[int], control: int, rate: int | None = None) -> list[Span]:
    """Spans that hold every channel between them, the control channel's first. Mostly there is one."""
    rates = (rate,) if rate else RATES
    spans, left = [], sorted({*channels, control})
    while left:
        anchor = control if control in left else left[0]
        runs = ([high for high in left if low <= high <= low + _width(rates[-1])] for low in left)
        held = max((run for run in runs if anchor in run), key=len)
        least = next(rate for rate in rates if held[-1] - held[0] <= _width(rate))
        spans.append(Span(_centre(held, least), least, tuple(held)))
        left = [channel for channel in left if channel not in held]
    return spans


def _width(rate: int) -> int:
    """The greatest distance between two channels of one span."""
    return max(0, rate - 2 * (min(_EDGE, rate // 8) + min(_LEEWAY, rate // 8)))


def _centre(channels: list[int], rate: int) -> int:
    """Near the middle, but with no two channels at mirror-image offsets: OP25 cannot move between those."""
    middle, leeway = (channels[0] + channels[-1]) // 2000 * 1000, min(_LEEWAY, rate // 8000 * 1000)

    def merit(centre: int) -> tuple[bool, int, int]:
        mirrored = any(2 * centre - channel in channels for channel in channels)
        clearance = min(abs(channel - centre) for channel in channels)
        return not mirrored, min(clearance, _CLEAR_OF_CENTRE), -abs(centre - middle)

    return max(range(middle - leeway, middle + leeway + 1, 1000), key=merit)
