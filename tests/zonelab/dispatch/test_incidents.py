import pytest

from tests.dispatch_rig import County
from trunking import presets
from trunking.errors import BadInput
from trunking.fleetmap.plan import Plan

ALL = ["1", "2", "3"]


@pytest.fixture
def rig():
    return County()


def prompts(rig, since):
    return [(round(event.t - since), event.reason) for event in rig.seen("prompt", since)]


@pytest.mark.parametrize(
    ("time", "keys", "paged"),
    [
        ("06:29", {"stations": "2"}, ["2"]),
        ("06:30", {"stations": "2"}, ALL),
        ("18:59", {"stations": "2"}, ALL),
        ("19:00", {"stations": 2}, ["2"]),
        ("23:00", {"stations": ["1", "2"]}, ALL),
        ("23:00", {}, ALL),
        ("23:00", {"stations": "2", "response": "full"}, ALL),
        ("23:00", {"stations": "2", "response": "water_rescue"}, ALL),
    ],
)
def test_who_is_paged_by_day_and_by_night(time, keys, paged):
    rig = County(start=f"2026-07-01T{time}")
    since = rig.after(8, "page", department="city", **keys)
    assert (rig.one("paged").stations, rig.one("paged").whole) == (paged, paged == ALL)
    assert [event.station for event in rig.seen("station_alerted", reached=True)] == paged
    bases = {name for name in rig.hearers("DESK", since) if name.startswith("BASE")}
    assert bases == {f"BASE-{n}" for n in paged}
    assert rig.one("call_granted").t > max(event.t for event in rig.seen("tone", tone="call_alert")[:1])


def test_unanswered_volunteers_are_paged_again_and_then_with_mutual_aid(rig):
    since = rig.after(600, "page", department="Village", call="ems")
    assert [(event.t - since, event.department, event.page) for event in rig.seen("paged")] == [
        (0, "Village", "first"),
        (75, "Village", "second"),
        (480, "Village", "third"),
        (480, "City", "mutual_aid"),
    ]
    assert len(rig.seen("call_granted", radio="DESK")) == 3
    assert prompts(rig, since) == []


def test_an_unanswered_fire_call_prompts_dispatch(rig):
    since = rig.after(0, "page", department="Village")
    rig.after(500, "page", department="City")
    assert prompts(rig, since) == [(90, "try_another_way"), (480, "ring_contact")]
    assert "Chief Ames" in rig.one("prompt", reason="ring_contact").text
    assert not rig.seen("paged", page="mutual_aid")


@pytest.mark.parametrize(
    ("do", "keys"),
    [
        ("acknowledge_page", {"department": "Village"}),
        ("send_status", {"radio": "FIRE-B", "status": 2}),
        ("set_status", {"radio": "FIRE-B", "status": "en_route"}),
    ],
)
def test_an_answer_stops_the_pages(rig, do, keys):
    rig.after(30, "page", department="Village", call="ems")
    rig.after(1, "send_status", radio="FIRE-A", status=2)  # another department's unit
    rig.after(60, do, **keys)
    assert 31 <= rig.one("page_acknowledged").wait < 32
    assert len(rig.seen("paged")) == 1


def test_station_alerting_needs_a_way_to_the_site(rig):
    def reached(console):
        return rig.one(
            "station_alerted", rig.after(10, "page", department="Village", console=console)
        ).reached

    rig.after(8, "cut_link", site="B")
    assert [reached("DESK"), reached("REMOTE")] == [False, True]
    assert rig.seen("heard", radio="BASE-4", talker="CS-B")
    rig.after(15, "failsoft", site="B")
    assert not reached("REMOTE")
    assert len(rig.seen("prompt", reason="alerting_failed")) == 2


def test_a_base_radio_that_is_off_is_reported(rig):
    rig.after(1, "power_off", radio="BASE-2")
    rig.after(8, "page", department="City")
    assert rig.one("station_alerted", reached=False).station == "2"


def test_each_status_is_logged_and_lingering_in_one_prompts(rig):
    since = rig.after(70, "page", department="City", units=["FIRE-A", "LAW-A"], incident="Barn")
    rig.do("set_status", radio="LAW-A", status="en_route")
    rig.after(130, "send_status", radio="FIRE-A", status=1)
    rig.after(100, "send_status", radio="FIRE-A", status=3)
    rig.after(1300, "send_status", radio="LAW-A", status=3)
    assert prompts(rig, since) == [
        (60, "still_dispatched"),
        (60, "still_dispatched"),
        (190, "not_en_route"),
        (1400, "on_scene_check"),
    ]
    rig.do("close_incident", incident="barn")
    assert [(e.status, e.incident, e.time) for e in rig.seen("unit_status", radio="FIRE-A")] == [
        ("dispatched", "Barn", "12:00:05"),
        ("in_service", "Barn", "12:01:15"),
        ("on_scene", "Barn", "12:03:25"),
        ("available", "Barn", "12:26:45"),
    ]
    assert rig.lab("incidents") == []


def test_closing_an_incident_stops_its_pages_and_prompts(rig):
    name = rig.do("page", department="Village", units="FIRE-B")["incident"]
    rig.after(100, "close_incident", incident=name)
    assert (len(rig.seen("paged")), rig.seen("prompt")) == (1, [])


@pytest.mark.parametrize("fault", ["cut_link", "failsoft"])
def test_status_reports_stop_with_the_wide_area(rig, fault):
    rig.after(15, fault, site="A")
    rig.after(5, "send_status", radio="FIRE-A", status=2)
    assert rig.seen("unit_status") == []


def assign(rig, incident, department="City", **keys):
    return rig.do("assign_tactical", incident=incident, department=department, **keys)["channel"]


def test_an_incident_takes_the_first_free_channel_in_its_departments_order(rig):
    assert [assign(rig, "1", "Village"), assign(rig, "2", "Village"), assign(rig, "3")] == [
        "BLUE",
        "RED",
        None,
    ]
    assert rig.one("tactical_unavailable").incident == "3"
    rig.do("close_incident", incident="1")
    assert assign(rig, "3") == "BLUE"


def test_only_an_emergency_with_no_other_channel_takes_over_a_booking(rig):
    rig.do("book_tactical", channel="RED", booking="Parade", duration="2h")
    assert [assign(rig, "1"), assign(rig, "2", emergency=False), assign(rig, "3")] == ["BLUE", None, "RED"]
    assert rig.one("tactical_assigned", incident="3").took_over == "Parade"
    assert (rig.one("booking_ended").reason, rig.lab("bookings")) == ("taken_over", [])


def test_a_booking_holds_only_between_its_times(rig):
    rig.do("book_tactical", channel="RED", booking="Fair", after=10, duration=20)
    with pytest.raises(BadInput, match="RED is booked for Fair until 2026-01-05T12:00:35-06:00"):
        rig.do("book_tactical", channel="red", booking="Race", duration=15)
    got = []
    for _ in range(3):
        got.append(assign(rig, "x"))
        rig.after(16, "close_incident", incident="x")
    assert got == ["RED", "BLUE", "RED"]
    assert rig.one("booking_ended").reason == "expired"


@pytest.mark.parametrize(
    ("do", "keys", "message"),
    [
        ("page", {"department": "Cty"}, "did you mean 'City'"),
        ("page", {"department": "City", "stations": 9}, "no City station '9'"),
        ("acknowledge_page", {"department": "City"}, "no page to acknowledge"),
        ("close_incident", {"incident": "x"}, "no open incident"),
        ("cancel_booking", {"booking": "x"}, "no booking"),
        ("assign_tactical", {"incident": "x", "department": "City", "channel": "PINK"}, "PINK"),
    ],
)
def test_a_mistake_is_refused_and_changes_nothing(rig, do, keys, message):
    with pytest.raises(BadInput, match=message):
        rig.do(do, **keys)
    assert rig.lab("incidents") == []


def test_rock_county_follows_its_published_practice():
    rig = County(Plan(presets.build("rock-county")), start="2026-03-02T02:00")
    rig.run(25)
    for department, stations in (
        ("Beloit", [1]),
        ("Beloit", [1, 2]),
        ("Janesville", [1, 4]),
        ("Janesville", [1, 2, 3]),
    ):
        rig.after(10, "page", department=department, stations=stations)
    assert [len(event.stations) for event in rig.seen("paged")] == [1, 3, 2, 5]
    assert [event.reached for event in rig.seen("station_alerted")] == [True] * 11
    order = [
        assign(rig, str(n), name) for n, name in enumerate(["Edgerton", "Janesville", "Clinton", "Beloit"])
    ]
    assert order == ["FIRE NORTH", "JANESVILLE TAC", "RED", "WHITE"]
