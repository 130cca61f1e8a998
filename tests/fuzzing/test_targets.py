from collections import Counter
from random import Random

import pytest

from tests.fuzzing import targets
from tests.protocol.samples import damaged


@pytest.mark.parametrize("target", targets.TARGETS, ids=lambda target: target.__name__)
def test_damaged_input_is_read_or_refused(target):
    chance, seeds, outcomes = Random(target.__name__), targets.TARGETS[target], Counter()
    rounds = 300 if target is targets.frames else 3000
    for _ in range(rounds):
        data = damaged(chance.choice(seeds), chance)
        try:
            outcomes[target(data)] += 1
        except Exception as error:
            error.add_note(f"the input was {data.hex()}")
            raise
    assert min(outcomes[True], outcomes[False]) > rounds / 200
