import re
import runpy
from dataclasses import replace

import pytest
from jsonschema import Draft202012Validator

from tests.support import ROOT
from trunking.events import event_types
from trunking.files.document import Document
from zonelab import events
from zonelab.scenario.load import LIBRARY, load_scenario, named_scenarios
from zonelab.scenario.play import play
from zonelab.scenario.schema import SCHEMAS
from zonelab.systems.virtual import VirtualSystem

SCENARIOS = [*named_scenarios().values(), *sorted(ROOT.glob("examples/scenarios/*.yaml"))]


async def failures(scenario, listener=lambda events: None):
    system = VirtualSystem(scenario.plan, scenario.boot())
    system.listeners.append(listener)
    return [str(verdict) for verdict in await play(scenario, system) if not verdict.passed]


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda path: path.stem)
async def test_each_scenario_passes_and_fails_without_its_steps(path):
    scenario = load_scenario(path)
    assert await failures(scenario) == []
    assert await failures(replace(scenario, steps=[]))


async def test_the_manuals_example_passes(tmp_path):
    (tmp_path / "s.yaml").write_text(
        re.findall("(?s)```yaml\n(.*?)```", (ROOT / "docs/scenarios.md").read_text())[0]
    )
    assert await failures(load_scenario(tmp_path / "s.yaml")) == []


def test_the_manual_lists_every_action_and_event():
    script = runpy.run_path(str(ROOT / "docs/refresh.py"))
    assert script["PAGE"].read_text() == script["refreshed"](), "run `python docs/refresh.py`"


def test_every_event_class_is_public():
    assert [kind for kind in event_types().values() if getattr(events, kind.__name__, None) is not kind] == []


@pytest.fixture(scope="module")
def validators():
    return {name: Draft202012Validator(make()) for name, make in SCHEMAS.items()}


async def test_the_schemas_accept_what_we_ship(validators):
    for path in SCENARIOS:
        validators["scenario"].validate(Document.read(path).data)
    for path in LIBRARY.glob("fleetmaps/*.yaml"):
        validators["fleetmap"].validate(Document.read(path).data)
    seen = []
    await failures(load_scenario("busy-queue"), seen.extend)
    for event in {event.event: event for event in seen}.values():
        validators["event"].validate(event.as_dict())
    Draft202012Validator.check_schema(validators["fleetmap"].schema)


@pytest.mark.parametrize(
    "mistake",
    [
        {"seed": "any"},
        {"fleetmap": {"sites": []}},
        {"steps": [{"at": 1, "do": "pt"}]},
        {"steps": [{"at": 1, "do": "ptt"}]},
        {"steps": [{"at": 1, "do": "ptt", "radio": 1, "fro": 2}]},
        {"expect": [{"event": "heard", "radoi": 1}]},
        {"expect": [{"in_order": [{"event": "site_mode", "mode": "of"}]}]},
    ],
)
def test_the_schema_marks_a_mistake(validators, mistake):
    good = {"fleetmap": "classroom", "duration": 1, "steps": {"at": 1, "do": "ptt", "radio": 1, "for": "2s"}}
    assert validators["scenario"].is_valid(good)
    assert not validators["scenario"].is_valid(good | mistake)
