import pytest

from subscriber_sim.fleet import Fleet
from tests.rig import Rig, make_plan
from trunking.actions import parse_action
from trunking.errors import BadInput
from trunking.events.radios import CallMissed, PttPressed
from trunking.node.core import Boot


def offered(wakes, **traffic):
    """Radios that no site answers, woken only at those times."""
    fleet = Fleet(make_plan(), Boot(1))
    fleet.start(0)
    for action in ({"do": "add_radios", "count": 500, "over": 0}, {"do": "traffic", **traffic}):
        fleet.act(parse_action(action), 0)
    for now in wakes:
        fleet.wake(now)
    presses = [event for event in fleet.events if type(event) is PttPressed]
    return presses, sum(event.count for event in fleet.events if type(event) is CallMissed)


def test_a_stalled_generator_keeps_its_schedule_and_reports_what_it_missed():
    traffic = {"calls_per_hour": 360_000, "for": 4}
    prompt, none = offered([step / 100 for step in range(401)], **traffic)
    stalled, missed = offered([4], **traffic)
    due = [press.t - press.late for press in prompt]
    assert none == 0 and 340 < len(due) < 460
    assert [press.t - press.late for press in stalled] == pytest.approx([t for t in due if t >= 3], abs=1e-5)
    assert missed == sum(t < 3 for t in due)


@pytest.mark.parametrize(("first", "last", "early"), [(0, 1_800_000, 0.25), (1_800_000, 0, 0.75)])
def test_a_ramp_is_a_straight_line(first, last, early):
    presses, _ = offered([step / 2 for step in range(17)], calls_per_hour=last, ramp_from=first, duration=8)
    assert len(presses) == pytest.approx(2000, rel=0.08)
    assert sum(press.t - press.late < 4 for press in presses) / len(presses) == pytest.approx(early, abs=0.04)


def test_a_ramp_needs_an_end():
    with pytest.raises(BadInput, match="a ramp needs `for`"):
        parse_action({"do": "traffic", "calls_per_hour": 10, "ramp_from": 0})


def test_stopped_radios_deregister_and_those_still_to_come_stay_off():
    rig = Rig()
    rig.do("add_radios", count=40, over=10)
    rig.do("traffic", calls_per_hour=3600)
    rig.run(5)
    on, stopped_at = rig.controller.state()["registered"] - 4, rig.now
    assert 15 < on < 25
    rig.do("stop_radios")
    rig.run(20)
    assert rig.controller.state()["registered"] == 4
    assert rig.fleet.state()["states"]["off"] == 40
    assert not rig.seen("ptt_pressed", since=stopped_at + 1e-6)
