"""The quick form of `zonelab validate clocks`: the named scenarios that have calls to put in order."""

import pytest

from zonelab.scenario.load import load_scenario, named_scenarios
from zonelab.validation import clocks


@pytest.mark.timeout(600)
async def test_named_scenarios_give_the_same_calls_in_the_same_order_in_both_clocks():
    named = [load_scenario(name) for name in named_scenarios()]
    scenarios = [scenario for scenario in named if len(await clocks.in_virtual_time(scenario)) > 1]
    agreements = [each async for each in clocks.compare(scenarios, at_once=3)]
    assert [str(each) for each in agreements if not each.holds] == []
    assert len(agreements) == len(scenarios) >= 5


@pytest.mark.parametrize(("stall", "runs"), [(0.01, 1), (1.0, clocks.MOST_RUNS)])
async def test_calls_in_another_order_fail_and_are_run_again_only_after_a_stall(stall, runs, monkeypatch):
    async def backwards(scenario):
        return (await clocks.in_virtual_time(scenario))[::-1], stall

    monkeypatch.setattr(clocks, "live", backwards)
    [agreement] = [each async for each in clocks.compare([load_scenario("busy-queue")], at_once=1)]
    assert (agreement.holds, agreement.runs) == (False, runs)
    assert str(agreement).startswith("FAIL  busy-queue: call event 1 is in virtual time 'call_granted")
