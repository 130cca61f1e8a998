"""Six carriers at 2.4 MS/s with noise, from frames to 8-bit IQ. Run: python -m benchmarks.signal"""

import time
from collections.abc import Iterator
from random import Random
from statistics import median

from benchmarks._figures import Figure, Options, run
from protocol import osp
from protocol.air import LDU_AUDIO_SIZE, LDU_TIME, Beacon, Outbound, Phase, Voice
from protocol.bandplan import BandPlan
from protocol.link_control import GroupVoice
from zonelab.signal import formats, span
from zonelab.signal.impairments import Impairments
from zonelab.signal.timing import TICK
from zonelab.signal.transmitter import Transmitter

TARGET = 10
RATE = 2_400_000
ROUNDS, SECONDS = 5, 4
CONTROL, *VOICE = CHANNELS = [851_012_500 + 375_000 * step for step in range(6)]
CASES = {
    "noise": Impairments(snr=20),
    "noise, fades and an echo": Impairments(snr=20, fade=10, echo_delay=50),
}


def busy_site() -> Transmitter:
    bands, transmitter = BandPlan.derive(CHANNELS), Transmitter()
    status = [band.announcement() for band in bands.bands.values()] + [osp.RfssStatus(0, 1, 1, 1, 1, 1, 2, 0)]
    grants = [osp.GroupGrant(0, bands.channel(at) or 0, group, group) for group, at in enumerate(VOICE, 1)]
    transmitter.hear([Beacon(0x293, 0, CONTROL)])
    transmitter.hear([Outbound(CONTROL, message.encode()) for message in status + grants])
    return transmitter


def times_real_time(impairments: Impairments, rounds: int) -> float:
    """By process time, which counts every thread. Each voice frame is new, so none comes from a cache."""
    transmitter, chance = busy_site(), Random(1)
    sampler = formats.iq(formats.Format.CU8, span.plan(CHANNELS, CONTROL, RATE)[0], impairments)

    def speed(seconds: float) -> float:
        start, ldus = time.process_time(), round(seconds / LDU_TIME)
        for _ in range(ldus):
            for group, at in enumerate(VOICE, 1):
                word = GroupVoice(0, group, group).encode()
                transmitter.hear([Voice(at, Phase.CONTINUE, word, chance.randbytes(LDU_AUDIO_SIZE))])
            for _ in range(round(LDU_TIME / TICK)):
                tick = transmitter.tick()
                assert len(tick) == len(CHANNELS)
                sampler.encode(tick, CONTROL)
        return ldus * LDU_TIME / (time.process_time() - start)

    speed(1)  # until every call is in its speech
    return median(speed(SECONDS) for _ in range(rounds))


def measure(options: Options) -> Iterator[Figure]:
    for name, impairments in CASES.items():
        speed = times_real_time(impairments, 1 if options.quick else ROUNDS)
        what, measured = f"Signal: six carriers at 2.4 MS/s, {name}", f"{speed:.1f} times real time"
        if name == "noise":
            yield Figure(what, measured, target=f"{TARGET} times", met=speed >= TARGET)
        else:
            yield Figure(what, measured)


if __name__ == "__main__":
    run(measure)
