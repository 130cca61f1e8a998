"""The dispatch practice of Rock County, Wisconsin, on a small trunked system."""

from typing import NamedTuple

from trunking.fleetmap.dispatch import Console, Department, Dispatch, Recorder, Station
from trunking.fleetmap.model import Conventional, Fleetmap, Radio, Repeater, System, Zone
from trunking.presets._roster import FIRST_RESPONDER, MADE_UP, MULTI_AGENCY, Roster
from trunking.presets._towers import VHF, Tower, equip

TOWERS = (
    Tower("JANESVILLE", "Rock", (42.68, -89.02), 18),
    Tower("BELOIT", "Rock", (42.53, -88.98), 18),
    Tower("EDGERTON", "Rock", (42.83, -89.05), 18),
    Tower("FOOTVILLE", "Rock", (42.68, -89.27), 18),
)
FIRE_CHANNELS = {
    "PAGING": "Pages to fire and EMS",
    "FIRE MAIN": "Fire and EMS dispatch",
    "FIRE CENTRAL": "Calls on the interstate",
    "FIRE NORTH": "The north repeater",
}
TACTICAL = ("RED", "WHITE", "BLUE", "JANESVILLE TAC")
MARC = "MARC 1"

RURAL_ORDER = ("RED", "JANESVILLE TAC", "WHITE", "BLUE")
ORDERS = {
    "Janesville": ("JANESVILLE TAC", "RED", "WHITE", "BLUE"),
    "Edgerton": ("FIRE NORTH", "RED", "JANESVILLE TAC", "BLUE"),
}


class FireService(NamedTuple):
    name: str
    prefix: str
    site: str
    mutual_aid: str
    stations: int = 1
    night_limit: int | None = None
    volunteer: bool = False


DEPARTMENTS = (
    FireService("Beloit", "BEL", "BELOIT", "Town of Beloit", stations=3, night_limit=1),
    FireService("Janesville", "JVL", "JANESVILLE", "Milton", stations=5, night_limit=2),
    FireService("Milton", "MIL", "EDGERTON", "Janesville"),
    FireService("Town of Beloit", "TOB", "BELOIT", "Beloit"),
    FireService("Clinton", "CLI", "BELOIT", "Town of Turtle", volunteer=True),
    FireService("Edgerton", "EDG", "EDGERTON", "Milton", volunteer=True),
    FireService("Evansville", "EVA", "FOOTVILLE", "Footville", volunteer=True),
    FireService("Footville", "FOO", "FOOTVILLE", "Orfordville", volunteer=True),
    FireService("Orfordville", "ORF", "FOOTVILLE", "Footville", volunteer=True),
    FireService("Town of Turtle", "TUR", "BELOIT", "Clinton", volunteer=True),
)
# What each agency's unit numbers start with, its talkgroup and its site.
POLICE = {
    "Janesville Police": ("2", "JANESVILLE PD", "JANESVILLE"),
    "Beloit Police": ("3", "BELOIT PD", "BELOIT"),
    "Sheriff": ("4", "SHERIFF", "JANESVILLE"),
    "Edgerton Police": ("52", "LAW NORTH", "EDGERTON"),
    "Evansville Police": ("53", "LAW NORTH", "FOOTVILLE"),
    "Milton Police": ("54", "LAW NORTH", "EDGERTON"),
    "Clinton Police": ("62", "LAW SOUTH", "BELOIT"),
    "Orfordville Police": ("63", "LAW SOUTH", "FOOTVILLE"),
    "Turtle Police": ("69", "LAW SOUTH", "BELOIT"),
    "Town of Beloit Police": ("72", "LAW SOUTH", "BELOIT"),
    "Town of Milton Police": ("73", "LAW NORTH", "EDGERTON"),
    "Fulton Police": ("75", "LAW NORTH", "EDGERTON"),
}
LAW_CHANNELS = tuple(dict.fromkeys(talkgroup for _, talkgroup, _ in POLICE.values()))
CENTRE = "Rock County Communications"


def build() -> Fleetmap:
    roster = Roster()
    _talkgroups(roster)
    departments = [
        _department(roster, number, service) for number, service in enumerate(DEPARTMENTS, start=1)
    ]
    for agency, (prefix, talkgroup, site) in POLICE.items():
        for unit in (prefix.ljust(3, "0") + digit for digit in "12"):
            roster.radio(540_000 + int(unit), f"PD-{unit}", talkgroup, site, agency=agency, zones=["LAW"])
    consoles = _consoles(roster)
    return Fleetmap(
        system=System(
            name="Rock County",
            system_id=0x3D4,
            nac=0x3D4,
            time_zone="America/Chicago",
            note="Follows the published dispatch practice of Rock County, Wisconsin, whose real radios are "
            f"conventional. {MADE_UP} So are mutual-aid pairs and the police talkgroups.",
        ),
        agencies=roster.agencies,
        sites=equip(TOWERS, VHF, {"JANESVILLE": 7}, least=3),
        talkgroups=roster.talkgroups,
        conventional=[
            Conventional(name=MARC, frequency=155.745, repeater=Repeater(near="JANESVILLE", on=False))
        ],
        zones=[
            Zone(name="FIRE", channels=[*FIRE_CHANNELS, *TACTICAL, MARC]),
            Zone(name="LAW", channels=[*LAW_CHANNELS, MARC]),
        ],
        radios=roster.radios,
        consoles=consoles,
        dispatch=Dispatch(
            departments=departments,
            recorders=[Recorder(name="LOGGER", talkgroups=[*FIRE_CHANNELS, *TACTICAL, *LAW_CHANNELS])],
        ),
    )


def _talkgroups(roster: Roster) -> None:
    for id, (name, use) in enumerate(FIRE_CHANNELS.items(), start=101):
        traffic = {"PAGING": 0, "FIRE MAIN": 2}.get(name, 0.5)
        roster.talkgroup(id, name, FIRST_RESPONDER, description=use, failsoft_channel=1, traffic=traffic)
    for id, name in enumerate(TACTICAL, start=111):
        roster.talkgroup(id, name, MULTI_AGENCY, description="Fireground", failsoft_channel=2, traffic=0.3)
    for id, name in enumerate(LAW_CHANNELS, start=201):
        roster.talkgroup(id, name, FIRST_RESPONDER, description="Law dispatch", failsoft_channel=3, traffic=2)


def _department(roster: Roster, number: int, service: FireService) -> Department:
    """Each station has a base radio and an engine, and each department an ambulance."""
    first, agency, numbers = 530_000 + 100 * number, f"{service.name} Fire", range(1, service.stations + 1)
    stations = [Station(name=str(n), radio=f"{service.prefix}-STN-{n}") for n in numbers]
    units = [*(f"{service.prefix}-ENG-{n}" for n in numbers), f"{service.prefix}-AMB-1"]
    for id, station in enumerate(stations, start=first + 1):
        roster.radio(id, str(station.radio), "PAGING", service.site, agency=agency, kind="station_base")
    for id, alias in enumerate(units, start=first + 11):
        roster.radio(id, alias, "FIRE MAIN", service.site, agency=agency, kind="mobile", zones=["FIRE"])
    return Department(
        name=service.name,
        talkgroup="PAGING",
        volunteer=service.volunteer,
        stations=stations,
        night_limit=service.night_limit,
        units=[*units],
        mutual_aid=[service.mutual_aid],
        tactical=[*ORDERS.get(service.name, RURAL_ORDER)],
        contact=f"the {service.name} fire chief",
    )


def _consoles(roster: Roster) -> list[Console]:
    fixed = {"agency": CENTRE, "kind": "control_station", "priority": 2}
    roster.radio(539_001, "CS-EDGERTON", "FIRE MAIN", "EDGERTON", **fixed)
    roster.radio(539_002, "FIRE-BACKUP", "FIRE MAIN", "JANESVILLE", **fixed)
    roster.radio(539_003, "LAW-BACKUP", "SHERIFF", "JANESVILLE", **fixed)
    marc = {"id": 539_004, "alias": "CS-MARC", "talkgroup": MARC, "near": "JANESVILLE", **fixed}
    roster.radios.append(Radio.model_validate(marc))
    return [
        Console(
            name="FIRE-DESK",
            id=539_901,
            centre=CENTRE,
            talkgroups=[*FIRE_CHANNELS, *TACTICAL, MARC],
            control_stations=["CS-EDGERTON", "CS-MARC"],
            backup="FIRE-BACKUP",
        ),
        Console(name="LAW-DESK", id=539_902, centre=CENTRE, talkgroups=[*LAW_CHANNELS], backup="LAW-BACKUP"),
    ]
