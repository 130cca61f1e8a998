"""Our parsers as functions of bytes. Each says whether it read its input, and raises only at a bug."""

from tests.fuzzing import air, files, wire
from tests.fuzzing.retyping import retyped
from tests.protocol.samples import damaged

# Each target, and good inputs to start from.
SEEDS = wire.SEEDS | air.SEEDS | files.SEEDS


def mutated(target, data, chance):
    return retyped(data, chance) if target in files.SEEDS else damaged(data, chance)
