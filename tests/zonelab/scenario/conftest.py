import pytest

from zonelab.scenario.load import LIBRARY, load_scenario


@pytest.fixture
def write(tmp_path):
    """A scenario file on the library's two sites."""

    def write(text, name="s.yaml", duration="20s"):
        path = tmp_path / name
        path.write_text(f"fleetmap: {LIBRARY / 'fleetmaps/two-sites.yaml'}\nduration: {duration}\n{text}")
        return path

    return write


@pytest.fixture
def load(write):
    return lambda text, **options: load_scenario(write(text, **options))
