"""From the sites that were found to a fleetmap's, each able to carry a call."""

from collections import Counter
from itertools import chain, count
from typing import Any

from protocol.bandplan import usual_offset
from trunking.errors import BadInput
from trunking.schema import hertz
from zonelab.importers.draft import DEFAULT, Draft, Namer
from zonelab.importers.found import Site
from zonelab.importers.frequencies import megahertz

_MAX_NUMBER = 255
_MAX_CHANNELS = 64
_FIRST_DEFAULT = 851_012_500
_DEFAULT_SPACING = 250_000
_DEFAULT_VOICE = 4
_LONE_SITE_VOICE = 19


def distinct_sites(sites: list[Site]) -> list[Site]:
    first: dict[object, tuple[Site, set[int], set[int]]] = {}
    for site in sites:
        earlier, control, every = first.setdefault(_identity(site), (site, set(), set()))
        if earlier is not site:
            earlier.fill_from(site, "name", "county", "position", "range_km", "nac", "wacn", "system_id")
            site.warn(f"the same site as {earlier.cited_from(site)}, which takes whatever it lacks")
            earlier.control += [f for f in site.control if f not in control]
            earlier.voice += [f for f in site.voice if f not in every]
        control.update(site.control)
        every.update(site.control, site.voice)
    return [site for site, _, _ in first.values()]


def _identity(site: Site) -> object:
    if site.id is not None:
        return site.rfss, site.id
    if site.one_frequency_a_row and site.name:
        return site.name.casefold(), site.county, site.position, site.rfss
    return site.name, frozenset(site.control + site.voice)


def add_sites(draft: Draft, sites: list[Site]) -> None:
    if not sites:
        first, *rest = (_FIRST_DEFAULT + n * _DEFAULT_SPACING for n in range(_LONE_SITE_VOICE + 1))
        lone = {"name": "SITE 1", "id": 1, "control": megahertz(first), "voice": _listed(rest)}
        draft.add("sites", lone, f"{DEFAULT}: the files have no site")
        return
    _add_identifiers(draft, sites)
    names = Namer("site", (site.name for site in sites))
    numbers = _Numbers(sites)
    for site in sites:
        notes: dict[str, str] = {}
        if site.id is None or max(site.id, site.rfss) > _MAX_NUMBER:
            numbers.give(site)
            notes["id"] = DEFAULT
        number = f"{site.rfss}-{site.id}"
        control, voice = _channels(site, notes)
        if not site.position:
            notes["position"] = f"{DEFAULT}: it covers only the radios that are near it"
        elif not site.range_km:
            notes["range_km"] = DEFAULT
        if not site.name:
            notes["name"] = DEFAULT
        entry: dict[str, Any] = {
            "name": names.unique(site, site.name or f"SITE {number}", number),
            "id": site.id,
            "rfss": site.rfss,
            "county": site.fitted(site.county),
            "position": site.position,
            "range_km": site.range_km,
            "control": _listed(control),
            "voice": _listed(voice),
            "nac": None if site.nac == draft.system.get("nac") else site.nac,
            "simulcast": "simulcast" in site.name.casefold(),
        }
        draft.add("sites", entry, **notes)


def move_uplink(entry: dict[str, Any], site: Site, downlink: float, shift: int) -> None:
    """Give one of a site's channels an uplink that is `shift` hertz off the usual one."""
    uplink = megahertz(hertz(downlink) + usual_offset(hertz(downlink)) + shift)
    site.warn(f"{downlink} MHz would share its assumed uplink with another channel; it gets {uplink} MHz")
    for channels in (entry["control"], entry["voice"]):
        for n, channel in enumerate(channels):
            if (channel["downlink"] if isinstance(channel, dict) else channel) == downlink:
                channels[n] = {"downlink": downlink, "uplink": uplink}


def _listed(frequencies: list[int]) -> list[float]:
    return [megahertz(frequency) for frequency in frequencies]


def _add_identifiers(draft: Draft, sites: list[Site]) -> None:
    """The system's are those that most sites have. Only a NAC can differ from site to site."""
    for key in ("nac", "wacn", "system_id"):
        given = [(site, getattr(site, key)) for site in sites if getattr(site, key) is not None]
        if not given:
            continue
        usual = draft.system[key] = Counter(value for _, value in given).most_common(1)[0][0]
        for site, value in given:
            if value != usual and key != "nac":
                site.warn(f"a fleetmap has one {key}, so 0x{value:X} gives way to 0x{usual:X}")


class _Numbers:
    """Gives out site numbers that are free, in a site's own RFSS while it has any."""

    def __init__(self, sites: list[Site]) -> None:
        self._taken = {(site.rfss, site.id) for site in sites}
        self._free = {rfss: iter(range(1, _MAX_NUMBER)) for rfss in range(_MAX_NUMBER + 1)}

    def give(self, site: Site) -> None:
        for rfss in chain([site.rfss], range(1, _MAX_NUMBER)):
            for number in self._free.get(rfss, ()):
                if (rfss, number) not in self._taken:
                    if site.id is not None or rfss != site.rfss:
                        site.warn(f"RFSS and site numbers end at {_MAX_NUMBER}; this is now {rfss}-{number}")
                    site.rfss, site.id = rfss, number
                    return
        raise BadInput(f"{site.source.name}: more sites than P25 has numbers for")


def _channels(site: Site, notes: dict[str, str]) -> tuple[list[int], list[int]]:
    """The control channels and the voice channels. Spare control channels are both."""
    for frequency, times in Counter(site.control + site.voice).items():
        if times > 1:
            site.warn(f"{megahertz(frequency)} MHz is listed {times} times; kept once")
    control = list(dict.fromkeys(site.control))
    every = list(dict.fromkeys(site.control + site.voice))
    if not every:
        site.warn("no frequency; the site gets default channels")
        control = every = [_FIRST_DEFAULT]
        notes["control"] = DEFAULT
    elif not control:
        control = every[:1]
        site.warn(f"no control channel is marked; using the first, {megahertz(control[0])} MHz")
        notes["control"] = f"{DEFAULT}: none was marked"
    if len(control) > _MAX_CHANNELS:
        site.warn(f"a site has at most {_MAX_CHANNELS} control channels; the rest carry only voice")
        control = control[:_MAX_CHANNELS]
    voice = every[len(control) :] + control[1:]
    if lost := [frequency for frequency in voice[_MAX_CHANNELS:] if frequency not in control]:
        site.warn(f"a site has at most {_MAX_CHANNELS} voice channels; left out: {_listed(lost)}")
    if not voice:
        voice = _beside(control[0])
        notes["voice"] = f"{DEFAULT}: the files give no voice channel"
        if site.control or site.voice:
            site.warn(f"only one frequency; the site gets {len(voice)} default voice channels beside it")
    return control, voice[:_MAX_CHANNELS]


def _beside(control: int) -> list[int]:
    """Voice channels in the same band as a control channel."""
    nearby = (control + sign * n * _DEFAULT_SPACING for n in count(1) for sign in (1, -1))
    in_band = (frequency for frequency in nearby if usual_offset(frequency) == usual_offset(control))
    return sorted(next(in_band) for _ in range(_DEFAULT_VOICE))
