import random

import numpy as np
import pytest

from tests.zonelab.signal import demodulator
from trunking.errors import BadInput
from zonelab.signal.c4fm import Shape
from zonelab.signal.impairments import Impairments
from zonelab.signal.timing import SYMBOLS_PER_TICK, UNKEYED
from zonelab.signal.tuner import Discriminator, Tuner, as_cu8

CENTRE = 851_000_000
CLEAN = Impairments()


def ticks(carriers):
    length = len(next(iter(carriers.values())))
    for start in range(0, length, SYMBOLS_PER_TICK):
        yield {CENTRE + offset: run[start : start + SYMBOLS_PER_TICK] for offset, run in carriers.items()}


def receive(carriers, rate=48_000, impairments=CLEAN):
    """`carriers` are runs of dibits by their offset from the centre. One carrier comes out at amplitude 1."""
    tuner = Tuner([CENTRE + offset for offset in carriers], CENTRE, rate, impairments)
    return np.concatenate([tuner.receive(tick) for tick in ticks(carriers)]) / tuner.amplitude


def random_dibits(seed, seconds=0.2):
    return bytes(random.Random(seed).choices(range(4), k=round(4800 * seconds)))


def power(samples):
    return np.mean(np.abs(samples) ** 2)


@pytest.mark.parametrize(("dibit", "hertz"), [(0b01, 1800), (0b00, 600), (0b10, -600), (0b11, -1800)])
def test_each_dibit_has_its_polarity_and_deviation(dibit, hertz):
    carriers = {100_000: bytes([dibit]) * 960}
    tuner = Tuner([CENTRE + 100_000], CENTRE, 960_000, CLEAN)
    iq = demodulator.from_cu8(b"".join(as_cu8(tuner.receive(tick)) for tick in ticks(carriers)))[96_000:]
    assert np.fft.fftfreq(len(iq), 1 / 960_000)[np.abs(np.fft.fft(iq)).argmax()] == 100_000 + hertz
    for shape in Shape:
        receiver = Discriminator(CLEAN, shape)
        audio = np.concatenate([receiver.receive(tick, CENTRE + 100_000) for tick in ticks(carriers)])
        assert audio[500:] == pytest.approx(hertz * 12_000 / 1800, abs=2)


def test_the_deviation_test_pattern_peaks_at_2827_hertz():
    hertz = demodulator.discriminate(receive({0: bytes([1, 1, 3, 3]) * 240}))[500:]
    assert (hertz.max(), hertz.min()) == pytest.approx((2827, -2827), rel=0.01)


@pytest.mark.parametrize("rate", [48_000, 250_000, 1_024_000, 1_234_570, 2_400_000])
def test_neighbouring_carriers_come_through_without_error_at_any_rate(rate):
    edge = min(rate // 2 - 7000, 900_000)
    carriers = {offset: random_dibits(offset) for offset in (-edge, edge - 12_500, edge)}
    iq = receive(carriers, rate)
    assert len(iq) == rate // 5
    for offset, sent in carriers.items():
        assert sent[10:-20] in demodulator.dibits(iq, rate, offset)


def test_a_carrier_keeps_to_its_channel():
    iq = receive({200_000: random_dibits(0, 0.4)}, 1_024_000)[20_000:]
    spectrum = np.abs(np.fft.fft(iq * np.hanning(len(iq)))) ** 2
    distance = np.abs(np.fft.fftfreq(len(iq), 1 / 1_024_000) - 200_000)
    assert spectrum[distance > 9_500].sum() < 1e-5 * spectrum.sum()


def test_a_carrier_outside_the_span_leaves_no_alias():
    assert not receive({130_000: random_dibits(0)}, 240_000).any()


def test_a_carrier_is_there_only_while_it_is_keyed():
    level = np.abs(receive({0: UNKEYED * 130 + bytes(300) + UNKEYED * 530}))
    keyed = np.flatnonzero(level > 0.5)
    assert len(keyed) == pytest.approx(3000, abs=1)
    assert keyed[0] == pytest.approx(1300 + 80, abs=5)  # the shaping filter takes 8 symbols
    assert not level[4500:].any()


@pytest.mark.parametrize("rate", [48_000, 960_000])
def test_the_signal_to_noise_ratio_is_measured_in_one_channel(rate):
    carriers = {0: random_dibits(0)}
    noise = receive(carriers, rate, Impairments(snr=15)) - receive(carriers, rate)
    assert -10 * np.log10(power(noise) * 12_500 / rate) == pytest.approx(15, abs=0.2)
    assert power(np.abs(noise) ** 2) / power(noise) ** 2 == pytest.approx(2, abs=0.1)  # Gaussian


def test_noise_reaches_the_audio_too():
    def symbol_errors(snr):
        sent = random_dibits(0, 0.4)
        receiver = Discriminator(Impairments(snr=snr), Shape.C4FM)
        audio = np.concatenate([receiver.receive(tick, CENTRE) for tick in ticks({0: sent})])
        heard = np.frombuffer(demodulator.slice_dibits(audio * (1800 / 12_000)), np.uint8)
        return min((heard[lag : lag + 1800] != list(sent[:1800])).sum() for lag in range(12))

    assert symbol_errors(25) <= 1 < 50 < symbol_errors(6) < 600


def test_a_frequency_error_moves_the_carrier():
    iq = receive({0: bytes(960)}, impairments=Impairments(frequency_error=-800))
    assert demodulator.discriminate(iq)[500:] == pytest.approx(600 - 800, abs=1)


def test_fades_have_rayleigh_depth_and_their_doppler_pace():
    level = np.abs(receive({0: bytes(48_000)}, impairments=Impairments(fade=40, seed=3))) ** 2
    assert level.mean() == pytest.approx(1, abs=0.1)
    assert (level < 0.1).mean() == pytest.approx(1 - np.exp(-0.1), abs=0.025)
    crossings_a_second = (np.diff((level > 1).astype(int)) == 1).sum() / 10
    assert crossings_a_second == pytest.approx(np.sqrt(2 * np.pi) * 40 / np.e, rel=0.15)


def test_an_echo_is_a_weaker_and_later_copy():
    carriers = {0: random_dibits(0)}
    direct = receive(carriers)
    echo = receive(carriers, impairments=Impairments(echo_delay=125, echo_level=-10)) - direct
    assert power(echo[500:]) == pytest.approx(0.1, rel=0.01)
    assert max(range(20), key=lambda lag: abs(np.vdot(direct[: len(direct) - lag], echo[lag:]))) == 6


@pytest.mark.parametrize("impairment", [{"snr": 10}, {"fade": 20}, {"echo_delay": 50}])
def test_the_seed_decides_every_impairment(impairment):
    first, again, other = (
        receive({0: bytes(192)}, impairments=Impairments(**impairment, seed=seed)) for seed in (1, 1, -2)
    )
    assert np.array_equal(first, again)
    assert not np.allclose(first, other)


@pytest.mark.parametrize("impairment", [{"snr": float("nan")}, {"fade": -1}, {"echo_level": 3}])
def test_an_impossible_impairment_is_refused_by_its_option(impairment):
    with pytest.raises(BadInput, match=r"--[a-z-]+ must be"):
        Impairments(**impairment)
