import pytest

from trunking.errors import CannotRun
from trunking.events.base import EventsLost
from trunking.events.radios import Tone
from zonelab.scenario.play import Judge, play
from zonelab.systems.virtual import VirtualSystem


@pytest.fixture
def judge(load):
    """Judges a line of tones, written as `a1 b2.5`: each a name and a time, in the order that they arrive."""

    def judge(expectation, tones, origin=0.0):
        for letter in "abx":
            expectation = expectation.replace(f"<{letter}", f"{{event: tone, tone: {letter}")
        listener = Judge(load(f"expect:\n  - {expectation.replace('>', '}')}"), origin)
        listener([Tone(float(word[1:]), 1001, word[0]) for word in tones.split()])
        return listener.verdicts()[0]

    return judge


@pytest.mark.parametrize(
    ("expectation", "passes", "fails"),
    [
        ("<a>", "b1 a2", "b1"),
        ("<a>", "a20", "a20.01"),
        ("<a, between: [2, 3]>", "a1 a3", "a1.99 a3.01"),
        ("<a, count: 0>", "b1", "a19.9"),
        ("<a, count: 0, between: [2, 3]>", "a1 a4", "a2"),
        ("<a, count: 2>", "a1 a2", "a1 a2 a3"),
        ("<a, at_least: 2>", "a1 a2 a3", "a1"),
        ("<a, at_most: 1>", "", "a1 a2"),
        ("<a, at_least: 1, at_most: 2>", "a1 a2", ""),
        ("in_order: [<a>, <b>]", "b1 a2 x3 b4", "b1 a2"),
        ("in_order: [<a>, <b>]", "b2 a1", "a2 b1"),
        ("in_order: [<a>, <b>]", "a1 b1", "b1 a1"),
        ("in_order: [<a>, <a>]", "a1 a1", "a1"),
        ("in_order: [<a>, <b, within: 1>]", "a1 a5 b6", "a1 a5 b6.1"),
        ("in_order: [<a>, <x, count: 0>, <b>]", "x0 a1 b2 x3", "a1 x2 b3"),
        ("in_order: [<a>, <x, count: 0>, <b>]", "a1 x2 a3 b4", "a1 b3 x2"),
        ("in_order: [<x, count: 0>, <a>]", "a1 x2", "x1 a2"),
        ("in_order: [<a>, <x, count: 0>]", "x1 a2", "a1 x19"),
        ("{in_order: [<a>, <b>], between: [5, 9]}", "a5 b9", "a4 b6"),
    ],
)
def test_it_passes_one_run_and_fails_another(judge, expectation, passes, fails):
    assert judge(expectation, passes).passed
    assert not judge(expectation, fails).passed


def test_time_counts_from_the_origin(judge):
    assert judge("<a, between: [1, 2]>", "a101.5", origin=100).outcome == "at 1.50 s"
    assert judge("<a, count: 0>", "a99", origin=100).passed


def test_a_failure_names_its_line_and_the_nearest_events(judge):
    head, *nearest = str(judge("<a, between: [5, 6]>", "x0 x1 x2 x3 a4 b5.5 a7")).splitlines()
    assert head.endswith("s.yaml:4: tone tone=a between 5 and 6 s: expected at least 1, saw 0")
    assert [" ".join(line.split()) for line in nearest][1:] == [
        "4.000 tone radio=ENGINE-1 tone=a <- too early",
        "5.500 tone radio=ENGINE-1 tone=b <- other tone",
        "7.000 tone radio=ENGINE-1 tone=a <- too late",
    ]


def test_too_few_shows_those_that_there_were(judge):
    evidence = judge("<a, count: 3>", "a1 a2").evidence
    assert [" ".join(line.split()) for line in evidence] == [
        f"{t}.000 tone radio=ENGINE-1 tone=a <- counted" for t in (1, 2)
    ]


def test_a_value_may_be_written_as_in_an_action(load):
    text = "expect: [{event: unit_status, incident: 7}, {event: data_delivered, air_time: 500ms}]"
    values = [wanted.term.pattern.values for wanted in load(text).expectations]
    assert values == [{"incident": "7"}, {"air_time": 0.5}]


def test_a_failed_order_says_how_far_it_got(judge):
    assert judge("in_order: [<a>, <b>]", "a1").outcome == "after 1.00 s, there was no tone tone=b"
    barred = judge("in_order: [<a>, <x, count: 0>, <b>]", "a1 x2 b3")
    assert barred.outcome == "after 1.00 s, what must not happen did"
    assert "tone=x" in barred.evidence[0]


def test_a_run_that_lost_events_is_not_judged(load):
    listener = Judge(load("expect: {event: call_denied, count: 0}"))
    listener([EventsLost(1.0, 7)])
    with pytest.raises(CannotRun, match="lost 7 events"):
        listener.verdicts()


async def played(scenario):
    return await play(scenario, VirtualSystem(scenario.plan, scenario.boot()))


async def test_a_message_counts_once_on_each_path_from_the_very_start(load):
    verdicts = await played(
        load("""
steps: {at: 2, do: ptt, radio: PLOW-1, for: 1}
expect:
  - {message: grp_v_req, group_address: ROADS, count: 1}
  - {message: GRP_V_REQ, path: link, radio: PLOW-1, count: 1}
  - {message: ASSIGN, talkgroup: ROADS, count: 1}
  - {message: HELLO, site: NORTH, between: [0, 0]}
  - {message: GRP_V_REQ, radio: PLOW-2}
""")
    )
    assert [verdict.passed for verdict in verdicts] == [True, True, True, True, False]


async def test_background_traffic_is_made_by_added_radios(load):
    text = "traffic: {radios: 20, calls_per_hour: 1800, talk_time: 1s}\nexpect:\n"
    text += "  - {event: ptt_pressed, at_least: 35, at_most: 85}\n"
    text += "  - {event: ptt_pressed, radio: CAR-1, count: 0}"
    assert all(verdict.passed for verdict in await played(load(text, duration="2m")))


async def test_a_large_fleet_cannot_hide_what_a_radio_hears(load):
    text = """
steps:
  - {at: 0, do: add_radios, count: 1100, sites: SOUTH}
  - {at: 3, do: ptt, radio: PLOW-1, for: 1}
expect: {event: heard, radio: PLOW-2, count: 0}
"""
    (verdict,) = await played(load(text, duration="4s"))
    assert verdict.outcome == "expected 0, saw 1"
