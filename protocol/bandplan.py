"""Band plans: how a 16-bit channel field becomes a frequency. Frequencies here are in hertz."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from protocol.osp import IdentifierUpdate, TdmaIdentifierUpdate, VhfUhfIdentifierUpdate
from protocol.values import NO_CHANNEL

MAX_BANDS = 16
_NUMBERS = 1 << 12
_STEPS = (6_250, 2_500, 1_250, 625, 125)
_VHF_TOP = 300_000_000
_UHF_TOP = 600_000_000
_TDMA_SLOTS = {3: 2, 4: 4, 5: 2}

# Upper edge in MHz, and the uplink's usual offset. VHF has none, so its two are our own choice.
_USUAL_OFFSETS = (
    (162, 4_600_000),
    (300, -4_600_000),
    (400, 10_000_000),
    (430, 9_000_000),
    (470, 5_000_000),
    (600, 3_000_000),
    (800, 30_000_000),
    (900, -45_000_000),
)
# Real 700 and 800 MHz systems number their channels from here.
_USUAL_BASES = (762_006_250, 851_006_250)

AnyIdentifierUpdate = IdentifierUpdate | VhfUhfIdentifierUpdate | TdmaIdentifierUpdate


def is_vhf(frequency: int) -> bool:
    return frequency < _VHF_TOP


def usual_offset(downlink: int) -> int:
    return next((offset for top, offset in _USUAL_OFFSETS if downlink < top * 1_000_000), -39_000_000)


@dataclass(frozen=True, slots=True)
class Band:
    identifier: int
    base: int
    step: int
    offset: int
    slots: int = 1

    def channel(self, frequency: int) -> int | None:
        """The channel field that names a frequency in this band, if one does. On TDMA, its first slot."""
        steps, remainder = divmod(frequency - self.base, self.step or 1)
        number = steps * self.slots
        if remainder or not 0 <= number < (_NUMBERS if self.step else 1):
            return None
        channel = self.identifier << 12 | number
        return None if channel == NO_CHANNEL else channel

    def announcement(self) -> IdentifierUpdate | VhfUhfIdentifierUpdate:
        """Raises ValueError for a band that the message cannot express."""
        if self.step <= 0 or self.slots != 1:
            raise ValueError("the spacing must be at least 125 Hz, with one call to a channel")
        low = self.base < _UHF_TOP
        unit = self.step if low else 250_000
        if self.base % 5 or self.step % 125 or self.offset % unit:
            raise ValueError(
                f"the base must be a multiple of 5 Hz, the spacing of 125 Hz, the offset of {unit} Hz"
            )
        tuning = (int(self.offset >= 0), abs(self.offset) // unit, self.step // 125, self.base // 5)
        message = (
            VhfUhfIdentifierUpdate(self.identifier, 5, *tuning)
            if low
            else IdentifierUpdate(self.identifier, 100, *tuning)
        )
        message.encode()
        return message

    @classmethod
    def announced(cls, message: AnyIdentifierUpdate) -> "Band":
        step = message.spacing * 125
        offset = message.offset * (250_000 if isinstance(message, IdentifierUpdate) else step)
        slots = _TDMA_SLOTS.get(message.channel_type, 1) if isinstance(message, TdmaIdentifierUpdate) else 1
        return cls(
            message.identifier,
            message.base_frequency * 5,
            step,
            offset if message.offset_sign else -offset,
            slots,
        )


class BandPlan:
    def __init__(self, bands: Iterable[Band] = ()) -> None:
        self.bands = {band.identifier: band for band in bands}

    def downlink(self, channel: int) -> int | None:
        """None for the field that means no channel, and until the channel's identifier is known."""
        band = None if channel == NO_CHANNEL else self.bands.get(channel >> 12)
        return band.base + band.step * ((channel & 0xFFF) // band.slots) if band else None

    def uplink(self, channel: int) -> int | None:
        downlink = self.downlink(channel)
        return downlink and downlink + self.bands[channel >> 12].offset

    def channel(self, frequency: int, uplink: int | None = None) -> int | None:
        """The channel field for a frequency. It prefers a band that gives `uplink`, then the usual one."""
        usual = usual_offset(frequency)
        bands = sorted(self.bands.values(), key=lambda b: (frequency + b.offset != uplink, b.offset != usual))
        return next((found for band in bands if (found := band.channel(frequency)) is not None), None)

    @classmethod
    def derive(cls, downlinks: Iterable[int], uplinks: Iterable[int] = ()) -> "BandPlan":
        """A plan that names every downlink, and those uplinks that explicit grants must name."""
        bands: list[Band] = []

        def cover(left: list[int]) -> None:
            while left:
                if len(bands) == MAX_BANDS:
                    raise ValueError(
                        f"{left[0] / 1e6} MHz does not fit: P25 has only {MAX_BANDS} band identifiers. "
                        "Look for frequencies that are off the channel raster"
                    )
                bands.append(_widest_band(len(bands), left))
                left = [f for f in left if bands[-1].channel(f) is None]

        # A band has one offset, so 453 and 471 MHz cannot share one, though its numbers would reach.
        for _, alike in groupby(sorted(set(downlinks)), key=usual_offset):
            cover(list(alike))
        cover(sorted(f for f in set(uplinks) if all(band.channel(f) is None for band in bands)))
        return cls(bands)


def _widest_band(identifier: int, frequencies: list[int]) -> Band:
    """The band that holds the lowest frequency and as many of the others as one can."""
    lowest = frequencies[0]
    offset = usual_offset(lowest)
    options = [Band(identifier, base, 6_250, offset) for base in _USUAL_BASES]
    for step in _STEPS:
        expressible = lowest >= _UHF_TOP or abs(offset) // step < 1 << 13
        base = lowest if identifier else lowest - step
        options.append(Band(identifier, base, step, offset if expressible else 0))
    # Some receivers take the field 0x0000 for no channel, so no frequency is given it.
    return max(
        (band for band in options if band.channel(lowest)),
        key=lambda band: sum(band.channel(f) is not None for f in frequencies),
    )
