"""C4FM: dibits into the phase of a carrier."""

from enum import StrEnum
from functools import cache

import numpy as np
from numpy.typing import NDArray

from zonelab.signal.timing import SYMBOL_RATE, SYMBOLS_PER_TICK, UNKEYED, Tick

Reals = NDArray[np.float64]
Samples = NDArray[np.complex64]

CHANNEL_WIDTH = 12_500
OUTER_DEVIATION = 1800

_DEVIATION = np.array([600, 1800, -600, -1800, 0], np.float32)  # dibits 00, 01, 10, 11, then unkeyed
_STEPS = 20  # points of the phase track in each symbol
_SPAN = 16  # symbols that the shaping filter reaches over
FILTER_DELAY = _SPAN // 2 / SYMBOL_RATE
_KEPT = 8  # symbols of the last tick that stay in the track, for the longest echo
_TRACK = _KEPT + SYMBOLS_PER_TICK
_IN_REACH = np.arange(_TRACK)[:, None] + np.arange(_SPAN) + 1
_SYMBOL_TIMES = np.arange(-_SPAN - _KEPT, SYMBOLS_PER_TICK) / SYMBOL_RATE + FILTER_DELAY
_OFF = UNKEYED * len(_SYMBOL_TIMES)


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
    """Turns of phase after each step of a symbol (columns), per hertz of each symbol in reach (rows)."""
    times = (np.arange(_SPAN * _STEPS) + 0.5) / _STEPS - _SPAN / 2
    pulse = _c4fm_pulse(times) if shape is Shape.C4FM else _flat_pulse(times)
    bank = pulse.reshape(_SPAN, _STEPS)[::-1]
    return np.cumsum(bank / bank.sum(axis=0) / (_STEPS * SYMBOL_RATE), axis=1)


def phasor(turns: Reals) -> Samples:
    """exp(2 pi j turns), several times faster than `np.exp`."""
    radians = ((turns - np.rint(turns)) * (2 * np.pi)).astype(np.float32)
    samples = np.empty(turns.shape, np.complex64)
    samples.real, samples.imag = np.cos(radians), np.sin(radians)
    return samples


class Modulator:
    """Carriers, a row each. It keeps a track of their phases, to be sampled at any rate and delay."""

    def __init__(self, shape: Shape = Shape.C4FM) -> None:
        self.keyed: dict[int, bytes] = {}
        """The latest dibits of each carrier that still has some in the filter."""
        self._bank = _filter_bank(shape).astype(np.float32)
        self._phases: dict[int, float] = {}  # where the next track starts
        self._turns: NDArray[np.float32] = np.zeros((0, _TRACK * _STEPS), np.float32)

    def push(self, tick: Tick) -> None:
        latest = {
            at: self.keyed.get(at, _OFF)[SYMBOLS_PER_TICK:] + tick.get(at, _OFF[:SYMBOLS_PER_TICK])
            for at in sorted({*tick, *self.keyed})
        }
        self.keyed = {at: dibits for at, dibits in latest.items() if dibits != _OFF}
        dibits = np.frombuffer(b"".join(self.keyed.values()), np.uint8).reshape(-1, len(_OFF))
        turns = _DEVIATION.take(dibits).take(_IN_REACH, axis=1) @ self._bank
        whole = turns[..., -1].copy()
        starts = whole.cumsum(axis=1) - whole
        starts += np.array([self._phases.get(at, 0) for at in self.keyed], np.float32)[:, None]
        turns += starts[..., None]
        self._phases = dict(zip(self.keyed, starts[:, SYMBOLS_PER_TICK] % 1, strict=True))
        self._turns = turns.reshape(-1, _TRACK * _STEPS)

    def sample(self, times: Reals, shift: Reals) -> Samples:
        """The carriers at `times`, in seconds from the newest tick's start, with `shift` turns added."""
        places = times * (_STEPS * SYMBOL_RATE) + (_KEPT * _STEPS - 1)
        before = places.astype(np.intp)
        early, late = (self._turns.take(points, axis=1, mode="clip") for points in (before, before + 1))
        samples = phasor(early + (late - early) * (places - before).astype(np.float32) + shift)
        for carrier, dibits in zip(samples, self.keyed.values(), strict=True):
            if UNKEYED in dibits:
                carrier *= np.interp(times, _SYMBOL_TIMES, np.frombuffer(dibits, np.uint8) != UNKEYED[0])
        return samples
