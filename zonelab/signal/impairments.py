"""What happens to a signal between the site and the receiver. All of it follows from one seed."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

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
_NOISE_RUNS = 1 << 16
_SIGNS = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1).astype(np.float32) * 2 - 1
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
    """The way to the receiver from a site's transmitters, and from their simulcast twins."""

    def __init__(self, impairments: Impairments) -> None:
        self._impairments = impairments
        self._echo_phase = impairments.random(1).random()
        self._fading: dict[tuple[int, bool], _Fading] = {}

    def receive(self, carriers: Modulator, tick_start: float, times: Reals, offsets: Reals) -> Samples:
        """Each carrier as it arrives at `times`, at its offset in hertz from where the receiver is tuned."""
        shift = np.outer(offsets, times)
        direct = self._faded(carriers.sample(times - tick_start, shift), carriers.keyed, times, echo=False)
        if gain := self._impairments.echo_gain:
            left = times - (tick_start + self._impairments.echo_delay / 1e6)
            echo = carriers.sample(left, shift + (times * _ECHO_BEAT + self._echo_phase))
            direct += gain * self._faded(echo, carriers.keyed, times, echo=True)
        return direct

    def _faded(self, rays: Samples, frequencies: Iterable[int], times: Reals, echo: bool) -> Samples:
        if doppler := self._impairments.fade:
            for ray, at in zip(rays, frequencies, strict=True):
                if (at, echo) not in self._fading:
                    self._fading[at, echo] = _Fading(doppler, self._impairments.random(at, echo))
                ray *= self._fading[at, echo].gain(times)
        return rays


class Noise:
    """White Gaussian noise, faster than `normal`: a random run of stored values, each with a fresh sign."""

    def __init__(self, deviation: float, random: np.random.Generator) -> None:
        self._deviation, self._random = np.float32(deviation), random
        self._stored: NDArray[np.float32] = np.zeros(0, np.float32)

    def take(self, count: int) -> Samples:
        reals = 2 * count
        if len(self._stored) < _NOISE_RUNS + reals:
            self._stored = self._random.standard_normal(_NOISE_RUNS + reals, np.float32) * self._deviation
        bits = self._random.bit_generator.random_raw(reals // 64 + 1).view(np.uint8)
        noise = _SIGNS.take(bits, axis=0).ravel()[:reals]
        start = self._random.integers(_NOISE_RUNS)
        noise *= self._stored[start : start + reals]
        return noise.view(np.complex64)
