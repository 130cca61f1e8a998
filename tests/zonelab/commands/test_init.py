import pytest

from trunking.errors import BadInput
from zonelab.commands import init
from zonelab.scenario.load import load_scenario


@pytest.mark.parametrize("name", ["call-never-ends", "split-identifiers"])
def test_it_copies_a_named_scenario_with_its_fleetmap(tmp_path, name):
    init.command(tmp_path / "new", name)
    copy, original = load_scenario(tmp_path / "new/scenario.yaml"), load_scenario(name)
    assert copy.plan.fleetmap == original.plan.fleetmap
    assert (copy.file.fleetmap, copy.file.steps) == ("fleetmap.yaml", original.file.steps)


def test_it_leaves_a_projects_own_files_and_settings_alone(tmp_path):
    (tmp_path / "listener.py").write_text("mine")
    with pytest.raises(BadInput, match=r"listener\.py: this is there already"):
        init.command(tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    (tmp_path / "listener.py").rename(tmp_path / "pyproject.toml")
    init.command(tmp_path)
    assert (tmp_path / "scenario.yaml").exists() and not (tmp_path / "pytest.ini").exists()
