"""A coverage-guided run, by hand, with atheris installed.

python -m tests.fuzzing.guided TARGET FOLDER [libFuzzer options, such as -max_total_time=60]

The folder keeps the corpus, and any input that fails.
"""

import sys
from pathlib import Path
from random import Random

import atheris

with atheris.instrument_imports(include=["protocol", "trunking", "sitesim", "zonelab"]):
    import zonelab.importers.workbook  # noqa: F401 (it is otherwise imported late, and so unwatched)
    from tests.fuzzing import files
    from tests.fuzzing.targets import SEEDS, mutated


def main(name, folder, *options):
    target = {each.__name__: each for each in SEEDS}[name]
    Path(folder).mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[target]):
        Path(folder, f"seed-{number}").write_bytes(seed)

    blind = (
        0.15 if target in files.SEEDS and target is not files.cell else 0.6
    )  # it seldom leaves sound syntax

    def mutate(data, longest, seed):
        chance = Random(seed)
        return (
            atheris.Mutate(data, longest)
            if chance.random() < blind
            else mutated(target, data, chance)[:longest]
        )

    arguments = [name, folder, f"-artifact_prefix={folder}/", "-timeout=30", "-max_len=8192", *options]
    atheris.Setup(arguments, target, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
