"""TSBK decoding, CRC included, against a plain construct BitStruct. Run: python -m benchmarks.decode"""

import sys
import time
from collections.abc import Callable
from random import Random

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


def main() -> int:
    chance = Random(1)
    plain = {header: cls.LAYOUT.plain for header, cls in OUTBOUND.items()}

    def baseline(block: bytes) -> object:
        """It is spared the CRC, so the ratio errs against us."""
        return plain[block[:2]].parse(block[2:10])

    kinds = list(tsbk.by_name().values())
    mixes = {"group grants": [tsbk.by_name()["GRP_V_CH_GRANT"]], f"all {len(kinds)} outbound kinds": kinds}
    ratios = []
    for name, mix in mixes.items():
        blocks = [chance.choice(mix).LAYOUT.unpack(chance.randbytes(8)).encode() for _ in range(BLOCKS)]
        rounds = [
            (microseconds_each(tsbk.decode, blocks), microseconds_each(baseline, blocks))
            for _ in range(ROUNDS)
        ]
        ours, theirs = (min(times) for times in zip(*rounds, strict=True))
        ratios.append(theirs / ours)
        print(f"{name}: {ours:.2f} µs, BitStruct {theirs:.1f} µs: {ratios[-1]:.1f} times (target {TARGET})")
    return 0 if min(ratios) >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
