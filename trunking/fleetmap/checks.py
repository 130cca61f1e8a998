"""The checks that look at more than one value: repeats, references and frequencies."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from trunking.errors import BadInput, suggestion
from trunking.files.problems import Place, Problem, repeated
from trunking.fleetmap import model
from trunking.fleetmap.channels import band_plan, given_band, tune
from trunking.fleetmap.dispatch_checks import check_dispatch
from trunking.fleetmap.names import Index
from trunking.fleetmap.plan import Names

_SHORT_ALIAS = re.compile(r"[A-Z0-9./#-]{1,10}")
_time_zones = cache(available_timezones)


def check(fleetmap: model.Fleetmap) -> list[Problem]:
    references = References(fleetmap)
    return [*_repeats(fleetmap), *references.check_all(), *_frequencies(fleetmap), *_system(fleetmap)]


def _each(fleetmap: model.Fleetmap, section: str, key: str) -> list[tuple[Place, Any]]:
    return [((section, n, key), getattr(item, key)) for n, item in enumerate(getattr(fleetmap, section))]


def _repeats(fleetmap: model.Fleetmap) -> Iterator[Problem]:
    numbers = [(("sites", n, "id"), f"{site.rfss}-{site.id}") for n, site in enumerate(fleetmap.sites)]
    yield from repeated("RFSS and site number", numbers)
    for section in ("sites", "agencies", "zones"):
        yield from repeated("the name", _each(fleetmap, section, "name"))
    yield from repeated(
        "the name", _each(fleetmap, "talkgroups", "name") + _each(fleetmap, "conventional", "name")
    )
    yield from repeated("the name", _each(fleetmap, "radios", "alias") + _each(fleetmap, "consoles", "name"))
    yield from repeated("ID", _each(fleetmap, "radios", "id") + _each(fleetmap, "consoles", "id"))
    yield from repeated("ID", _each(fleetmap, "talkgroups", "id"))
    yield from repeated("ID", _each(fleetmap, "band_plan", "id"))


def _index(noun: str, names: Iterable[str | None]) -> Index[bool]:
    index: Index[bool] = Index(noun)
    index.add(True, *dict.fromkeys(names))
    return index


class References:
    """Checks that what an entry names exists."""

    def __init__(self, fleetmap: model.Fleetmap, names: Names | None = None) -> None:
        self.fleetmap = fleetmap
        self.names = names or Names(fleetmap)
        in_regions = [county for counties in fleetmap.regions.values() for county in counties]
        self.counties = _index("county", [site.county for site in fleetmap.sites] + in_regions)
        self.regions = _index("region", fleetmap.regions)
        self.zones = _index("zone", (zone.name for zone in fleetmap.zones))
        self.channels = _index("talkgroup or conventional channel", (c.name for c in fleetmap.conventional))
        for talkgroup in fleetmap.talkgroups:
            self.channels.add(True, talkgroup.name, talkgroup.id)
        self.agencies = _index("agency", (agency.name for agency in fleetmap.agencies))
        self._multigroups = {talkgroup.id for talkgroup in fleetmap.talkgroups if talkgroup.members}

    @staticmethod
    def missing(
        index: Index[Any], place: Place, refs: Sequence[int | str] | int | str | None
    ) -> Iterator[Problem]:
        placed = (
            [((*place, n), ref) for n, ref in enumerate(refs)] if isinstance(refs, list) else [(place, refs)]
        )
        for where, ref in placed:
            try:
                if isinstance(ref, int | str):
                    index[ref]
            except BadInput as error:
                yield Problem(where, str(error))

    def check_all(self) -> Iterator[Problem]:
        fleetmap = self.fleetmap
        for n, site in enumerate(fleetmap.sites):
            yield from self.missing(self.names.sites, ("sites", n, "neighbours"), site.neighbours)
        for n, talkgroup in enumerate(fleetmap.talkgroups):
            yield from self.talkgroup(talkgroup, ("talkgroups", n))
        for n, radio in enumerate(fleetmap.radios):
            yield from self.radio(radio, ("radios", n))
        for n, zone in enumerate(fleetmap.zones):
            yield from self.missing(self.channels, ("zones", n, "channels"), zone.channels)
        for n, channel in enumerate(fleetmap.conventional):
            near = channel.repeater.near if channel.repeater else None
            yield from self.missing(self.names.sites, ("conventional", n, "repeater", "near"), near)
        yield from check_dispatch(self)

    def _agency(self, place: Place, refs: list[str] | str | None) -> Iterator[Problem]:
        # Agencies need no list of their own, but once there is one it catches misspellings.
        if self.fleetmap.agencies:
            yield from self.missing(self.agencies, place, refs)

    def talkgroup(self, talkgroup: model.Talkgroup, place: Place = ()) -> Iterator[Problem]:
        access, sites = talkgroup.access, self.names.sites
        yield from self.missing(
            self.counties, (*place, "access", "service_area_plus"), access.service_area_plus
        )
        yield from self.missing(self.regions, (*place, "access", "regional"), access.regional)
        yield from self.missing(sites, (*place, "access", "sites"), access.sites)
        yield from self.missing(sites, (*place, "requested_sites"), talkgroup.requested_sites)
        yield from self.missing(sites, (*place, "critical_sites"), talkgroup.critical_sites)
        yield from self.missing(sites, (*place, "site_preferences"), list(talkgroup.site_preferences))
        yield from self.missing(self.counties, (*place, "home"), talkgroup.home)
        yield from self.missing(self.names.talkgroups, (*place, "members"), talkgroup.members)
        yield from self._agency((*place, "owner"), talkgroup.owner)
        yield from self._agency((*place, "authorised"), talkgroup.authorised)
        for n, member in enumerate(talkgroup.members):
            if self.names.talkgroups.get(member) in self._multigroups:
                yield Problem((*place, "members", n), f"'{member}' is itself a multigroup")

    def radio(self, radio: model.Radio, place: Place = ()) -> Iterator[Problem]:
        yield from self.missing(self.channels, (*place, "talkgroup"), radio.talkgroup)
        yield from self.missing(self.names.talkgroups, (*place, "scan"), radio.scan)
        yield from self.missing(self.names.sites, (*place, "near"), radio.near)
        yield from self.missing(self.names.sites, (*place, "sites"), radio.sites)
        yield from self.missing(self.zones, (*place, "zones"), radio.zones)
        yield from self._agency((*place, "agency"), radio.agency)
        if self.fleetmap.dispatch.short_aliases and radio.alias and not _SHORT_ALIAS.fullmatch(radio.alias):
            yield Problem((*place, "alias"), "an alias here has at most 10 characters, from A-Z 0-9 . - / #")


def _given_bands(fleetmap: model.Fleetmap) -> Iterator[Problem]:
    for n, band in enumerate(fleetmap.band_plan):
        try:
            if given_band(band).step < 125:
                raise ValueError("the spacing is at least 0.125 kHz")
            given_band(band).announcement()
        except ValueError as error:
            yield Problem(("band_plan", n), f"P25 cannot announce this band: {error}")


def _frequencies(fleetmap: model.Fleetmap) -> Iterator[Problem]:
    if problems := list(_given_bands(fleetmap)):
        yield from problems
        return
    try:
        bands = band_plan(fleetmap)
    except ValueError as error:
        yield Problem(("sites",), str(error))
        return
    for n, site in enumerate(fleetmap.sites):
        for key, channels in (("control", site.control), ("voice", site.voice)):
            seen: set[int] = set()
            for m, channel in enumerate(channels):
                try:
                    tuned = tune(fleetmap, bands, channel, voice=key == "voice")
                except ValueError as error:
                    yield Problem(("sites", n, key, m), str(error))
                    continue
                if tuned.downlink in seen or -tuned.uplink in seen:
                    yield Problem(
                        ("sites", n, key, m), f"{channel.downlink} MHz, or its uplink, is listed twice"
                    )
                seen |= {tuned.downlink, -tuned.uplink}


def _system(fleetmap: model.Fleetmap) -> Iterator[Problem]:
    try:
        ZoneInfo(fleetmap.system.time_zone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        hint = suggestion(fleetmap.system.time_zone, _time_zones()) or "; write one such as America/Denver"
        yield Problem(("system", "time_zone"), f"unknown time zone{hint}")
    ids = fleetmap.settings.simulated_ids
    if ids and ids[0] > ids[1]:
        yield Problem(("settings", "simulated_ids"), "the first ID is past the last")
