from datetime import UTC, datetime

import pytest

from trunking.errors import BadInput
from zonelab.scenario.load import LIBRARY, load_scenario


def starting(tmp_path, start):
    path = tmp_path / "s.yaml"
    fleetmap = "{system: {time_zone: America/Denver}, talkgroups: [], "
    fleetmap += "sites: [{name: A, id: 1, control: 851.0125, voice: 851.2625}]}"
    path.write_text(f"fleetmap: {fleetmap}\nduration: 1\nstart: {start}")
    return load_scenario(path)


@pytest.mark.parametrize(
    ("start", "utc"),
    [
        ("2026-03-02 07:30", "2026-03-02 14:30"),
        ("2026-07-02T7:30:00", "2026-07-02 13:30"),
        ("2026-03-02 07:30 -05:00", "2026-03-02 12:30"),
        ("2026-03-02 07:30 UTC", "2026-03-02 07:30"),
        ("2026/03/02 07:30", "2026-03-02 14:30"),
        ("2026-03-02", "2026-03-02 07:00"),
        ("7:30", "2026-01-05 14:30"),
    ],
)
def test_start_sets_the_calendar_in_the_fleetmaps_time_zone(tmp_path, start, utc):
    calendar = starting(tmp_path, start).boot().calendar
    assert datetime.fromtimestamp(calendar, UTC).strftime("%Y-%m-%d %H:%M") == utc


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        ("03/02/2026", "is not a date and time"),
        ("1772461800", "is not a date and time"),
        ("1999-01-01", "the year must be"),
        ("2026-03-08 02:30", "comes never"),
        ("2026-11-01 01:30", "comes twice"),
    ],
)
def test_a_doubtful_start_is_refused(tmp_path, start, cause):
    with pytest.raises(BadInput, match=f"s.yaml:3: start: .*{cause}"):
        starting(tmp_path, start)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("{event: call_grantd}", "did you mean 'call_granted'"),
        ("{event: heard, radoi: CAR-1, count: 0}", "did you mean 'radio'"),
        ("{event: heard, radio: CAR-9, count: 0}", "there is no radio 'CAR-9'"),
        ("{event: site_mode, mode: failsof, count: 0}", "is not one of"),
        ("{event: heard, between: [21, 30], count: 0}", "after the end, at 20 s"),
        ("{event: heard, between: [3, 2]}", "ends before it begins"),
        ("{event: heard, count: 1, at_most: 2}", "give count, or else"),
        ("{event: heard, at_least: 3, at_most: 2}", "more than at_most"),
        ("{event: datagram, count: 0}", "use `message`"),
        ("{radio: CAR-1}", "give one of event, message and in_order"),
        ("{message: GRP_V_GRANT}", "did you mean 'GRP_V_CH_GRANT'"),
        ("{message: GRP_V_REQ, chanel: 1}", "has no such key"),
        ("{message: ASSIGN, path: air, count: 0}", "only on the link"),
        ("{message: VOICE_END, path: link, count: 0}", "only on the air"),
        ("{in_order: [{event: heard, within: 1}]}", "the first takes `between`"),
        ("{in_order: [{event: heard}], count: 2}", "only `between`"),
        ("{in_order: [{event: heard}, {event: muted, count: 0, within: 1}]}", "takes no `within`"),
    ],
)
def test_an_expectation_that_could_not_mean_what_it_says_is_refused(load, entry, cause):
    with pytest.raises(BadInput, match=f"s.yaml:4: expect.*{cause}"):
        load(f"expect:\n  - {entry}")


def test_every_problem_is_reported_at_once(load):
    text = """sead: 1
traffic: {calls_per_hour: 10, sites: EAST}
steps:
  - {at: soon, do: ptt, radio: CAR-1}
  - {at: 30, do: ptt, radio: NOBODY}
expect: {event: herd}
"""
    with pytest.raises(BadInput) as caught:
        load(text)
    assert [line.split(":")[1] for line in str(caught.value).splitlines()] == ["3", "4", "6", "7", "7", "8"]


def test_a_file_comes_before_a_named_scenario(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert load_scenario("Group-Call").name == "group-call"
    write("description: mine", name="group-call")
    assert load_scenario("group-call").file.description == "mine"
    with pytest.raises(BadInput, match="did you mean 'failsoft'"):
        load_scenario("failsof")


def test_a_fleetmap_given_for_a_scenario_gets_one_line():
    with pytest.raises(BadInput, match=r"^\S+vhf.yaml: this is a fleetmap, not a scenario; .*$"):
        load_scenario(LIBRARY / "fleetmaps/vhf.yaml")


def test_a_bad_fleetmap_file_does_not_hide_the_scenarios_own_problems(tmp_path):
    (tmp_path / "f.yaml").write_text(
        "talkgroups: []\nsites: [{name: A, id: 1, control: 8512625, voice: 852}]"
    )
    (tmp_path / "s.yaml").write_text("fleetmap: f.yaml\nduration: soon")
    with pytest.raises(
        BadInput, match=r"s.yaml:2: duration: .*\n.*f.yaml:2: .* 8512625 is not a land mobile"
    ):
        load_scenario(tmp_path / "s.yaml")
