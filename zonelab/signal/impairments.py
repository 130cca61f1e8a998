"""What happens to a signal between the site and the receiver. All of it follows from one seed."""

import math
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from trunking.errors import BadInput
from zonelab.signal.c4fm import CHANNEL_WIDTH, Modulator, Reals, Samples, phasor

_LIMITS = {
    "snr": (-30, 120, "dB"),
    "frequency_error": (-100_000, 100_000, "Hz"),
    "fade": (0, 200, "Hz"),
    "echo_delay": (0, 1000, "microseconds"),
    "echo_level": (-60, 0, "dB"),
}
_SCATTERERS = 16
_FADE_STEPS = 96  # points a tick at which a fade is worked out: 24 a cycle at the fastest
_ECHO_BEAT = 1.0  # hertz between the two transmitters of a simulcast cell


@dataclass(frozen=True, slots=True)
class Impairments:
    snr: float | None = None  # dB: one carrier over the noise in 12.5 kHz
    frequency_error: float = 0  # hertz, added to every carrier
    fade: float = 0  # Doppler frequency of Rayleigh fading, in hertz
    echo_delay: float = 0  # microseconds; 0 is no echo
    echo_level: float = -6  # dB, relative to the direct signal
    seed: int = 0

    def __post_init__(self) -> None:
        for name, (least, most, unit) in _LIMITS.items():
            value = getattr(self, name)
            if value is not None and not least <= value <= most:
                raise BadInput(f"--{name.replace('_', '-')} must be {least} to {most} {unit}, not {value:g}")

    @property
    def echo_gain(self) -> float:
        return 10 ** (self.echo_level / 20) if self.echo_delay else 0

    @property
    def peak(self) -> float:
        """The amplitude to leave room for, for a carrier of amplitude 1."""
        return (1 + self.echo_gain) * (2.5 if self.fade else 1)

    def noise_deviation(self, rate: float) -> float:
        """Of I or Q at this sample rate, beside a carrier of amplitude 1."""
        if self.snr is None:
            return 0
        return math.sqrt(10 ** (-self.snr / 10) * rate / CHANNEL_WIDTH / 2)

    def random(self, *stream: int) -> np.random.Generator:
        return np.random.default_rng([self.seed % 2**64, *stream])


class _Fading:
    """Clarke's model: equal rays from all round a moving receiver. The mean power is 1."""

    def __init__(self, doppler: float, random: np.random.Generator) -> None:
        bearings = np.pi * (np.arange(_SCATTERERS) + random.random(_SCATTERERS)) / _SCATTERERS
        self._hertz = doppler * np.cos(bearings)
        self._turns = random.random(_SCATTERERS)

    def gain(self, times: Reals) -> NDArray[np.complex128]:
        coarse = np.linspace(times[0], times[-1], _FADE_STEPS)
        rays = phasor(np.outer(coarse, self._hertz) + self._turns)
        return np.asarray(np.interp(times, coarse, rays.sum(axis=1) / math.sqrt(_SCATTERERS)))


class Propagation:
    """The way from one carrier's transmitter, and its simulcast twin, to the receiver."""

    def __init__(self, impairments: Impairments, frequency: int) -> None:
        random = impairments.random(frequency)
        self._rays = [(1.0, 0.0, 0.0, 0.0)]  # gain, delay, beat, phase
        if impairments.echo_gain:
            self._rays.append(
                (impairments.echo_gain, impairments.echo_delay / 1e6, _ECHO_BEAT, random.random())
            )
        self._fading = [_Fading(impairments.fade, random) if impairments.fade else None for _ in self._rays]

    def receive(self, carrier: Modulator, tick_start: float, times: Reals, offset: float) -> Samples:
        """The carrier as it arrives at `times`, `offset` hertz from where the receiver is tuned."""
        total = np.zeros(len(times), np.complex64)
        for (gain, delay, beat, phase), fading in zip(self._rays, self._fading, strict=True):
            ray = carrier.sample(times - (tick_start + delay), times * (offset + beat) + phase)
            total += ray * (gain * fading.gain(times) if fading else gain)
        return total


@cache
def _normal_quantiles() -> NDArray[np.float32]:
    quantile = NormalDist().inv_cdf
    return np.array([quantile((step + 0.5) / 65536) for step in range(65536)], np.float32)


class Noise:
    """White Gaussian noise. Each value is 16 fresh bits looked up in a table, far faster than `normal`."""

    def __init__(self, deviation: float, random: np.random.Generator) -> None:
        self._values = _normal_quantiles() * np.float32(deviation)
        self._bits = random.bit_generator

    def take(self, count: int) -> Samples:
        draws = self._bits.random_raw((count + 1) // 2).view(np.uint16)[: 2 * count]
        return self._values.take(draws, mode="wrap").view(np.complex64)
