"""A checked fleetmap, worked out: channels numbered, neighbours found, names indexed."""

from collections import Counter
from dataclasses import dataclass, field

from trunking.coverage import Grid, Position
from trunking.errors import BadInput
from trunking.fleetmap import model
from trunking.fleetmap.channels import Channel, band_plan, tune
from trunking.fleetmap.names import Index
from trunking.schema import hertz


@dataclass(eq=False, slots=True)
class Site:
    """Sites compare by identity, so sets of them have no fixed order: use those only to test membership."""

    index: int
    name: str
    rfss: int
    id: int
    nac: int
    position: Position | None
    range_km: float
    control: list[Channel]
    voice: list[Channel]
    listed: model.Site = field(repr=False)
    neighbours: list["Site"] = field(default_factory=list, repr=False)

    @property
    def channels(self) -> list[Channel]:
        """Every channel once, control channels first."""
        return list({channel.downlink: channel for channel in self.control + self.voice}.values())

    def channel(self, megahertz: float) -> Channel:
        for channel in self.channels:
            if channel.downlink == hertz(megahertz):
                return channel
        have = ", ".join(str(channel.megahertz) for channel in self.channels)
        raise BadInput(f"{self.name} has no channel on {megahertz} MHz; it has {have}")


class Renamable(Index[int]):
    """Names that are given while running come before the fleetmap's."""

    def __init__(self, noun: str) -> None:
        super().__init__(noun)
        self._ids: dict[str, int] = {}
        self._given: dict[int, str] = {}

    def rename(self, number: int, name: str | None) -> None:
        before = self._given.pop(number, "")
        if self._ids.get(before) == number:
            del self._ids[before]
        if name:
            self._given[number], self._ids[name.casefold()] = name.casefold(), number

    def get(self, ref: int | str) -> int | None:
        return (isinstance(ref, str) and self._ids.get(ref.casefold())) or super().get(ref)


class Names:
    """Resolves radios and talkgroups to their IDs, and sites to their names."""

    def __init__(self, fleetmap: model.Fleetmap) -> None:
        self.sites: Index[str] = Index("site")
        self.talkgroups = Renamable("talkgroup")
        self.radios = Renamable("radio")
        numbers = Counter(site.id for site in fleetmap.sites)
        for site in fleetmap.sites:
            self.sites.add(site.name, site.name)
        for site in fleetmap.sites:
            self.sites.add(site.name, f"{site.rfss}-{site.id}", site.id if numbers[site.id] == 1 else None)
        for talkgroup in fleetmap.talkgroups:
            self.talkgroups.add(talkgroup.id, talkgroup.name, talkgroup.id)
        for radio in fleetmap.radios:
            self.radios.add(radio.id, radio.alias, radio.id)
        for console in fleetmap.consoles:
            self.radios.add(console.id, console.name, console.id)

    def talkgroup(self, ref: int | str) -> int:
        """Any ID passes, since a radio can be programmed with one that the system does not know."""
        return _unlisted(ref, self.talkgroups, 0xFFFF) or self.talkgroups[ref]

    def radio(self, ref: int | str) -> int:
        return _unlisted(ref, self.radios, 0xFFFFFF) or self.radios[ref]


def _unlisted(ref: int | str, index: Index[int], most: int) -> int | None:
    text = str(ref)
    number = int(text) if text.isdecimal() and len(text) < 10 else 0
    return number if 0 < number <= most and index.get(ref) is None else None


class Plan:
    def __init__(self, fleetmap: model.Fleetmap) -> None:
        self.fleetmap = fleetmap
        self.system = fleetmap.system
        self.settings = fleetmap.settings
        self.names = Names(fleetmap)
        self.bands = band_plan(fleetmap)
        self.sites = [self._site(index, site) for index, site in enumerate(fleetmap.sites)]
        self.talkgroups = {talkgroup.id: talkgroup for talkgroup in fleetmap.talkgroups}
        self.radios = {radio.id: radio for radio in fleetmap.radios}
        self.members = {
            group.id: [self.names.talkgroups[ref] for ref in group.members]
            for group in fleetmap.talkgroups
            if group.members
        }
        self.multigroup_of = {member: group for group, members in self.members.items() for member in members}
        self._by_name = {site.name: site for site in self.sites}
        self._by_county: dict[str, list[Site]] = {}
        for site in self.sites:
            self._by_county.setdefault((site.listed.county or "").casefold(), []).append(site)
        self._regions = {name.casefold(): counties for name, counties in fleetmap.regions.items()}
        reach = 2 * max(site.range_km for site in self.sites)
        self.grid = Grid(((site.position, site) for site in self.sites if site.position), reach)
        for site in self.sites:
            site.neighbours = self._neighbours(site)

    def _site(self, index: int, site: model.Site) -> Site:
        voice = [tune(self.fleetmap, self.bands, channel, voice=True) for channel in site.voice]
        shared = {channel.downlink: channel for channel in voice}
        control = [
            shared.get(hertz(channel.downlink)) or tune(self.fleetmap, self.bands, channel, voice=False)
            for channel in site.control
        ]
        nac = self.system.nac if site.nac is None else site.nac
        return Site(
            index, site.name, site.rfss, site.id, nac, site.position, site.range_km, control, voice, site
        )

    def _neighbours(self, site: Site) -> list[Site]:
        if site.listed.neighbours is not None:
            return [self.site(ref) for ref in site.listed.neighbours]
        near = sorted(self.grid.near(site.position), key=lambda found: found[0]) if site.position else []
        return [other for km, other in near if other is not site and km < site.range_km + other.range_km]

    def site(self, ref: int | str) -> Site:
        return self._by_name[self.names.sites[ref]]

    def in_counties(self, counties: list[str]) -> list[Site]:
        return [site for county in counties for site in self._by_county.get(county.casefold(), [])]

    def core_sites(self, access: model.Access) -> list[Site] | None:
        """A profile's sites without the ring around them. None is statewide."""
        if access.sites is not None:
            return [self.site(ref) for ref in access.sites]
        if access.regional is not None:
            return self.in_counties(
                [c for region in access.regional for c in self._regions.get(region.casefold(), [])]
            )
        return None if access.service_area_plus is None else self.in_counties(access.service_area_plus)

    def allowed_sites(self, talkgroup: model.Talkgroup) -> frozenset[Site] | None:
        """Where radios may affiliate to a talkgroup. None is everywhere."""
        core = self.core_sites(talkgroup.access)
        if core is None:
            return None
        ring = [] if talkgroup.access.sites is not None else [n for site in core for n in site.neighbours]
        return frozenset(core + ring + [self.site(ref) for ref in talkgroup.requested_sites])
