import json

import pytest

from trunking.errors import BadInput
from zonelab.commands.check import command as check

FLEETMAP = """\
sites: [{name: NORTH, id: 1, control: 851.0125, voice: 851.2625}]
talkgroups: [{name: FIRE, id: 101}]
radios: [{alias: E1, id: 1, talkgroup: FIRE}, {alias: E2, id: 2, talkgroup: FIRE}]
"""


@pytest.fixture
def scenario(tmp_path):
    (tmp_path / "town.yaml").write_text(FLEETMAP)

    def write(text):
        (tmp_path / "drill.yaml").write_text(text)
        return str(tmp_path / "drill.yaml")

    return write


def test_a_scenario_is_counted_with_its_fleetmap(scenario, capsys):
    check(scenario("Fleetmap: town.yaml\nDuration: 9s\nSteps: [{At: 1s, Do: power_off, Radio: E1}]"), True)
    counts = {"sites": 1, "talkgroups": 1, "radios": 2, "steps": 1, "expectations": 0}
    assert json.loads(capsys.readouterr().out) == counts


def test_a_built_in_scenario_is_found_by_its_name(capsys):
    check("group-call", True)
    assert json.loads(capsys.readouterr().out)["steps"] == 1


def test_a_scenarios_problems_come_out_together(scenario):
    steps = "steps:\n- {at: 1s, do: power_off, radio: E9}\n- {at: 2s, do: cut_link, site: NROTH}\n"
    with pytest.raises(BadInput, match=r"drill.yaml:4: .*'E9'.*\n.*drill.yaml:5: .*did you mean 'NORTH'"):
        check(scenario("fleetmap: town.yaml\nduration: 9s\n" + steps))


def test_a_scenario_that_names_no_fleetmap_is_not_taken_for_one(scenario):
    with pytest.raises(BadInput, match=r"drill.yaml:1: fleetmap: this is required$"):
        check(scenario("version: 1\nduration: 9s\nsteps: []"))


def test_a_guessed_code_page_gets_a_warning(tmp_path, capsys):
    (tmp_path / "town.yaml").write_text(FLEETMAP.replace("NORTH", "CA\xd1ON"), encoding="cp1252")
    check(str(tmp_path / "town.yaml"))
    printed = capsys.readouterr()
    assert printed.out.endswith("town.yaml: 1 site, 1 talkgroup, 2 radios\n")
    assert "town.yaml:1: not UTF-8, so read as cp1252, which gives 'CA\xd1ON'" in printed.err
