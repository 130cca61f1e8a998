"""The fault search passes on the real code, and fails when a fault is planted in it."""

from collections import Counter
from pathlib import Path

import pytest
import typer

from sitesim.faults import Faults
from sitesim.roster import Roster
from sitesim.voice import VoiceChannels
from subscriber_sim.service import Service
from tests.rig import make_plan
from tests.support import ROOT, command
from trunking.calls.calls import Calls
from trunking.calls.directory import Directory
from trunking.calls.queue import BusyQueue
from trunking.calls.requests import Requests
from trunking.fleetmap.load import load_fleetmap
from trunking.fleetmap.plan import Plan
from zonelab.chaos.trial import Trial
from zonelab.chaos.variety import varied
from zonelab.commands.chaos import command as chaos
from zonelab.scenario.load import load_scenario
from zonelab.scenario.play import play
from zonelab.systems.virtual import VirtualSystem

GROUND = str(ROOT / "examples/proving-ground.yaml")


@pytest.fixture(scope="module")
def ground():
    return load_fleetmap(GROUND)


def test_random_faults_with_random_settings_break_no_rule(ground):
    seen = Counter()
    for seed in range(15):
        failure = Trial.random(Plan(varied(ground, seed)), seed).play(seen)
        assert failure is None, failure.broken
    exercised = {kind.__name__ for kind in seen}
    assert exercised >= {"CallQueued", "CallJoined", "EmergencyAlarm", "ControllerState", "AffiliationDenied"}


def never_taken_from_the_pool(patch):
    seize = Calls._seize

    def seize_and_put_back(self, call, site):
        seized = seize(self, call, site)
        site.free.extend([call.channels[site]] if seized else [])
        return seized

    patch(Calls, "_seize", seize_and_put_back)


def nobody_is_silenced(patch):
    patch(Requests, "_outranks", lambda *_: True)
    patch(Calls, "silence", lambda *_: None)


def a_site_is_never_repaired(patch):
    force = Faults._force
    patch(Faults, "_force", lambda self, mode: force(self, mode or self.site.forced))


PLANTED = {
    "one_call_per_channel": never_taken_from_the_pool,
    "one_talker_per_call": nobody_is_silenced,
    "no_grant_at_barred_site": lambda patch: patch(Directory, "bars_talkgroup", lambda *_: False),
    "no_queued_call_could_be_served": lambda patch: patch(BusyQueue, "channel_freed", lambda *_: None),
    "channels_only_where_needed": lambda patch: patch(Calls, "fit", lambda *_: None),
    "no_call_on_failed_channel": lambda patch: patch(Calls, "channel_failed", lambda *_: None),
    "one_site_per_radio": lambda patch: patch(Roster, "remove", lambda *_: None),
    "back_in_service": lambda patch: patch(Service, "on_registration", lambda *_: None),
    "no_channel_held": lambda patch: patch(VoiceChannels, "release", lambda *_: None),
    "views_agree": lambda patch: patch(Service, "register", lambda self, radio: self.accept(radio)),
    "all_in_wide_area": a_site_is_never_repaired,
    "no_crash": lambda patch: patch(Calls, "dekey", lambda *_, **__: 1 / 0),
}


@pytest.mark.parametrize("rule", PLANTED)
def test_the_search_finds_a_planted_fault(rule, ground, monkeypatch):
    PLANTED[rule](monkeypatch.setattr)
    plan = Plan(ground)
    failures = (Trial.random(plan, seed, length=30).play() for seed in range(30))
    assert any(failure and failure.broken.rule == rule for failure in failures)


async def replay(path):
    scenario = load_scenario(path)
    system, events = VirtualSystem(scenario.plan, scenario.boot()), []
    system.listeners.append(events.extend)
    verdicts = await play(scenario, system)
    return [verdict.passed for verdict in verdicts], [each for each in events if each.event == "rule_broken"]


async def test_a_failure_is_cut_down_and_saved_as_a_scenario_that_replays_it(tmp_path, monkeypatch):
    plan = Plan(varied(make_plan().fleetmap, 1))
    with monkeypatch.context() as planted:
        PLANTED["no_queued_call_could_be_served"](planted.setattr)
        found = next(filter(None, (Trial.random(plan, seed, length=10).play() for seed in range(50))))
        failure = found.shrunk()
        assert len(failure.played) < len(found.played) / 2
        path = failure.save(tmp_path)
        assert await replay(path) == ([False], [failure.broken])
    assert await replay(path) == ([True], [])
    assert failure.save(tmp_path) == path != found.save(tmp_path)


def test_the_command_exits_1_and_says_how_to_replay(tmp_path, monkeypatch, capsys):
    PLANTED["one_call_per_channel"](monkeypatch.setattr)
    with pytest.raises(typer.Exit) as stopped:
        chaos("classroom", seeds=5, shrink=False, output=tmp_path)
    found, how = capsys.readouterr().out.splitlines()[:2]
    assert stopped.value.exit_code == 1
    assert "one_call_per_channel" in found
    assert "fleetmap: classroom" in Path(how.split()[-1]).read_text()


def test_the_command_exits_0_when_every_seed_passes(tmp_path):
    run = command("zonelab", "chaos", GROUND, "--seeds", 2, "--duration", "10s", cwd=tmp_path)
    assert (run.returncode, list(tmp_path.iterdir())) == (0, [])
    assert "2 of 2 seeds passed" in run.stdout
