"""The rate 1/2 trellis code and interleaver that protect each 12-byte block of a TSDU or PDU."""

from functools import lru_cache

from protocol.frames.bits import from_dibits, join, split, to_dibits

BLOCK_BYTES = 12
CODED_DIBITS = 98

# The four bits sent, by state (the previous input dibit) and input dibit.
_OUTPUT = (
    (0b0010, 0b1100, 0b0001, 0b1111),
    (0b1110, 0b0000, 0b1101, 0b0011),
    (0b1001, 0b0111, 0b1010, 0b0100),
    (0b0101, 0b1011, 0b0110, 0b1000),
)
_STEPS = 49
_SENDING_ORDER = [step for column in range(4) for step in range(column, _STEPS, 4)]
_PLACE_SENT = [_SENDING_ORDER.index(step) for step in range(_STEPS)]


@lru_cache(maxsize=512)  # a control channel repeats itself
def encode(block: bytes) -> bytes:
    if len(block) != BLOCK_BYTES:
        raise ValueError(f"a block has {BLOCK_BYTES} bytes, not {len(block)}")
    states = b"\0" + to_dibits(int.from_bytes(block), 8 * BLOCK_BYTES) + b"\0"
    groups = (_OUTPUT[states[step]][states[step + 1]] for step in _SENDING_ORDER)
    return to_dibits(join(groups, 4), 2 * CODED_DIBITS)


@lru_cache(maxsize=512)
def decode(dibits: bytes) -> bytes:
    """The likeliest block, by Viterbi's algorithm. Only the block's CRC can say whether it is right."""
    groups = split(from_dibits(dibits), 4, _STEPS)
    survivors = [(0, 0)]  # for each state: the bit errors so far, and the inputs that led there
    for place in _PLACE_SENT:
        heard = groups[place]
        survivors = [
            min(
                (errors + (_OUTPUT[state][dibit] ^ heard).bit_count(), inputs << 2 | dibit)
                for state, (errors, inputs) in enumerate(survivors)
            )
            for dibit in range(4)
        ]
    return (survivors[0][1] >> 2).to_bytes(BLOCK_BYTES)
