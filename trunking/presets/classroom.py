"""Three small sites along a road, for teaching: a radio can roam, and a few calls cause a queue."""

from trunking.fleetmap.dispatch import Console, Department, Dispatch, Station
from trunking.fleetmap.model import Access, Channel, Conventional, Fleetmap, Site, System, Zone
from trunking.presets._roster import FIRST_RESPONDER, MADE_UP, MULTI_AGENCY, PUBLIC_WORKS, TRANSPORT, Roster

# Each site's county, longitude and frequencies, control channel first. They stand 30 km apart.
SITES = {
    "WEST": ("Hill", -100.35, [851.0125, 851.2625, 851.5125]),
    "CENTRAL": ("Lake", -100.0, [852.0125, 852.2625, 852.5125, 852.7625]),
    "EAST": ("River", -99.65, [853.0125, 853.2625, 853.5125]),
}
RADIOS = (
    (1001, "POLICE-1", "POLICE", "WEST"),
    (1002, "POLICE-2", "POLICE", "CENTRAL"),
    (1003, "POLICE-3", "POLICE", "EAST"),
    (1004, "POLICE-4", "POLICE TAC", "CENTRAL"),
    (1005, "POLICE-5", "POLICE TAC", "CENTRAL"),
    (2001, "ENGINE-1", "FIRE", "WEST"),
    (2002, "ENGINE-2", "FIRE", "CENTRAL"),
    (2003, "CHIEF-1", "FIRE", "CENTRAL"),
    (3001, "MEDIC-1", "EMS", "CENTRAL"),
    (3002, "MEDIC-2", "EMS", "EAST"),
    (4001, "PLOW-1", "ROADS", "WEST"),
    (4002, "PLOW-2", "ROADS", "CENTRAL"),
    (5001, "BUS-1", "BUSES", "CENTRAL"),
    (5002, "BUS-2", "BUSES", "CENTRAL"),
    (6001, "MANAGER-1", "MUTUAL AID", "CENTRAL"),
    (6002, "MANAGER-2", "MUTUAL AID", "EAST"),
)
FIXED = (
    (2101, "LAKE-STN-1", "FIRE", "CENTRAL", "station_base"),
    (2102, "LAKE-STN-2", "FIRE", "CENTRAL", "station_base"),
    (2103, "HILL-STN-1", "FIRE", "WEST", "station_base"),
    (9101, "BACKUP-1", "POLICE", "CENTRAL", "control_station"),
)
DEPARTMENTS = (
    Department(
        name="Lake Fire",
        talkgroup="FIRE",
        stations=[Station(name="1", radio="LAKE-STN-1"), Station(name="2", radio="LAKE-STN-2")],
        night_limit=1,
        units=["ENGINE-2", "CHIEF-1"],
        mutual_aid=["Hill Volunteers"],
        tactical=["MUTUAL AID"],
    ),
    Department(
        name="Hill Volunteers",
        talkgroup="FIRE",
        volunteer=True,
        stations=[Station(name="1", radio="HILL-STN-1")],
        units=["ENGINE-1"],
        mutual_aid=["Lake Fire"],
        tactical=["MUTUAL AID"],
        contact="the Hill fire chief",
    ),
)


def build() -> Fleetmap:
    roster = Roster()
    _talkgroups(roster)
    for id, alias, talkgroup, site in RADIOS:
        scan = ["EMS"] if alias == "CHIEF-1" else []
        roster.radio(
            id, alias, talkgroup, site, scan=scan, data=talkgroup == "POLICE", zones=["MAIN", "SCENE"]
        )
    for id, alias, talkgroup, site, kind in FIXED:
        roster.radio(id, alias, talkgroup, site, kind=kind, zones=["MAIN"])
    main = ["POLICE", "FIRE", "EMS", "ROADS", "BUSES", "MUTUAL AID", "ALL CALL"]
    return Fleetmap(
        system=System(name="Classroom", note=f"A teaching system that follows no real one. {MADE_UP}"),
        regions={"Valley": ["Lake", "River"]},
        sites=[_site(number, name) for number, name in enumerate(SITES, start=1)],
        talkgroups=roster.talkgroups,
        conventional=[Conventional(name="TALKAROUND", frequency=854.0125)],
        zones=[
            Zone(name="MAIN", channels=[*main, "TALKAROUND"]),
            Zone(name="SCENE", channels=["POLICE TAC", "MUTUAL AID", "TALKAROUND"]),
        ],
        radios=roster.radios,
        consoles=[Console(name="DISPATCH", id=9001, talkgroups=[*main], backup="BACKUP-1")],
        dispatch=Dispatch(departments=[*DEPARTMENTS]),
    )


def _site(number: int, name: str) -> Site:
    county, longitude, frequencies = SITES[name]
    control, *voice = (Channel(downlink=frequency) for frequency in frequencies)
    return Site(
        name=name,
        id=number,
        county=county,
        position=(40.0, longitude),
        range_km=24,
        control=[control, voice[-1]],
        voice=voice,
        high_traffic=name == "CENTRAL",
    )


def _talkgroups(roster: Roster) -> None:
    """None has an owner, so a student can turn any radio to any of them."""
    add = roster.talkgroup
    add(101, "POLICE", FIRST_RESPONDER, failsoft_channel=1, traffic=2)
    add(102, "POLICE TAC", FIRST_RESPONDER, failsoft_channel=1, encrypted=True, home=["Lake"], traffic=0.5)
    add(201, "FIRE", FIRST_RESPONDER, failsoft_channel=2, access=Access(service_area_plus=["Hill"]))
    add(301, "EMS", FIRST_RESPONDER, failsoft_channel=2, access=Access(regional=["Valley"]))
    add(
        401,
        "ROADS",
        PUBLIC_WORKS,
        failsoft_channel=2,
        requested_sites=["CENTRAL"],
        home=["Hill", "Lake", "River"],
    )
    add(501, "BUSES", TRANSPORT, failsoft_channel=3, access=Access(sites=["CENTRAL"]))
    add(601, "MUTUAL AID", MULTI_AGENCY, failsoft_channel=1, traffic=0.5)
    add(901, "ALL CALL", FIRST_RESPONDER, failsoft_channel=1, members=["POLICE", "FIRE", "EMS"], traffic=0)
