import json

import pytest

from tests.rig import make_plan, site


@pytest.fixture
def plan():
    """Two sites of eight channels, with talkgroups enough that few callers find theirs in use."""
    return make_plan(
        sites=[site("A", 1, 8), site("B", 2, 8)],
        talkgroups=[{"name": f"T{number}", "id": number} for number in range(1, 201)],
        radios=[{"id": 1, "talkgroup": 1, "near": "A"}],
    )


@pytest.fixture
def fleetmap(plan, tmp_path):
    path = tmp_path / "fleetmap.yaml"
    path.write_text(json.dumps(plan.fleetmap.model_dump(mode="json", exclude_unset=True)))
    return path
