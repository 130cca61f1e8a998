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


class CheckedRig(Rig):
    """A rig that fails its test as soon as a standing rule of the fault search is broken."""

    def __init__(self, plan=None, seed=0, **sections):
        super().__init__(plan, seed, **sections)
        self.do("check_rules")

    def run(self, seconds):
        super().run(seconds)
        assert self.seen("rule_broken") == []

    def after(self, seconds, do, /, **keys):
        """Act, let that long pass, and return the time of the action."""
        acted = self.now
        self.do(do, **keys)
        self.run(seconds)
        return acted

    def ptt(self, radio, duration=None, then=0.5):
        return self.after(then, "ptt", radio=radio, duration=duration)

    def recovers(self, within=30):
        self.run(within)
        self.after(0, "check_recovery")

    def one(self, event, since=0.0, **keys):
        found = self.seen(event, since, **keys)
        assert len(found) == 1, found
        return found[0]

    def shows(self, radio):
        return self.fleet.describe(self.fleet.radio(radio))

    def tones(self, radio, since=0.0):
        return [event.tone for event in self.seen("tone", since, radio=radio)]

    def _aliases(self, numbers):
        return [self.plan.radios[n].alias if n in self.plan.radios else n for n in numbers]

    def granted(self, since=0.0):
        """The talkers, in order."""
        return self._aliases(event.radio for event in self.seen("call_granted", since))

    def hearers(self, talker, since=0.0):
        return set(self._aliases(event.radio for event in self.seen("heard", since, talker=talker)))

    def mode(self, site):
        return self.sites[site].mode.value


def one_each(priorities, channels=1, settings=None, **sections):
    """Site A alone, with radios R1, R2 and so on, each on a talkgroup T1, T2... of the given priority."""
    numbers = range(1, len(priorities) + 1)
    return CheckedRig(
        settings=settings,
        **{
            "sites": [site("A", 1, channels)],
            "talkgroups": [{"name": f"T{n}", "id": n, "priority": priorities[n - 1]} for n in numbers],
            "radios": [radio(f"R{n}", n, f"T{n}", "A", data=True) for n in numbers],
            **sections,
        },
    )


def overlapping(**more):
    """Sites A and B, each with a good signal at the other's foot."""
    return [site("A", 1, range_km=400, **more), site("B", 2, range_km=400)]
