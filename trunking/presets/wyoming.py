"""A statewide VHF system with WyoLink's talkgroup plan. No talkgroup is restricted to sites."""

from trunking.fleetmap.dispatch import Console, Dispatch
from trunking.fleetmap.model import Conventional, Fleetmap, Repeater, System, Zone
from trunking.presets._counties import WYOMING, County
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
from trunking.presets._towers import VHF, Outline, equip, spread

OUTLINE = Outline(south=41.0, north=45.0, west=-111.05, south_east=-104.05, north_east=-104.05)
REGIONS = {
    "0": [county.name for county in WYOMING.values()],
    "1": ["Sheridan", "Johnson", "Campbell", "Crook", "Weston"],
    "2": ["Natrona", "Converse", "Niobrara"],
    "3": ["Albany", "Carbon"],
    "4": ["Sweetwater", "Lincoln", "Uinta"],
    "5": ["Fremont", "Teton", "Sublette"],
    "6": ["Washakie", "Big Horn", "Hot Springs", "Park"],
    "7": ["Laramie", "Platte", "Goshen"],
}
REGION_OF = {county: region for region, counties in REGIONS.items() if region != "0" for county in counties}
# Voice channels in the larger towns.
CITIES = {"CHEYENNE": 10, "CASPER": 10, "GILLETTE": 8, "LARAMIE": 8, "GREEN RIVER": 8, "SHERIDAN": 7}

WEATHER_OFFICES = {
    "CHY": ["Laramie", "Albany", "Carbon", "Platte", "Goshen", "Converse", "Niobrara"],
    "RIV": ["Natrona", "Johnson", "Sweetwater", "Lincoln", *REGIONS["5"], *REGIONS["6"]],
    "RC": ["Campbell", "Crook", "Weston"],
    "BIL": ["Sheridan"],
    "SLC": ["Uinta"],
}
# By call sign prefix: the agency, its priority, and whether it has a talkgroup in each region.
STATE_AGENCIES = {
    "WYDOT": ("Department of Transportation", PUBLIC_WORKS, True),
    "PAT": ("Highway Patrol", FIRST_RESPONDER, True),
    "GF": ("Game and Fish", FIRST_RESPONDER, True),
    "SH": ("State Health", MULTI_AGENCY, False),
    "DCI": ("Criminal Investigation", FIRST_RESPONDER, False),
    "SP": ("State Parks", PUBLIC_WORKS, False),
    "HS": ("Homeland Security", MULTI_AGENCY, False),
    "PHN": ("Public Health Nursing", SUPPORT, False),
}
COUNTY_SERVICES = (
    Service("SO", "Sheriff", FIRST_RESPONDER, 1, 3.0),
    Service("FIRE DISP", "Fire", FIRST_RESPONDER, 2, 1.5),
    Service("EMS", "EMS", FIRST_RESPONDER, 2, 1.5),
    Service("ROADS", "Road and Bridge", PUBLIC_WORKS, 3, 1.5),
    Service("SAR", "Search and Rescue", SUPPORT, 3, 0.5),
    Service("BUS", "Schools", TRANSPORT, 3, 1.0),
)
POLICE = Service("PD", "Police", FIRST_RESPONDER, 1, 2.0)
CITY_SERVICES = (
    Service("PD TAC", "Police", FIRST_RESPONDER, 1, 1.0),
    Service("CITY FIRE", "Fire", FIRST_RESPONDER, 2, 1.5),
    Service("CITY WORKS", "Public Works", PUBLIC_WORKS, 3, 1.5),
)
# The counties that have listed radios.
STAFFED = (2, 1, 5, 7, 22)


def build() -> Fleetmap:
    roster = Roster()
    _mutual_aid(roster)
    _state_agencies(roster)
    for number, county in WYOMING.items():
        _county(roster, number, county)
    for number in STAFFED:
        _county_radios(roster, number)
    towers = spread(OUTLINE, rows=8, columns=8, counties=list(WYOMING.values()))
    return Fleetmap(
        system=System(
            name="Wyoming",
            system_id=0x3A1,
            nac=0x3A1,
            time_zone="America/Denver",
            note=f"Follows the published structure of WyoLink. {MADE_UP}",
        ),
        regions=REGIONS,
        agencies=roster.agencies,
        sites=equip(towers, VHF, CITIES, least=3),
        talkgroups=roster.talkgroups,
        conventional=[
            Conventional(name="TALKAROUND", frequency=150.775),
            Conventional(name="22FIRE", frequency=150.805, repeater=Repeater(near="JACKSON")),
        ],
        zones=_zones(),
        radios=roster.radios,
        consoles=_consoles(),
        dispatch=Dispatch(short_aliases=True),
    )


def _seat(county: County) -> str:
    return (county.seat or county.name).upper()


def _mats(region: str) -> list[str]:
    return [f"MAT {region}{suffix}" for suffix in ("", "-A", "-B", "-C")]


def _cats(number: int) -> list[str]:
    return [f"{number:02}CAT {n}" for n in range(1, 5)]


def _shared(
    roster: Roster, first_id: int, names: list[str], area: str, home: list[str], traffic: float
) -> None:
    """A calling talkgroup, then its tactical ones."""
    for n, name in enumerate(names):
        roster.talkgroup(
            first_id + n,
            name,
            MULTI_AGENCY,
            description=f"{area} {'tactical' if n else 'calling'}",
            home=home,
            traffic=traffic / 4 if n else traffic,
            failsoft_channel=4,
        )


def _mutual_aid(roster: Roster) -> None:
    for region, counties in REGIONS.items():
        if region == "0":
            _shared(roster, 100, _mats(region), "Statewide", [], 0.1)
        else:
            _shared(roster, 100 + 10 * int(region), _mats(region), f"Region {region}", counties, 0.1)
    for n, (office, counties) in enumerate(WEATHER_OFFICES.items()):
        roster.talkgroup(
            201 + n,
            f"NWS {office}",
            MULTI_AGENCY,
            description="National Weather Service office",
            home=counties,
            traffic=0.02,
            failsoft_channel=4,
        )


def _state_agencies(roster: Roster) -> None:
    for n, (prefix, (agency, priority, regional)) in enumerate(STATE_AGENCIES.items()):
        keys = {
            "owner": agency,
            "description": agency,
            "failsoft_channel": 1 if priority == FIRST_RESPONDER else 3,
        }
        roster.talkgroup(300 + 10 * n, prefix, priority, traffic=0.3, encrypted=prefix == "DCI", **keys)
        for region, counties in REGIONS.items() if regional else ():
            if region != "0":
                id = 300 + 10 * n + int(region)
                roster.talkgroup(id, f"{prefix} {region}", priority, home=counties, traffic=0.3, **keys)
        for unit, site in enumerate(("CHEYENNE", "CASPER"), start=1):
            id = 9_000_000 + 1000 * n + unit
            roster.radio(id, f"{prefix}{unit}", prefix, site, kind="mobile", data=regional, zones=["STATE"])


def _county(roster: Roster, number: int, county: County) -> None:
    first, home, prefix = 1000 + 100 * number, [county.name], f"{number:02}"
    place, town = f"{county.name} County", county.seat
    _shared(roster, first + 1, _cats(number), place, home, 0.4)
    roster.services(first + 11, prefix, f"{place} ", COUNTY_SERVICES, home=home)
    in_town = [POLICE, *CITY_SERVICES] if _seat(county) in CITIES else [POLICE]
    roster.services(first + 17, prefix, f"{town} ", in_town, home=home)
    roster.authorise(f"{prefix}SO", f"{town} Police")
    roster.authorise(f"{prefix}PD", f"{place} Sheriff")
    roster.authorise(f"{prefix}FIRE DISP", f"{place} EMS")
    roster.authorise(f"{prefix}EMS", f"{place} Fire")


def _county_radios(roster: Roster, number: int) -> None:
    units = (("SO-1", "SO"), ("SO-2", "SO"), ("ENG-1", "FIRE DISP"), ("MED-1", "EMS"), ("PLOW-1", "ROADS"))
    county = WYOMING[number]
    for n, (alias, talkgroup) in enumerate(units, start=1):
        roster.radio(
            100_000 * number + n,
            f"{number:02}{alias}",
            f"{number:02}{talkgroup}",
            _seat(county),
            kind="portable" if talkgroup == "SO" else "mobile",
            zones=[county.name.upper()],
        )


def _zones() -> list[Zone]:
    calling = [f"MAT {region}" for region in REGIONS]
    zones = [Zone(name="STATE", channels=[*STATE_AGENCIES, *calling])]
    for number, county in WYOMING.items():
        own = [f"{number:02}{service.name}" for service in (*COUNTY_SERVICES, POLICE)]
        shared = _cats(number) + _mats(REGION_OF[county.name])
        zones.append(Zone(name=county.name.upper(), channels=[*own, *shared, "TALKAROUND"]))
    return zones


def _consoles() -> list[Console]:
    patrol = [f"PAT {region}" for region in REGIONS if region != "0"]
    consoles = [
        Console(name="STATE-DISP", id=9_900_000, centre="State", talkgroups=["MAT 0", "PAT", *patrol])
    ]
    for number, county in WYOMING.items():
        calling = [f"MAT {REGION_OF[county.name]}", _cats(number)[0]]
        own = [f"{number:02}{name}" for name in ("SO", "PD", "FIRE DISP", "EMS")]
        own += ["22FIRE"] if number == 22 else []
        consoles.append(
            Console(
                name=f"{number:02}DISP",
                id=9_900_000 + number,
                centre=county.name,
                talkgroups=[*calling, *own],
            )
        )
    return consoles
