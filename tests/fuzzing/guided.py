"""A coverage-guided run, by hand, with atheris installed.

python -m tests.fuzzing.guided TARGET FOLDER [libFuzzer options, such as -max_total_time=60]

The folder keeps the corpus, and any input that fails.
"""

import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["protocol", "sitesim", "zonelab.capture", "zonelab.decoding"]):
    from tests.fuzzing.targets import TARGETS


def main(name, folder, *options):
    target = {each.__name__: each for each in TARGETS}[name]
    Path(folder).mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(TARGETS[target]):
        Path(folder, f"seed-{number}").write_bytes(seed)
    atheris.Setup([name, folder, f"-artifact_prefix={folder}/", "-timeout=30", *options], target)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
