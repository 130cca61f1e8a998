import pytest
from pydantic import ValidationError

from tests.dispatch_rig import county
from trunking.fleetmap.checks import check
from trunking.fleetmap.dispatch import Console, DrillTime
from trunking.fleetmap.model import Fleetmap


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        (("consoles", 0, "backup"), "BAKUP", "did you mean 'BACKUP'"),
        (("consoles", 1, "control_stations", 0), "FIRE-A", "should have `kind: control_station`"),
        (("dispatch", "departments", 0, "talkgroup"), "MARC", "no talkgroup 'MARC'"),
        (("dispatch", "departments", 0, "stations", 1, "name"), "1", "already used"),
        (("dispatch", "departments", 0, "stations", 1, "radio"), 99, "no radio '99'"),
        (("dispatch", "departments", 1, "mutual_aid", 0), "Citty", "did you mean 'City'"),
        (("dispatch", "departments", 1, "tactical", 1), "PINK", "no talkgroup or conventional channel"),
        (("dispatch", "recorders", 1, "name"), "main", "already used"),
    ],
)
def test_a_mistake_is_found_at_its_place(place, value, message):
    data = holder = county().fleetmap.model_dump(mode="json")
    for key in place[:-1]:
        holder = holder[key]
    holder[place[-1]] = value
    (problem,) = check(Fleetmap.model_validate(data))
    assert problem.place == place
    assert message in problem.cause


def test_short_aliases_also_govern_a_consoles_conventional_channels():
    data = county().fleetmap.model_dump(mode="json")
    data["dispatch"]["short_aliases"] = True
    assert [problem.place for problem in check(Fleetmap.model_validate(data))] == [
        ("consoles", 1, "talkgroups", 1)
    ]


def test_a_wireless_console_needs_a_control_station():
    with pytest.raises(ValidationError, match="needs one of the radios"):
        Console(name="TOWN", id=1, kind="wireless")


def test_times_are_on_the_24_hour_clock():
    assert [DrillTime(day="Monday", at=at).at for at in ("6:30", "0630", "22.00")] == [
        "06:30",
        "06:30",
        "22:00",
    ]
    for at in ("24:00", "10 pm", 630):
        with pytest.raises(ValidationError, match="24-hour clock"):
            DrillTime(day="monday", at=at)
