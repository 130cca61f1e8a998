"""A small county with a dispatch centre, in virtual time."""

from datetime import datetime
from zoneinfo import ZoneInfo

from tests.rig import CheckedRig, make_plan, radio, site
from trunking.node.core import Boot
from zonelab.systems.virtual import Simulation

ZONE = "America/Chicago"


def stations(*numbers):
    return [{"name": str(n), "radio": f"BASE-{n}"} for n in numbers]


def county(settings=None, **sections):
    """Sites A and B. DESK is wireline, REMOTE also has a control station at B, and TOWN is wireless."""
    fixed = {"kind": "control_station"}
    usual = {
        "system": {"time_zone": ZONE},
        "sites": [site("A", 1, 3), site("B", 2, 3)],
        "talkgroups": [
            {"name": "FIRE", "id": 101, "priority": 3, "failsoft_channel": 1},
            {"name": "LAW", "id": 102, "priority": 4, "failsoft_channel": 1},
            {"name": "RED", "id": 103},
            {"name": "BLUE", "id": 104},
        ],
        "conventional": [{"name": "MARC", "frequency": 855.0125, "repeater": {"near": "A", "on": False}}],
        "radios": [
            radio("FIRE-A", 1, "FIRE", "A", agency="Fire"),
            radio("FIRE-B", 2, "FIRE", "B", agency="Fire"),
            radio("LAW-A", 3, "LAW", "A", agency="Police"),
            radio("LAW-B", 4, "LAW", "B", agency="Police"),
            radio("AMBULANCE", 5, "MARC", "A"),
            *(radio(f"BASE-{n}", 10 + n, "FIRE", "AAAB"[n - 1], kind="station_base") for n in range(1, 5)),
            radio("CS-B", 21, "FIRE", "B", **fixed),
            radio("CS-TOWN", 22, "LAW", "A", **fixed),
            radio("CS-MARC", 23, "MARC", "A", **fixed),
            radio("BACKUP", 24, "FIRE", "A", **fixed),
        ],
        "consoles": [
            {"name": "DESK", "id": 901, "centre": "911", "talkgroups": ["FIRE", "LAW"], "backup": "BACKUP"},
            {
                "name": "REMOTE",
                "id": 902,
                "centre": "911",
                "talkgroups": ["FIRE", "MARC"],
                "control_stations": ["CS-B", "CS-MARC"],
            },
            {
                "name": "TOWN",
                "id": 903,
                "kind": "wireless",
                "talkgroups": ["LAW"],
                "control_stations": "CS-TOWN",
            },
        ],
        "dispatch": {
            "departments": [
                {
                    "name": "City",
                    "talkgroup": "FIRE",
                    "stations": stations(1, 2, 3),
                    "night_limit": 1,
                    "units": ["FIRE-A"],
                    "tactical": ["RED", "BLUE"],
                },
                {
                    "name": "Village",
                    "talkgroup": "FIRE",
                    "volunteer": True,
                    "stations": stations(4),
                    "units": ["FIRE-B"],
                    "mutual_aid": ["City"],
                    "tactical": ["BLUE", "RED"],
                    "contact": "Chief Ames",
                },
            ],
            "recorders": [
                {"name": "MAIN", "talkgroups": ["FIRE", "LAW"]},
                {"name": "SECOND", "control_stations": ["BACKUP"]},
            ],
        },
    }
    return make_plan(settings, **usual | sections)


def unix(local, zone=ZONE):
    return datetime.fromisoformat(local).replace(tzinfo=ZoneInfo(zone)).timestamp()


class County(CheckedRig):
    """It is 5 s past `start`, a local time."""

    def __init__(self, plan=None, start="2026-01-05T12:00", records=None, **sections):
        plan = plan or county(**sections)
        Simulation.__init__(self, plan, Boot(calendar=unix(start, plan.system.time_zone)))
        self.events = []
        self.listeners.append(self.events.extend)
        if records:
            records.attach(self)
        self.do("check_rules")
        self.run(5)

    def lab(self, key):
        return self.state()["lab"][key]

    def zone(self, key):
        return self.state()["controller"][key]


def bare(**keys):
    """With no radios, so that hours pass quickly."""
    return County(**{"radios": [], "consoles": [], "dispatch": {}, **keys})
