"""TSBK decoding, CRC included, against a plain construct BitStruct. Run: python -m benchmarks.decode"""

import time
from collections.abc import Callable, Iterator
from random import Random

from benchmarks._figures import Figure, Options, run
from protocol import tsbk
from protocol.block import OUTBOUND

TARGET = 10
ROUNDS = 7
BLOCKS = 2000


def microseconds_each(read: Callable[[bytes], object], blocks: list[bytes]) -> float:
    start = time.process_time()
    for block in blocks:
        read(block)
    return (time.process_time() - start) / len(blocks) * 1e6


def measure(options: Options) -> Iterator[Figure]:
    chance = Random(1)
    plain = {header: cls.LAYOUT.plain for header, cls in OUTBOUND.items()}

    def baseline(block: bytes) -> object:
        """It is spared the CRC, so the ratio errs against us."""
        return plain[block[:2]].parse(block[2:10])

    kinds = list(tsbk.by_name().values())
    mixes = {"group grants": [tsbk.by_name()["GRP_V_CH_GRANT"]], f"all {len(kinds)} outbound kinds": kinds}
    for name, mix in mixes.items():
        blocks = [chance.choice(mix).LAYOUT.unpack(chance.randbytes(8)).encode() for _ in range(BLOCKS)]
        rounds = [
            (microseconds_each(tsbk.decode, blocks), microseconds_each(baseline, blocks))
            for _ in range(ROUNDS)
        ]
        ours, theirs = (min(times) for times in zip(*rounds, strict=True))
        yield Figure(
            f"Decoding a TSBK, CRC included: {name}",
            f"{ours:.2f} µs, {theirs / ours:.1f} times as fast",
            f"plain `BitStruct`, {theirs:.1f} µs",
            f"at least {TARGET} times",
            theirs / ours >= TARGET,
        )


if __name__ == "__main__":
    run(measure)
