"""A fleetmap's frequencies as P25 channels."""

from dataclasses import dataclass

from protocol.bandplan import Band, BandPlan, is_vhf, usual_offset
from trunking.fleetmap import model
from trunking.schema import hertz


@dataclass(frozen=True, slots=True)
class Channel:
    """Frequencies are in hertz."""

    downlink: int
    uplink: int
    number: int  # the 16-bit channel field
    uplink_number: int | None  # set when grants must name the uplink

    @property
    def megahertz(self) -> float:
        return self.downlink / 1_000_000


def given_band(band: model.Band) -> Band:
    return Band(band.id, hertz(band.base), round(band.spacing_khz * 1000), hertz(band.offset_mhz))


def _wants_explicit(fleetmap: model.Fleetmap, downlink: int) -> bool:
    return fleetmap.settings.grants == "explicit" or (fleetmap.settings.grants == "auto" and is_vhf(downlink))


def band_plan(fleetmap: model.Fleetmap) -> BandPlan:
    """The one given, or else one derived. Raises ValueError if none can be."""
    if fleetmap.band_plan:
        return BandPlan(given_band(band) for band in fleetmap.band_plan)
    downlinks, named_uplinks = [], []
    for site in fleetmap.sites:
        downlinks += [hertz(channel.downlink) for channel in site.control + site.voice]
    implicit = BandPlan.derive(downlinks)
    for site in fleetmap.sites:
        for channel in site.voice:
            downlink = hertz(channel.downlink)
            implied = implicit.uplink(implicit.channel(downlink) or 0)
            uplink = hertz(channel.uplink) if channel.uplink else _default_uplink(downlink, implied)
            if uplink != implied or _wants_explicit(fleetmap, downlink):
                named_uplinks.append(uplink)
    return BandPlan.derive(downlinks, named_uplinks)


def _default_uplink(downlink: int, implied: int | None) -> int:
    return implied if implied and implied != downlink else downlink + usual_offset(downlink)


def tune(fleetmap: model.Fleetmap, bands: BandPlan, channel: model.Channel, voice: bool) -> Channel:
    """Raises ValueError for a frequency that the band plan cannot name."""

    def number_of(frequency: int, uplink: int | None = None) -> int:
        found = bands.channel(frequency, uplink)
        if found is None:
            raise ValueError(f"{frequency / 1e6} MHz is in no band of the band plan")
        return found

    downlink = hertz(channel.downlink)
    given = hertz(channel.uplink) if channel.uplink else None
    number = number_of(downlink, given)
    implied = bands.uplink(number)
    uplink = given or _default_uplink(downlink, implied)
    explicit = voice and (uplink != implied or _wants_explicit(fleetmap, downlink))
    return Channel(downlink, uplink, number, number_of(uplink) if explicit else None)
