from collections import Counter
from random import Random

import pytest

from tests.fuzzing import air, files, wire
from tests.fuzzing.targets import SEEDS, mutated


@pytest.mark.parametrize("target", [air.frame_contents, *files.SEEDS], ids=lambda target: target.__name__)
def test_the_seeds_are_sound(target):
    assert [seed for seed in SEEDS[target] if not target(seed)] == []


@pytest.mark.parametrize("target", SEEDS, ids=lambda target: target.__name__)
def test_damaged_input_is_read_or_refused(target):
    chance, outcomes = Random(target.__name__), Counter()
    rounds = 3000 if target in wire.SEEDS else 60 if target is files.workbook else 150
    for _ in range(rounds):
        data = mutated(target, chance.choice(SEEDS[target]), chance)
        try:
            outcomes[target(data)] += 1
        except Exception as error:
            error.add_note(f"the input was {data!r}")
            raise
    assert min(outcomes[True], outcomes[False]) > rounds / 200
