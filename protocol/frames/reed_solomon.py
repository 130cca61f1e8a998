"""Reed-Solomon codes on hexbits, the 6-bit symbols of GF(64). Polynomials run highest power first."""

from collections.abc import Sequence
from itertools import zip_longest

from protocol.layout import MalformedError

HEXBIT = 6
_ORDER = 63
_FIELD_POLYNOMIAL = 0x43


class Uncorrectable(MalformedError):
    """A received word has more errors than its code can repair."""


def _powers_of_alpha() -> list[int]:
    powers = [1]
    while len(powers) < _ORDER:
        doubled = powers[-1] << 1
        powers.append(doubled ^ _FIELD_POLYNOMIAL if doubled > _ORDER else doubled)
    return powers


_POWER = _powers_of_alpha()
_LOG = {value: exponent for exponent, value in enumerate(_POWER)}


def _times(a: int, b: int) -> int:
    return _POWER[(_LOG[a] + _LOG[b]) % _ORDER] if a and b else 0


def _over(a: int, b: int) -> int:
    return _times(a, _POWER[-_LOG[b]])


def _evaluate(polynomial: Sequence[int], x: int) -> int:
    value = 0
    for coefficient in polynomial:
        value = _times(value, x) ^ coefficient
    return value


def _product(a: Sequence[int], b: Sequence[int]) -> list[int]:
    product = [0] * (len(a) + len(b) - 1)
    for i, left in enumerate(a):
        for j, right in enumerate(b):
            product[i + j] ^= _times(left, right)
    return product


def _error_locator(syndromes: Sequence[int]) -> list[int]:
    """Berlekamp-Massey. Alone in this module, the result runs lowest power first."""
    locator, previous, errors = [1], [1], 0
    for step in range(len(syndromes)):
        previous = [0, *previous]
        miss = 0
        for coefficient, syndrome in zip(locator, syndromes[step::-1], strict=False):
            miss ^= _times(coefficient, syndrome)
        if miss:
            better = [a ^ _times(miss, b) for a, b in zip_longest(locator, previous, fillvalue=0)]
            if 2 * errors <= step:
                previous, errors = [_over(a, miss) for a in locator], step + 1 - errors
            locator = better
    return locator[: errors + 1]


class ReedSolomon:
    """A shortened systematic code whose generator has the roots alpha^1 to alpha^(length - data)."""

    def __init__(self, length: int, data: int) -> None:
        self.length = length
        self.data = data
        self.corrects = (length - data) // 2
        self._roots = _POWER[1 : length - data + 1]
        self.generator = [1]
        for root in self._roots:
            self.generator = _product(self.generator, [1, root])

    def encode(self, data: Sequence[int]) -> list[int]:
        parity = [0] * len(self._roots)
        for hexbit in data:
            feedback = hexbit ^ parity[0]
            taps = zip([*parity[1:], 0], self.generator[1:], strict=True)
            parity = [held ^ _times(feedback, tap) for held, tap in taps]
        return [*data, *parity]

    def decode(self, word: Sequence[int]) -> list[int]:
        """The corrected data, or `Uncorrectable`."""
        syndromes = [_evaluate(word, root) for root in self._roots]
        if not any(syndromes):
            return list(word[: self.data])
        locator = _error_locator(syndromes)
        places = [place for place in range(self.length) if not _evaluate(locator, _POWER[place])]
        if len(places) != len(locator) - 1 or len(places) > self.corrects:
            raise Uncorrectable(f"more than {self.corrects} of {self.length} symbols are wrong")
        # Forney's formula gives the size of each error.
        evaluator = _product(syndromes, locator)[: len(syndromes)][::-1]
        derivative = [term if power % 2 == 0 else 0 for power, term in enumerate(locator[1:])][::-1]
        repaired = list(word)
        for place in places:
            x = _POWER[-place]
            repaired[-1 - place] ^= _over(_evaluate(evaluator, x), _evaluate(derivative, x))
        return repaired[: self.data]


RS_24_12 = ReedSolomon(24, 12)
RS_24_16 = ReedSolomon(24, 16)
RS_36_20 = ReedSolomon(36, 20)
