"""The short binary codes of the voice frames: Golay, Hamming and the low speed data's cyclic code."""

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations


def remainder(data: int, generator: int) -> int:
    """The parity of a cyclic code: the data, shifted up by the generator's degree, modulo the generator."""
    degree = generator.bit_length() - 1
    word = data << degree
    while (excess := word.bit_length() - 1 - degree) >= 0:
        word ^= generator << excess
    return word


class BlockCode:
    """A systematic linear code, given by the parity that each data bit adds, first bit first."""

    def __init__(self, rows: Sequence[int], parity_bits: int, corrects: int) -> None:
        self.data_bits = len(rows)
        self.bits = len(rows) + parity_bits
        self.corrects = corrects
        self._rows = rows
        self._parity_bits = parity_bits

    def encode(self, data: int) -> int:
        return data << self._parity_bits | self._parities[data]

    def decode(self, word: int) -> int:
        """The corrected data. A word past repair gives its data as it came, for an outer code to judge."""
        return (word ^ self._errors.get(self._syndrome(word), 0)) >> self._parity_bits

    def _syndrome(self, word: int) -> int:
        return word ^ self.encode(word >> self._parity_bits)

    @cached_property
    def _parities(self) -> list[int]:
        table = [0]
        for row in reversed(self._rows):
            table += [parity ^ row for parity in table]
        return table

    @cached_property
    def _errors(self) -> dict[int, int]:
        places = [1 << place for place in range(self.bits)]
        errors = (sum(bad) for count in range(self.corrects + 1) for bad in combinations(places, count))
        return {self._syndrome(error): error for error in errors}


def _cyclic_rows(data_bits: int, generator: int) -> list[int]:
    return [remainder(1 << place, generator) for place in reversed(range(data_bits))]


_GOLAY = _cyclic_rows(12, 0xC75)
# The extra bit makes the whole word even: the row's one data bit counts too.
_EXTENDED_GOLAY = [row << 1 | (row.bit_count() + 1) & 1 for row in _GOLAY]

GOLAY_23_12 = BlockCode(_GOLAY, 11, corrects=3)
GOLAY_24_12 = BlockCode(_EXTENDED_GOLAY, 12, corrects=3)
GOLAY_18_6 = BlockCode(_EXTENDED_GOLAY[6:], 12, corrects=3)
HAMMING_10_6 = BlockCode(bytes.fromhex("0E 0D 0B 07 03 0C"), 4, corrects=1)
HAMMING_15_11 = BlockCode(bytes.fromhex("0F 0E 0D 0C 0B 0A 09 07 06 05 03"), 4, corrects=1)
CYCLIC_16_8 = BlockCode(_cyclic_rows(8, 0x139), 8, corrects=2)
