import asyncio

import pytest

from tests.rig import make_plan, site
from trunking.errors import BadInput, CannotRun
from zonelab.load.channels import Grade
from zonelab.load.results import results_of
from zonelab.load.run import Phase, Run
from zonelab.load.target import VirtualTarget
from zonelab.load.workload import Shape, TalkTimes, Workload


async def simulate(plan, workload, watch=False):
    run = Run(VirtualTarget(plan, seed=1), workload, watch)
    await run.play()
    return results_of(run, Grade())


def offered(results, start, end):
    return sum(step["calls_offered"] for step in results["timeline"] if start <= step["t"] < end)


async def test_measured_queuing_agrees_with_erlang_c(plan):
    """Each site is M/M/8 at 6 erlangs, where 35.7% queue and 13 channels would make it under 1%."""
    results = await simulate(plan, Workload(300, 12, 300, talk_time=1))
    assert results["calls_offered"] == results["calls_granted"] == pytest.approx(3600, rel=0.05)
    assert results["grade_of_service"]["queued"] == pytest.approx(0.357, abs=0.12)  # seeds differ by 0.05
    assert results["grade_of_service"]["erlang_c"] == pytest.approx(0.357, abs=0.08)
    assert results["latency"]["wait"]["count"] == results["calls_queued"]
    assert results["latency"]["grant"]["count"] == results["calls_granted"] - results["calls_queued"]
    assert results["latency"]["grant"]["max"] == pytest.approx(0.002)  # four hops, and no queue wait
    assert results["latency"]["registration"]["count"] == 301
    assert results["warnings"] == []
    for each in results["sites"]:
        assert each["erlangs_offered"] == pytest.approx(6, rel=0.08)
        assert each["busies"] == pytest.approx(each["calls_queued"], abs=2)
        assert each["peak_channels"] == 8 and each["channels_needed"] in (13, 14)


async def test_a_full_site_is_sized_for_what_was_offered_and_not_for_what_it_carried(plan):
    results = await simulate(plan, Workload(2000, 6, 30, talk_time=4, talk_times=TalkTimes.FIXED))
    for each in results["sites"]:
        assert each["erlangs_carried"] <= 8
        assert each["erlangs_offered"] == pytest.approx(each["calls_offered"] * 4 / 30, rel=0.12)
        assert each["erlang_c"] == 1 and each["channels_needed"] > 16


async def test_a_call_loads_every_site_that_has_a_member_and_replies_share_its_hang_time():
    plan = make_plan({"hang_time": 1000}, radios=[], talkgroups=[{"name": "ALL", "id": 1}])
    results = await simulate(plan, Workload(10, 1, 100, talk_time=0.1))
    assert results["calls_granted"] > 50
    for each in results["sites"]:
        assert (each["requests"], each["peak_channels"]) == (1, 1)
        assert 0.9 < each["erlangs_carried"] <= 1


async def test_a_ramp_reaches_the_rate(plan):
    results = await simulate(plan, Workload(200, 30, 40, Shape.RAMP, talk_time=0.1))
    assert offered(results, 0, 20) == pytest.approx(150, rel=0.25)
    assert offered(results, 20, 40) == pytest.approx(450, rel=0.15)


async def test_a_surge_is_at_one_place_for_the_middle_third(plan):
    results = await simulate(plan, Workload(300, 4, 60, Shape.SURGE, talk_time=0.2, at=("b",)))
    assert offered(results, 20, 40) == pytest.approx(20 * (2 + 20), rel=0.15)
    assert offered(results, 0, 20) + offered(results, 40, 60) == pytest.approx(160, rel=0.25)
    assert results["sites"][0]["calls_offered"] == pytest.approx(120, rel=0.25)


async def test_a_storm_registers_every_radio_again_and_times_it(plan):
    results = await simulate(plan, Workload(200, 2, 60, Shape.STORM))
    assert 350 < results["latency"]["registration"]["count"] <= 2 * 201  # a grant serves for one too
    assert 13 < results["recovered_after"] < 18  # radios hold off for up to 15 s
    assert results["calls_no_service"] + results["calls_unanswered"] > 5
    assert sum(step["registrations"] for step in results["timeline"] if step["t"] >= 25) == 201


async def test_calls_that_no_radio_was_free_to_make_are_reported(plan):
    results = await simulate(plan, Workload(4, 10, 10, talk_time=20, talk_times=TalkTimes.FIXED))
    assert results["calls_offered"] == 4
    assert results["calls_missed"] == results["generator"]["missed_no_free_radio"] > 70
    assert "Add radios" in results["warnings"][0] and results["generator"]["bottleneck"] is None


async def test_calls_left_in_the_queue_count_as_queued(plan):
    target = VirtualTarget(plan, seed=1)
    target.patience = 10
    run = Run(target, Workload(200, 10, 4, talk_time=50, talk_times=TalkTimes.FIXED))
    await run.play()
    results = results_of(run, Grade())
    assert results["calls_granted"] == 16
    assert results["calls_pending"] == results["calls_queued"] == results["calls_offered"] - 16 > 0
    assert results["latency"]["wait"]["p50"] > 10


async def test_a_run_that_is_cancelled_has_the_figures_so_far(plan):
    run = Run(VirtualTarget(plan, seed=1), Workload(50, 2, 1e6))
    task = asyncio.create_task(run.play())
    run.on_tick = lambda run: run.phase is Phase.CALLING and run.now > 50 and task.cancel()
    await asyncio.wait([task])
    results = results_of(run, Grade())
    assert not results["finished"] and "cut short" in results["warnings"][0]
    assert results["offered_rate"] == pytest.approx(2, rel=0.3)


async def test_watching_the_radios_changes_no_figure(plan):
    workload = Workload(100, 5, 20)
    assert await simulate(plan, workload) == await simulate(plan, workload, watch=True)


async def test_a_system_that_serves_no_radio_cannot_be_measured():
    target = VirtualTarget(make_plan(sites=[site("A", 1)], radios=[]), seed=1)
    target.system.simulation.do("fail_site", site="A")
    with pytest.raises(CannotRun, match=r"no radio came into service \(5 out of range\)"):
        await Run(target, Workload(5, 1, 10)).play()


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"rate": float("nan")}, "the rate is from 0"),
        ({"duration": 0}, "--duration must be more than 0"),
        ({"talk_time": 0}, "--talk-time must be more than 0"),
        ({"surge": 0.5}, "--surge is from 1"),
        ({"at": ("A",)}, "--at is for"),
        ({"at": ("Z",), "shape": Shape.STORM}, "'Z'"),
    ],
)
def test_a_workload_that_cannot_be_offered_is_refused(plan, keys, cause):
    with pytest.raises(BadInput, match=cause):
        Workload(**{"radios": 10, "rate": 1, "duration": 10} | keys).check(plan)
