"""A county's 800 MHz simulcast system, with the failsoft plan of York County, South Carolina."""

from trunking.fleetmap.dispatch import Console, Department, Dispatch, Drill, DrillTime, Recorder, Station
from trunking.fleetmap.model import Conventional, Fleetmap, System, Zone
from trunking.presets._roster import (
    FIRST_RESPONDER,
    MADE_UP,
    MULTI_AGENCY,
    PUBLIC_WORKS,
    SUPPORT,
    Roster,
    Service,
)
from trunking.presets._towers import BAND_800, Tower, equip

CELL = Tower("SIMULCAST", "York", (34.97, -81.18), range_km=40)
VOICE_CHANNELS = 15

# In the order of the thirteen failsoft channels.
SERVICES = (
    Service("RHPD DISP", "Rock Hill Police", FIRST_RESPONDER, 1, 4.0),
    Service("RHPD TAC", "Rock Hill Police", FIRST_RESPONDER, 1, 1.0, encrypted=True),
    Service("RHFD DISP", "Rock Hill Fire", FIRST_RESPONDER, 2, 2.0),
    Service("RHFD OPS", "Rock Hill Fire", FIRST_RESPONDER, 2, 1.0),
    Service("EMS DISP", "EMS", FIRST_RESPONDER, 3, 2.0),
    Service("RESCUE", "Rescue Squads", FIRST_RESPONDER, 3, 1.0),
    Service("COUNTY EM", "County Emergency Management", MULTI_AGENCY, 3, 0.5),
    Service("FIRE DISP", "County Fire Service", FIRST_RESPONDER, 4, 3.0),
    Service("FIRE OPS", "County Fire Service", FIRST_RESPONDER, 4, 1.0),
    Service("FIRE SAFETY", "County Fire Safety", PUBLIC_WORKS, 4, 0.5),
    Service("SHERIFF DISP", "Sheriff", FIRST_RESPONDER, 5, 4.0),
    Service("SHERIFF TAC", "Sheriff", FIRST_RESPONDER, 5, 1.0, encrypted=True),
    Service("WINTHROP PD", "Winthrop University Police", FIRST_RESPONDER, 6, 0.5),
    Service("TEGA CAY PD", "Tega Cay Police", FIRST_RESPONDER, 7, 1.0),
    Service("CLOVER PD", "Clover Police", FIRST_RESPONDER, 8, 1.0),
    Service("YORK PD", "York Police", FIRST_RESPONDER, 9, 1.0),
    Service("FORT MILL PD", "Fort Mill Police", FIRST_RESPONDER, 10, 1.5),
    Service("PUBLIC WORKS", "County Public Works", PUBLIC_WORKS, 11, 2.0),
    Service("EVENTS", None, MULTI_AGENCY, 11, 0.3),
    Service("TRAINING", None, SUPPORT, 11, 0.3),
    Service("RH SECURITY", "Rock Hill Hometown Security", MULTI_AGENCY, 12, 0.5),
    Service("RH MANAGEMENT", "Rock Hill Management", PUBLIC_WORKS, 12, 0.5),
    Service("CHARLOTTE", "Charlotte", MULTI_AGENCY, 13, 0.3),
    Service("STATE", "State of South Carolina", MULTI_AGENCY, 13, 0.3),
)
PORTABLES = {
    "RHPD DISP": ["RHPD-1", "RHPD-2"],
    "RHPD TAC": ["RHPD-SWAT"],
    "RHFD DISP": ["RH-ENG-1", "RH-ENG-2"],
    "RHFD OPS": ["RH-BATT-1"],
    "EMS DISP": ["MEDIC-1", "MEDIC-2"],
    "RESCUE": ["RESCUE-1"],
    "COUNTY EM": ["EM-1"],
    "FIRE DISP": ["ENGINE-1", "TANKER-1"],
    "FIRE SAFETY": ["MARSHAL-1"],
    "SHERIFF DISP": ["DEPUTY-1", "DEPUTY-2"],
    "SHERIFF TAC": ["DEPUTY-K9"],
    "WINTHROP PD": ["WINTHROP-1"],
    "TEGA CAY PD": ["TEGACAY-1"],
    "CLOVER PD": ["CLOVER-1"],
    "YORK PD": ["YORK-1"],
    "FORT MILL PD": ["FTMILL-1"],
    "PUBLIC WORKS": ["WORKS-1"],
    "EVENTS": ["EVENTS-1"],
    "RH SECURITY": ["RH-SEC-1"],
    "RH MANAGEMENT": ["RH-MGR-1"],
    "STATE": ["TROOPER-1"],
}
# What dispatchers turn to in failsoft, the radios that alert fire stations, and those wired to wireless
# consoles and to the secondary recorder.
FIXED = (
    ("911-BACKUP", "SHERIFF DISP", "control_station"),
    ("RH-BACKUP", "RHPD DISP", "control_station"),
    ("STATION-1", "FIRE DISP", "station_base"),
    ("RH-STN-1", "RHFD DISP", "station_base"),
    ("CLOVER-CS", "CLOVER PD", "control_station"),
    ("FTMILL-CS", "FORT MILL PD", "control_station"),
    ("YORK-CS", "YORK PD", "control_station"),
    ("LOG-SHERIFF", "SHERIFF DISP", "control_station"),
    ("LOG-FIRE", "FIRE DISP", "control_station"),
    ("LOG-EMS", "EMS DISP", "control_station"),
)
WIRELINE = (
    ("COUNTY-911", "County 911", ["SHERIFF DISP", "FIRE DISP", "EMS DISP", "RESCUE"], "911-BACKUP"),
    ("ROCK-HILL", "Rock Hill Police", ["RHPD DISP", "RHPD TAC", "RHFD DISP"], "RH-BACKUP"),
)
WIRELESS = (
    ("CLOVER", "CLOVER PD", "CLOVER-CS"),
    ("FORT-MILL", "FORT MILL PD", "FTMILL-CS"),
    ("YORK", "YORK PD", "YORK-CS"),
)
DEPARTMENTS = (
    ("County Fire Service", "FIRE DISP", "STATION-1", "FIRE OPS"),
    ("Rock Hill Fire", "RHFD DISP", "RH-STN-1", "RHFD OPS"),
)


def build() -> Fleetmap:
    roster = Roster()
    roster.services(101, "", "", SERVICES)
    for n, (talkgroup, aliases) in enumerate(PORTABLES.items(), start=1):
        for unit, alias in enumerate(aliases, start=1):
            roster.radio(460_000 + 100 * n + unit, alias, talkgroup, CELL.name)
    for n, (alias, talkgroup, kind) in enumerate(FIXED, start=1):
        roster.radio(469_000 + n, alias, talkgroup, CELL.name, kind=kind)
    law = [service.name for service in SERVICES if service.failsoft_channel in (1, *range(5, 11))]
    fire = [service.name for service in SERVICES if service.failsoft_channel in (2, 3, 4)]
    shared = ["EVENTS", "TRAINING", "TALKAROUND"]
    return Fleetmap(
        system=System(
            name="York County",
            system_id=0x3C3,
            nac=0x3C3,
            time_zone="America/New_York",
            note=f"Follows the published failsoft plan of York County, South Carolina. {MADE_UP}",
        ),
        agencies=roster.agencies,
        sites=equip([CELL], BAND_800, {CELL.name: VOICE_CHANNELS}, simulcast=True),
        talkgroups=roster.talkgroups,
        conventional=[Conventional(name="TALKAROUND", frequency=853.4875)],
        zones=[Zone(name="LAW", channels=[*law, *shared]), Zone(name="FIRE", channels=[*fire, *shared])],
        radios=roster.radios,
        consoles=_consoles(),
        dispatch=_dispatch(),
    )


def _consoles() -> list[Console]:
    wireline = [
        Console(name=name, id=id, centre=centre, talkgroups=[*talkgroups], backup=backup)
        for id, (name, centre, talkgroups, backup) in enumerate(WIRELINE, start=469_901)
    ]
    return wireline + [
        Console(
            name=name,
            id=id,
            kind="wireless",
            centre=f"{name.replace('-', ' ').title()} Police",
            talkgroups=[talkgroup],
            control_stations=[station],
        )
        for id, (name, talkgroup, station) in enumerate(WIRELESS, start=469_911)
    ]


def _dispatch() -> Dispatch:
    return Dispatch(
        departments=[
            Department(
                name=name,
                talkgroup=talkgroup,
                stations=[Station(name="1", radio=base)],
                units=[*PORTABLES[talkgroup]],
                tactical=[tactical],
            )
            for name, talkgroup, base, tactical in DEPARTMENTS
        ],
        drills=[Drill(times=[DrillTime(day="tuesday", at="10:00"), DrillTime(day="thursday", at="22:00")])],
        recorders=[
            Recorder(name="PRIMARY", talkgroups=[service.name for service in SERVICES]),
            Recorder(name="SECONDARY", control_stations=["LOG-SHERIFF", "LOG-FIRE", "LOG-EMS"]),
        ],
    )
