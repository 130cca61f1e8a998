"""A statewide 800 MHz system with SIRN's site access profiles."""

from collections import Counter
from typing import NamedTuple

from trunking.fleetmap.dispatch import Console
from trunking.fleetmap.model import Access, Conventional, Fleetmap, System, Zone
from trunking.fleetmap.settings import Settings
from trunking.presets._counties import NORTH_DAKOTA, County
from trunking.presets._roster import (
    FIRST_RESPONDER,
    MADE_UP,
    MULTI_AGENCY,
    PUBLIC_WORKS,
    SUPPORT,
    TRANSPORT,
    Roster,
    Service,
)
from trunking.presets._towers import BAND_800, Outline, equip, spread


class City(NamedTuple):
    name: str
    voice_channels: int


OUTLINE = Outline(south=45.94, north=49.0, west=-104.05, south_east=-96.56, north_east=-97.1)
# The simulcast cells, by county.
CITIES = {
    "Cass": City("Fargo", 20),
    "Burleigh": City("Bismarck", 16),
    "Grand Forks": City("Grand Forks", 14),
    "Ward": City("Minot", 14),
    "Williams": City("Williston", 10),
    "Stark": City("Dickinson", 10),
    "Stutsman": City("Jamestown", 10),
}
COUNTIES = [c._replace(seat=CITIES[c.name].name) if c.name in CITIES else c for c in NORTH_DAKOTA]


def _quadrant(county: County) -> str:
    latitude, longitude = county.centre
    return ("N" if latitude > 47.4 else "S") + ("W" if longitude < -100 else "E")


# The emergency-management regions are drawn as the state's quadrants.
REGIONS = {name: [c.name for c in COUNTIES if _quadrant(c) == name] for name in ("NW", "NE", "SW", "SE")}
# Made-up ambulance districts that cross county lines.
DISTRICTS = {
    "Badlands": ["Billings", "Golden Valley", "Slope"],
    "Lakes": ["Benson", "Eddy", "Ramsey"],
    "Valley": ["Steele", "Traill"],
}
COUNTY_SERVICES = (
    Service("SO", "Sheriff", FIRST_RESPONDER, 1, 2.0),
    Service("SO TAC", "Sheriff", FIRST_RESPONDER, 1, 1.0),
    Service("FIRE", "Fire", FIRST_RESPONDER, 2, 1.5),
    Service("FIRE TAC", "Fire", FIRST_RESPONDER, 2, 1.0),
    Service("EMS", "EMS", FIRST_RESPONDER, 2, 1.5),
    Service("EM", "Emergency Management", MULTI_AGENCY, 4, 0.5),
    Service("ROADS", "Highways", PUBLIC_WORKS, 3, 1.5),
    Service("SAR", "Search and Rescue", SUPPORT, 3, 0.5),
    Service("BUS", "Schools", TRANSPORT, 3, 1.0),
)
# For each, a city has one talkgroup for every five voice channels.
CITY_SERVICES = (
    Service("PD", "Police", FIRST_RESPONDER, 5, 5.0),
    Service("FD", "Fire", FIRST_RESPONDER, 6, 3.0),
    Service("WORKS", "Public Works", PUBLIC_WORKS, 7, 3.0),
    Service("TRANSIT", "Transit", TRANSPORT, 8, 2.0),
)


def build() -> Fleetmap:
    towers = spread(OUTLINE, rows=10, columns=15, counties=COUNTIES)
    sites_in = Counter(tower.county for tower in towers)
    roster = Roster()
    _statewide(roster)
    _regional(roster)
    for number, county in enumerate(COUNTIES, start=1):
        _county(roster, number, county, sites_in[county.name])
        if county.name in CITIES:
            _city(roster, number, county)
    cells = {city.name.upper(): city.voice_channels for city in CITIES.values()}
    return Fleetmap(
        system=System(
            name="North Dakota",
            system_id=0x3B2,
            nac=0x3B2,
            time_zone="America/Chicago",
            note=f"Follows the published site access profiles of SIRN. {MADE_UP}",
        ),
        settings=Settings(private_calls=False),
        regions=REGIONS,
        agencies=roster.agencies,
        sites=equip(towers, BAND_800, cells, simulcast=True),
        talkgroups=roster.talkgroups,
        conventional=[Conventional(name="TALKAROUND", frequency=866.0125)],
        zones=[_zone(county) for county in COUNTIES if county.name in CITIES],
        radios=roster.radios,
        consoles=_consoles(),
    )


def _statewide(roster: Roster) -> None:
    keys = {"traffic": 0.1, "failsoft_channel": 4}
    roster.talkgroup(
        101, "ND CALL", MULTI_AGENCY, description="Statewide calling", requested_sites=["BISMARCK"], **keys
    )
    roster.talkgroup(102, "ND TRAVEL", SUPPORT, description="Away from the home area", **keys)
    roster.talkgroup(103, "ND PURSUIT", FIRST_RESPONDER, description="Pursuits across county lines", **keys)
    for n in range(1, 5):
        roster.talkgroup(110 + n, f"ND TAC {n}", MULTI_AGENCY, description="Statewide tactical", **keys)


def _regional(roster: Roster) -> None:
    for n, (region, counties) in enumerate(REGIONS.items()):
        first, access = 200 + 20 * n, Access(regional=[region])
        for m in range(1, 5):
            roster.talkgroup(
                first + m,
                f"{region} INTEROP {m}",
                MULTI_AGENCY,
                description="Regional interoperability, which starts out statewide",
                home=counties,
                traffic=0.01,
                failsoft_channel=4,
            )
        state = (
            Service("PATROL", "Highway Patrol", FIRST_RESPONDER, 1, 0.03),
            Service("DOT", "Department of Transportation", PUBLIC_WORKS, 3, 0.03),
        )
        roster.services(first + 11, f"{region} ", "", state, access=access)
    for n, (name, counties) in enumerate(DISTRICTS.items()):
        ambulance = Service("EMS", "Ambulance", FIRST_RESPONDER, 2, 0.3)
        access = Access(service_area_plus=counties)
        roster.services(301 + n, f"{name.upper()} ", f"{name} ", [ambulance], access=access)


def _county(roster: Roster, number: int, county: County, sites: int) -> None:
    # The more sites, the more radios, and so the more talkgroups to spread their calls over.
    more = [
        service._replace(name=f"{service.name} {n}", traffic=1.0)
        for n in range(2, 2 + sites // 2)
        for service in COUNTY_SERVICES
        if service.name in ("SO TAC", "FIRE TAC", "ROADS")
    ]
    roster.services(
        1000 + 100 * number,
        f"{county.name.upper()} ",
        f"{county.name} County ",
        [*COUNTY_SERVICES, *more],
        access=Access(service_area_plus=[county.name]),
    )


def _city(roster: Roster, number: int, county: County) -> None:
    """Each service's first talkgroup may roam but prefers the cell. The others are for the cell alone."""
    city = CITIES[county.name]
    first, cell = 1050 + 100 * number, city.name.upper()
    roaming = {"access": Access(service_area_plus=[county.name]), "site_preferences": {cell: "preferred"}}
    for n in range(city.voice_channels // 5):
        services = [
            service._replace(name=f"{service.name} {n + 1}", traffic=service.traffic if n else 0.5)
            for service in CITY_SERVICES
        ]
        keys = {"access": Access(sites=[cell])} if n else roaming
        roster.services(first + 10 * n, f"{cell} ", f"{city.name} ", services, **keys)
    home = county.name.upper()
    units = {"PD-1": f"{cell} PD 1", "PD-2": f"{cell} PD 1", "ENG-1": f"{cell} FD 1"}
    units |= {"SO-1": f"{home} SO", "MED-1": f"{home} EMS"}
    for n, (alias, talkgroup) in enumerate(units.items(), start=1):
        roster.radio(100_000 * number + n, f"{cell[:3]}-{alias}", talkgroup, cell, zones=[home])


def _zone(county: County) -> Zone:
    home, cell = county.name.upper(), CITIES[county.name].name.upper()
    own = [f"{cell} PD 1", f"{cell} FD 1", *(f"{home} {service.name}" for service in COUNTY_SERVICES)]
    shared = [f"{_quadrant(county)} INTEROP 1", "ND CALL", "ND TRAVEL", "ND PURSUIT"]
    return Zone(name=home, channels=[*own, *shared, "TALKAROUND"])


def _consoles() -> list[Console]:
    patrol = [f"{region} PATROL" for region in REGIONS]
    consoles = [
        Console(
            name="STATE-RADIO",
            id=9_900_000,
            centre="State Radio",
            talkgroups=["ND CALL", "ND PURSUIT", *patrol],
        )
    ]
    for n, (county, city) in enumerate(CITIES.items(), start=1):
        home, cell = county.upper(), city.name.upper()
        own = [f"{cell} PD 1", f"{cell} FD 1", f"{home} SO", f"{home} FIRE", f"{home} EMS"]
        consoles.append(
            Console(name=f"{cell[:3]}-DISP", id=9_900_000 + n, centre=city.name, talkgroups=[*own, "ND CALL"])
        )
    return consoles
