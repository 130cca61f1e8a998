"""A textbook C4FM receiver that shares no code with the modulator."""

import numpy as np

RATE = 48_000
SAMPLES_PER_SYMBOL = 10


def from_cu8(data):
    levels = (np.frombuffer(data, np.uint8, len(data) // 2 * 2) - 127.5) / 127.5
    return levels[0::2] + 1j * levels[1::2]


def channel(iq, rate, offset):
    """The 12.5 kHz around `offset`, at 48 kHz. It takes the whole tenths of a second in `iq`."""
    tenths = len(iq) * 10 // rate
    size, wanted = round(tenths * rate / 10), tenths * RATE // 10
    spectrum = np.fft.fft(iq[:size] * np.exp(-2j * np.pi * offset / rate * np.arange(size)))
    bins = np.rint(np.fft.fftfreq(wanted) * wanted).astype(int)
    passband = np.clip((7000 - np.abs(bins) * rate / size) / 1500, 0, 1)
    return np.fft.ifft(spectrum[bins % size] * passband) * wanted / size


def discriminate(baseband):
    """Deviation in hertz."""
    return np.angle(baseband[1:] * baseband[:-1].conj()) * RATE / (2 * np.pi)


def symbols(hertz):
    """The mean deviation over each symbol, at the timing where the eye is most open."""
    averaged = np.convolve(hertz, np.ones(SAMPLES_PER_SYMBOL) / SAMPLES_PER_SYMBOL, "valid")
    timings = [averaged[start::SAMPLES_PER_SYMBOL] for start in range(SAMPLES_PER_SYMBOL)]
    return max(timings, key=lambda levels: np.cos(2 * np.pi * (levels - 600) / 1200).mean())


def slice_dibits(hertz):
    return bytes(np.array([0b11, 0b10, 0b00, 0b01], np.uint8)[np.digitize(symbols(hertz), [-1200, 0, 1200])])


def dibits(iq, rate, offset):
    return slice_dibits(discriminate(channel(iq, rate, offset)))
