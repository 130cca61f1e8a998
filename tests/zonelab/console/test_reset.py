import pytest

from tests.zonelab.console.classroom import Classroom
from zonelab.console.reset import is_settled, last_touches, reset_actions

DISPATCH = {"console": "DISPATCH"}
MISCHIEF = [
    ("traffic", {"calls_per_hour": 3000}),
    ("traffic", {"name": "surge", "sites": ["EAST"], "calls_per_hour": 3000}),
    ("patch", {**DISPATCH, "talkgroups": ["POLICE", "EMS"]}),
    ("emergency_traffic", {**DISPATCH, "talkgroup": "FIRE", "marker": True}),
    ("page", {"department": "Lake Fire", "units": ["ENGINE-2"]}),
    ("set_status", {"radio": "MEDIC-1", "status": "on_scene"}),
    ("emergency", {"radio": "MEDIC-2"}),
    ("inhibit", {"radio": "BUS-1"}),
    ("power_off", {"radio": "BUS-2"}),
    ("select", {"radio": "POLICE-2", "zone": "SCENE", "channel": 3}),
    ("secure", {"radio": "POLICE-4", "on": False}),
    ("scan", {"radio": "CHIEF-1", "on": False}),
    ("low_battery", {"radio": "PLOW-2"}),
    ("call_alert", {"radio": "POLICE-3", "target": "MANAGER-2"}),
    ("move", {"radio": "POLICE-5", "route": ["EAST"], "speed_kmh": 100}),
    ("move", {"radio": "MANAGER-1", "near": "EAST"}),
    ("site_lock", {"radio": "MANAGER-1"}),
    ("ptt", {"radio": "POLICE-1"}),
    ("ptt", {"radio": "ENGINE-1"}),
    ("ptt", {"radio": "PLOW-1"}),
    ("alarm", {"site": "EAST", "kind": "power"}),
    ("fail_channel", {"site": "CENTRAL", "frequency": 852.0125}),
    ("impair", {"site": "EAST", "loss": 0.3}),
    ("fail_console", DISPATCH),
]


def standing(room):
    state = room.state()
    lab, controller = state["lab"], state["controller"]
    return {
        "radios": state["radios"]["radios"],
        "rate": state["radios"]["calls_per_hour"],
        "sites": [
            (s["mode"], s["link_cut"], s["impaired"], sorted(c["use"] for c in s["channels"]))
            for s in state["sites"]
        ],
        "controller": {key: controller[key] for key in ("up", "calls", "queue", "patches", "emergencies")},
        "lab": {key: lab[key] for key in ("consoles", "notices", "incidents", "drill", "alarms", "outages")},
        "busy_units": [unit for unit in lab["units"] if unit["status"] != "available"],
    }


def reset(room):
    for action in reset_actions(room.plan, room.state(), 0):
        room.act(action)


@pytest.mark.parametrize(
    "last",
    [
        [],
        [("start_drill", {})],
        [("cut_link", {"site": "WEST"}), ("fail_site", {"site": "EAST"}), ("failsoft", {"site": "CENTRAL"})],
        [("fail_controller", {})],
    ],
    ids=["working", "drill", "sites", "controller"],
)
def test_a_reset_undoes_all_that_the_console_can_do(last):
    room = Classroom(simulated=21)
    before = standing(room)
    for do, keys in MISCHIEF + last:
        room.after(1, do, **keys)
    room.run(12)
    assert standing(room) != before
    reset(room)
    room.run(60)
    for action in last_touches(room.state()):
        room.act(action)
    assert standing(room) == before
    assert is_settled(room.state())


@pytest.mark.parametrize("preset", ["classroom", "york-county", "rock-county"])
def test_a_reset_leaves_a_fresh_lab_alone(preset):
    room = Classroom(preset)
    before, start = standing(room), room.now
    reset(room)
    room.run(5)
    assert standing(room) == before
    assert room.seen("affiliated", start) == []
