"""C4FM: dibits into the phase of a carrier."""

from enum import StrEnum
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from zonelab.signal.timing import SYMBOL_RATE, SYMBOLS_PER_TICK, UNKEYED

Reals = NDArray[np.float64]
Samples = NDArray[np.complex64]

CHANNEL_WIDTH = 12_500
OUTER_DEVIATION = 1800

_DEVIATION = np.array([1, 3, -1, -3, 0]) * OUTER_DEVIATION / 3  # dibits 00, 01, 10, 11, then unkeyed
_STEPS = 20  # points of the phase track in each symbol
_SPAN = 16  # symbols that the shaping filter reaches over
_POINTS = _STEPS * SYMBOLS_PER_TICK
_TRACK_TIMES = np.arange(1 - _POINTS, _POINTS + 1) / (_STEPS * SYMBOL_RATE)
_SYMBOL_TIMES = (np.arange(-SYMBOLS_PER_TICK - _SPAN, SYMBOLS_PER_TICK) + _SPAN // 2) / SYMBOL_RATE


class Shape(StrEnum):
    C4FM = "c4fm"
    FLAT = "flat"  # for decoders that take one sample of each symbol, with no receive filter


def _c4fm_pulse(times: Reals) -> Reals:
    """The impulse response of a raised cosine (roll-off 0.2) in series with an inverse sinc."""
    hertz = np.arange(2.5, 2880, 5.0)
    raised_cosine = np.where(hertz < 1920, 1, 0.5 + 0.5 * np.cos(2 * np.pi * hertz / 1920))
    response = raised_cosine / np.sinc(hertz / SYMBOL_RATE)
    return np.asarray((np.cos(2 * np.pi * np.outer(times / SYMBOL_RATE, hertz)) * response).sum(axis=1))


def _flat_pulse(times: Reals) -> Reals:
    edge = 0.3  # of a symbol
    return np.clip((0.5 - np.abs(times)) / edge + 0.5, 0, 1)


@cache
def _filter_bank(shape: Shape) -> Reals:
    """Turns of phase in each step of a symbol (columns), per hertz of each symbol in reach (rows)."""
    times = (np.arange(_SPAN * _STEPS) + 0.5) / _STEPS - _SPAN / 2
    pulse = _c4fm_pulse(times) if shape is Shape.C4FM else _flat_pulse(times)
    bank = pulse.reshape(_SPAN, _STEPS)[::-1]
    return np.asarray(bank / bank.sum(axis=0) / (_STEPS * SYMBOL_RATE))


def phasor(turns: Reals) -> Samples:
    """exp(2 pi j turns), several times faster than `np.exp`."""
    radians = ((turns - np.rint(turns)) * (2 * np.pi)).astype(np.float32)
    samples = np.empty(turns.shape, np.complex64)
    samples.real, samples.imag = np.cos(radians), np.sin(radians)
    return samples


class Modulator:
    """One carrier. It keeps the last two ticks of its phase, to be sampled at any rate and any delay."""

    def __init__(self, shape: Shape = Shape.C4FM) -> None:
        self._bank = _filter_bank(shape)
        self._dibits = UNKEYED * len(_SYMBOL_TIMES)
        self._turns: Reals = np.zeros(2 * _POINTS)

    @property
    def keyed(self) -> bool:
        return bool(self._dibits.strip(UNKEYED))

    def push(self, dibits: bytes) -> None:
        """Take the next tick."""
        self._dibits = self._dibits[SYMBOLS_PER_TICK:] + dibits
        in_reach = np.frombuffer(self._dibits[1 - SYMBOLS_PER_TICK - _SPAN :], np.uint8)
        steps = sliding_window_view(_DEVIATION[in_reach], _SPAN) @ self._bank
        self._turns = np.concatenate([self._turns[_POINTS:], self._turns[-1] + steps.cumsum()])

    def sample(self, times: Reals, shift: Reals) -> Samples:
        """The carrier at `times`, in seconds from the newest tick's start, with `shift` turns added."""
        samples = phasor(np.interp(times, _TRACK_TIMES, self._turns) + shift)
        if UNKEYED in self._dibits:
            keyed = np.frombuffer(self._dibits, np.uint8) != UNKEYED[0]
            samples *= np.interp(times, _SYMBOL_TIMES, keyed)
        return samples
