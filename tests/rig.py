"""Small systems in virtual time, for tests that read like the rule."""

from trunking.fleetmap.checks import check
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from trunking.node.core import Boot
from zonelab.scenario.patterns import read_pattern
from zonelab.systems.virtual import Simulation


def site(name, number, channels=2, **more):
    """Sites stand in a line, 111 km apart, so that no two overlap unless given a longer range."""
    base = 851 + number
    return {
        "name": name,
        "id": number,
        "position": [44 + number, -104],
        "control": [base + 0.0125],
        "voice": [round(base + 0.0375 + 0.025 * index, 4) for index in range(channels)],
        **more,
    }


def radio(alias, number, talkgroup, near, **more):
    return {"alias": alias, "id": number, "talkgroup": talkgroup, "near": near, **more}


def make_plan(settings=None, **sections):
    """By default: ideal air, no hang time, sites A and B, and a FIRE and a LAW radio at each."""
    fleetmap = Fleetmap.model_validate(
        {
            "settings": {"air": "ideal", "hang_time": 0, **(settings or {})},
            "sites": [site("A", 1), site("B", 2)],
            "talkgroups": [
                {"name": "FIRE", "id": 101, "priority": 3, "failsoft_channel": 1},
                {"name": "LAW", "id": 102, "priority": 4, "failsoft_channel": 1},
            ],
            "radios": [
                radio("FIRE-A", 1, "FIRE", "A"),
                radio("FIRE-B", 2, "FIRE", "B"),
                radio("LAW-A", 3, "LAW", "A"),
                radio("LAW-B", 4, "LAW", "B"),
            ],
            **sections,
        }
    )
    assert [str(problem) for problem in check(fleetmap)] == []
    return Plan(fleetmap)


class Rig(Simulation):
    """A simulation that keeps its events. It starts 5 s in, with its radios in service."""

    def __init__(self, plan=None, seed=0, **sections):
        super().__init__(plan or make_plan(**sections), Boot(seed))
        self.events = []
        self.listeners.append(self.events.extend)
        self.run(5)

    def seen(self, event, since=0.0, **keys):
        pattern = read_pattern(event, keys, self.plan.names)
        assert not isinstance(pattern, list), pattern
        return [each for each in self.events if each.t >= since and pattern.matches(each)]
