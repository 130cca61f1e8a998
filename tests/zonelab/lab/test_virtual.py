import gc

import pytest

from zonelab import BadInput, ExpectationFailed, Lab
from zonelab.events import CallGranted
from zonelab.scenario.load import LIBRARY

pytestmark = pytest.mark.zonelab(LIBRARY / "fleetmaps/two-sites.yaml")


async def test_an_expectation_returns_its_event_and_stops_the_clock_there(lab):
    await lab.ptt("ENGINE-1", "2s")
    grant = await lab.expect(CallGranted, talkgroup="FIRE", within=1)
    assert (grant.radio, grant.sites, lab.now) == (1001, ["NORTH", "SOUTH"], pytest.approx(grant.t))
    assert (await lab.expect("GRP_V_CH_GRANT", site="SOUTH")).fields["source_address"] == 1001


async def test_an_event_meets_one_expectation_in_any_order_and_only_until_the_next_action(lab):
    await lab.ptt("ENGINE-1", 1)
    await lab.expect("call_ended")
    await lab.expect("call_granted", within=0)
    await lab.expect_no("call_granted", during=1)
    await lab.power_off("CAR-1")
    await lab.expect_no("heard", during=1)
    assert [event.radio for event in await lab.seen("heard")] == [1002]


async def test_a_failure_shows_the_nearest_events_the_actions_and_a_ladder(lab):
    await lab.ptt("PLOW-1", 5)
    await lab.wait(0.5)
    await lab.ptt("ENGINE-1", 1)
    with pytest.raises(ExpectationFailed) as caught:
        await lab.expect("call_granted", radio="ENGINE-1", within=1)
    expected, nearest, actions, ladder = str(caught.value).split("\n\n")
    assert expected == "expected call_granted radio=ENGINE-1 within 1 s, by 1.600 s"
    assert "call_granted radio=PLOW-1" in nearest and nearest.endswith("<- other radio")
    assert actions.endswith("0.600  ptt radio=ENGINE-1 for=1.0")
    assert ladder.endswith("|<-- QUE_RSP ---|               |  ENGINE-1, FIRE, no channel free")


async def test_a_failure_shows_the_events_that_earlier_expectations_took(lab):
    await lab.ptt("ENGINE-1", 1)
    await lab.expect("call_granted")
    with pytest.raises(ExpectationFailed, match=r"radio=ENGINE-1 .* <- met an earlier expectation"):
        await lab.expect("call_granted")


async def test_in_a_crowd_the_ladder_keeps_to_the_radio_in_question(lab):
    await lab.do("add_radios", count=50)
    await lab.ptt("PLOW-1", 1)
    with pytest.raises(ExpectationFailed) as caught:
        await lab.expect("call_denied", within=10)
    assert "GRP_V_REQ" in str(caught.value) and "U_REG_REQ" not in str(caught.value)


async def test_a_negative_expectation_fails_on_the_event(lab):
    await lab.ptt("ENGINE-1", 1)
    with pytest.raises(ExpectationFailed, match=r"expected no call_ended for 2 s, but there was:\n +1\.1"):
        await lab.expect_no("call_ended", during=2)


@pytest.mark.parametrize(
    ("fault", "arguments", "mode"),
    [
        ("cut_link", ["NORTH"], "site_trunking"),
        ("failsoft", ["NORTH"], "failsoft"),
        ("fail_site", ["NORTH"], "off"),
        ("fail_controller", [], "site_trunking"),
    ],
)
async def test_a_fault_lasts_for_its_block_however_that_ends(lab, fault, arguments, mode):
    with pytest.raises(ZeroDivisionError):
        async with getattr(lab, fault)(*arguments):
            await lab.expect("site_mode", site="NORTH", mode=mode, within=6)
            await lab.expect_no("site_mode", mode="wide_area", during=20)
            raise ZeroDivisionError
    await lab.expect("site_mode", site="NORTH", mode="wide_area", within=30)


async def test_the_end_of_an_inner_block_leaves_an_outer_fault_in_place(lab):
    async with lab.drop("GRP_V_REQ", count="all"):
        async with lab.delay("VOICE_END", 1, site="NORTH"):
            pass
        await lab.ptt("ENGINE-1", 1)
        await lab.expect("ptt_result", outcome="unanswered", within=30)
    async with lab.impair("NORTH", path="air", delay=0.2):
        await lab.ptt("ENGINE-1", 1)
        assert (await lab.expect("ptt_result", outcome="granted")).latency == pytest.approx(0.4, abs=0.01)
    assert not (await lab.state())["sites"][0]["impaired"]


async def test_nested_faults_know_a_site_by_its_name_or_its_id(lab):
    async with lab.cut_link("north"):
        async with lab.cut_link(1):
            pass
        assert (await lab.state())["sites"][0]["link_cut"]
    assert not (await lab.state())["sites"][0]["link_cut"]


async def test_a_fault_that_was_repaired_by_hand_does_not_come_back(lab):
    await lab.cut_link("NORTH")
    await lab.restore_link("NORTH")
    async with lab.cut_link("NORTH"):
        assert (await lab.state())["sites"][0]["link_cut"]
    assert not (await lab.state())["sites"][0]["link_cut"]


async def test_ready_says_what_it_was_waiting_for(lab):
    await lab.fail_site("SOUTH")
    with pytest.raises(ExpectationFailed, match=r"ready within 2 s, but .*SOUTH is off"):
        await lab.ready(2)


async def test_a_fault_that_is_never_awaited_warns(lab):
    with pytest.warns(RuntimeWarning, match="needs `await` or `async with`"):
        lab.cut_link("NORTH")
        gc.collect(0)


async def test_a_scenario_is_played_from_now(lab):
    await lab.wait(100)
    await lab.play("staggered-start")
    await lab.power_off("ENGINE-2")
    with pytest.raises(ExpectationFailed, match=r"group-call, played from 106\.100 s, failed:\nFAIL"):
        await lab.play("group-call")


@pytest.mark.zonelab(tap=False)
async def test_what_could_never_match_or_work_is_bad_input(lab):
    for attempt, cause in [
        (lambda: lab.expect_no("call_grantd", during=1), "did you mean 'call_granted'"),
        (lambda: lab.expect_no("heard", radio="ENGINE-9", during=1), "there is no radio"),
        (lambda: lab.expect_no("GRP_V_REQ", during=1), "with `tap` on"),
        (lambda: lab.wait("soon"), "not a duration"),
        (lambda: lab.ptt("CAR-1", 10**400), "not a duration"),
        (lambda: lab.do("ptt", radio="CAR-1", fro=1), "did you mean 'for'"),
        (lambda: lab.start("true"), "use Lab.local"),
        (lab.play, "name one"),
    ]:
        with pytest.raises(BadInput, match=cause):
            await attempt()


async def test_a_lab_is_ready_unless_told_otherwise_and_its_seed_decides_its_events():
    async def times(**options):
        async with Lab.virtual(**options) as lab:
            return [event.t for event in await lab.seen("in_service")]

    assert len(await times(seed=1)) >= 16
    assert await times(seed=1) == await times(seed=1) != await times(seed=2)
    assert await times(ready=False) == []


async def test_a_fleetmap_can_be_written_out():
    site = {"name": "A", "id": 1, "control": 851.0125, "voice": 851.2625}
    async with Lab.virtual({"sites": [site], "talkgroups": [{"name": "T", "id": 1}]}) as lab:
        await lab.power_on(14_000_000, near="A", talkgroup="T")
        await lab.expect("affiliated", radio=14_000_000)
    with pytest.raises(BadInput, match="talkgroups: this is required"):
        async with Lab.virtual({"sites": [site]}):
            pass
