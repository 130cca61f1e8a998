"""What a receiver would sample: IQ of a span of channels, or one channel's discriminator audio."""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from zonelab.signal.c4fm import CHANNEL_WIDTH, OUTER_DEVIATION, Modulator, Samples, Shape, phasor
from zonelab.signal.impairments import Impairments, Noise, Propagation
from zonelab.signal.timing import TICK, TICKS_PER_SECOND, Tick

AUDIO_RATE = 48_000
LOWEST_RATE, HIGHEST_RATE = 24_000, 20_000_000
OUTER_SYMBOL_COUNTS = 12_000
"""The 16-bit audio level of +1800 Hz. Decoders need a strong signal, and its peaks must not clip."""

_HEADROOM = 0.9
_NODE_RATE = 30_000  # the least. Interpolation then leaves images some 60 dB down
_NODES = 4  # of cubic interpolation
_BATCH = 16  # rows in one matrix product: so few that BLAS never wakes its other threads


def in_span(frequency: int, centre: int, rate: int) -> bool:
    return abs(frequency - centre) <= (rate - CHANNEL_WIDTH) / 2


def _cubic_weights(length: int) -> NDArray[np.float64]:
    """Lagrange's weights of the nodes at -1, 0, 1 and 2, for `length` points from 0 up to 1."""
    x = np.arange(length) / length
    nodes = range(-1, _NODES - 1)
    return np.array([np.prod([(x - m) / (n - m) for m in nodes if m != n], axis=0) for n in nodes])


class Tuner:
    """Complex samples at any whole rate, with full scale at 1.

    Each carrier is worked out at only some 30,000 nodes a second. One matrix product then interpolates
    all of them, moves them to their places in the span and adds them up, a row of samples for each node.
    """

    def __init__(
        self,
        channels: Collection[int],
        centre: int,
        rate: int,
        impairments: Impairments,
        shape: Shape = Shape.C4FM,
    ) -> None:
        self._channels = channels
        self._impairments = impairments
        self._random = impairments.random()
        self._modulator, self._paths = Modulator(shape), Propagation(impairments)
        self._ticks = 0
        self.tune(centre, rate)

    def tune(self, centre: int, rate: int) -> None:
        self.centre, self.rate = centre, rate
        self._row = max(1, rate // _NODE_RATE)
        self._weights = _cubic_weights(self._row)
        self._mixed: list[int] = []  # the carriers that the basis is for
        # The level leaves room for every channel in the span, so it does not move as calls come and go.
        room = max(1, sum(in_span(channel, centre, rate) for channel in self._channels))
        noise = self._impairments.noise_deviation(rate)
        self.amplitude = _HEADROOM / (room * self._impairments.peak + 4 * noise)
        self._noise = Noise(noise * self.amplitude, self._random) if noise else None

    def receive(self, tick: Tick) -> Samples:
        samples = self.carriers(tick)
        if self._noise:
            samples += self._noise.take(len(samples))
        return samples

    def carriers(self, tick: Tick) -> Samples:
        """One tick's samples, before noise."""
        self._modulator.push(
            {at: dibits for at, dibits in tick.items() if in_span(at, self.centre, self.rate)}
        )
        keyed = list(self._modulator.keyed)
        tick_start = self._ticks * TICK
        first, end = (ticks * self.rate // TICKS_PER_SECOND for ticks in (self._ticks, self._ticks + 1))
        self._ticks += 1
        if not keyed:
            return np.zeros(end - first, np.complex64)
        if keyed != self._mixed:
            self._mix(keyed)

        first_row, skip = divmod(first, self._row)
        batches = -(-(skip + end - first) // (self._row * _BATCH))
        times = np.arange(first_row + 1 - _NODES, first_row + batches * _BATCH, dtype=np.float64)
        times *= self._row / self.rate
        nodes = self._paths.receive(self._modulator, tick_start, times, self._offsets).T
        reals = np.ascontiguousarray(nodes).view(np.float32)
        step = reals.strides[0]  # rows overlap: each starts one node after the last
        rows = np.ndarray((batches, _BATCH, len(self._basis)), np.float32, reals, 0, (_BATCH * step, step, 4))
        product = rows.copy() @ self._basis
        samples: Samples = product.view(np.complex64).ravel()
        return samples[skip : skip + end - first]

    def _mix(self, frequencies: list[int]) -> None:
        """Work out what each of a row's nodes adds to its samples: a weight, turning at its offset."""
        self._mixed = frequencies
        self._offsets = np.array(frequencies) + float(self._impairments.frequency_error - self.centre)
        from_node = np.arange(self._row) - self._row * np.arange(-1, _NODES - 1)[:, None]
        turning = phasor(from_node[:, None] * self._offsets[:, None] / self.rate)
        basis = self.amplitude * self._weights[:, None] * turning
        # Just after a retune, the filter still holds carriers that have left the span.
        basis *= np.array([in_span(at, self.centre, self.rate) for at in frequencies])[:, None]
        # As reals, with rows for a node's I and for its Q: BLAS multiplies small real matrices twice as fast.
        pairs = np.stack([basis, 1j * basis], axis=2).astype(np.complex64)
        self._basis = pairs.view(np.float32).reshape(-1, 2 * self._row)


class Discriminator:
    """The 48 kHz output of an FM receiver on one channel, as 16-bit samples."""

    def __init__(self, impairments: Impairments, shape: Shape) -> None:
        self._tuner = Tuner([], 0, AUDIO_RATE, impairments, shape)
        self._last: Samples = np.zeros(1, np.complex64)
        deviation = impairments.noise_deviation(AUDIO_RATE) * self._tuner.amplitude
        self._noise = Noise(deviation, impairments.random()) if deviation else None
        # Only the noise goes through the channel filter, which would round off flat symbols.
        width = CHANNEL_WIDTH / AUDIO_RATE
        self._filter = width * np.sinc(width * np.arange(-32, 33)) * np.hamming(65)
        self._unfiltered: Samples = np.zeros(len(self._filter) - 1, np.complex64)

    def receive(self, tick: Tick, frequency: int) -> NDArray[np.int16]:
        if frequency != self._tuner.centre:
            self._tuner.tune(frequency, AUDIO_RATE)
        passed = {at: dibits for at, dibits in tick.items() if abs(at - frequency) < CHANNEL_WIDTH / 2}
        samples = self._tuner.carriers(passed)
        if self._noise:
            noise = np.concatenate([self._unfiltered, self._noise.take(len(samples))])
            self._unfiltered = noise[len(samples) :]
            samples += np.convolve(noise, self._filter, "valid")
        turned = samples * np.concatenate([self._last, samples[:-1]]).conj()
        self._last = samples[-1:]
        hertz = np.angle(turned + 0) * (AUDIO_RATE / (2 * np.pi))  # adding 0 clears -0, whose angle is pi
        counts = np.rint(hertz * (OUTER_SYMBOL_COUNTS / OUTER_DEVIATION))
        return np.asarray(counts.clip(-32767, 32767), "<i2")


def as_cu8(samples: Samples) -> bytes:
    """Unsigned bytes with zero at 127.5, as an RTL-SDR gives them."""
    levels = samples.view(np.float32) * np.float32(127.5)
    levels += np.float32(128)
    if levels.min() < 0 or levels.max() > 255:  # seldom, and looking is cheaper than clipping
        levels.clip(0, 255, out=levels)
    return levels.astype(np.uint8).tobytes()


def as_ci16(samples: Samples) -> bytes:
    return np.asarray(np.rint(samples.view(np.float32).clip(-1, 1) * 32767), "<i2").tobytes()


def as_cf32(samples: Samples) -> bytes:
    return samples.astype("<c8", copy=False).tobytes()
