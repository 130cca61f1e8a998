import asyncio
import re
import socket
from contextlib import closing

import numpy as np
import pytest

from protocol import osp, tsbk
from protocol.frames.receive import decode
from protocol.frames.units import Ldu1, Tsdu
from tests.support import BIN, need
from tests.zonelab.signal import demodulator
from tests.zonelab.signal.station import Station
from trunking.node.core import Boot
from zonelab.signal import span
from zonelab.signal.c4fm import Shape
from zonelab.signal.impairments import Impairments
from zonelab.signal.listener import SignalNode
from zonelab.signal.servers import Servers
from zonelab.signal.transmitter import Transmitter

FLEETMAP = (
    "{sites: [{name: HILL, id: 7, control: [851.0125], voice: [851.2625]}], talkgroups: [{name: A, id: 1}]}"
)


def frames(dibits):
    return [found.frame for found in decode([dibits])][:-1]


async def test_rtl_433_takes_samples_that_hold_every_block(tmp_path):
    station = Station()
    station.do("ptt", radio=1001, duration=3)
    station.run(3)
    air, rate, path = station.air, 250_000, tmp_path / "taken.cu8"
    ticks, centre = air.ticks[245:], air.control + 31_000
    channels = [air.control, *air.voice]
    with closing(Servers(channels, span.of_site(air.site)[0], Impairments(snr=30), Shape.FLAT)) as servers:
        device = f"rtl_tcp:127.0.0.1:{await servers.serve_rtl_tcp('127.0.0.1', 0)}"
        line = [
            "-c",
            "/dev/null",
            "-R",
            0,
            "-d",
            device,
            "-f",
            centre,
            "-s",
            rate,
            "-n",
            2 * rate,
            "-W",
            path,
        ]
        client = await asyncio.create_subprocess_exec(need("rtl_433"), *map(str, line))
        try:
            async with asyncio.timeout(60):
                while [one.wanted for one in servers.clients] != [(centre, rate)]:
                    await asyncio.sleep(0.01)
                for tick in ticks:
                    servers.broadcast(tick, air.control)
                    await asyncio.sleep(0)
                await client.wait()
        finally:
            if client.returncode is None:
                client.kill()
                await client.wait()

    iq = demodulator.from_cu8(path.read_bytes())
    assert len(iq) == 2 * rate
    for frequency, kind, least in (air.control, Tsdu, 25), (air.voice[0], Ldu1, 3):
        sent = frames(b"".join(tick.get(frequency, b"") for tick in ticks[:100])[:-8])
        assert frames(demodulator.dibits(iq, rate, frequency - centre)) == sent
        assert sum(isinstance(frame, kind) for frame in sent) >= least


async def test_the_command_serves_a_site_in_another_process(tmp_path):
    async def start(program, *arguments):
        line = [BIN / program, *map(str, arguments)]
        started.append(await asyncio.create_subprocess_exec(*line, stdout=asyncio.subprocess.PIPE, stderr=-2))
        return started[-1]

    async def wait_for(process, pattern):
        async for line in process.stdout:
            if found := re.search(pattern, line.decode()):
                return int(found[1])
        pytest.fail(f"it never printed {pattern}")

    system, started = tmp_path / "hill.yaml", []
    system.write_text(FLEETMAP)
    with socket.socket(type=socket.SOCK_DGRAM) as no_controller:
        no_controller.bind(("127.0.0.1", 0))
        try:
            site = await start(
                "sitesim", system, "--port=0", f"--controller=:{no_controller.getsockname()[1]}"
            )
            port = await wait_for(site, r'"site:HILL": (\d+)')
            free = [f"--{server}-port=0" for server in ("rtl-tcp", "audio", "rigctl")]
            signal = await start("zonelab", "signal", system, "--site=HILL", f"--site-at=:{port}", *free)
            audio, writer = await asyncio.open_connection(
                "127.0.0.1", await wait_for(signal, r"audio: \S+:(\d+)")
            )
            status = []
            with closing(writer):
                while not status:
                    hertz = np.frombuffer(await audio.readexactly(48_000), "<i2") * 0.15
                    heard = [f for f in frames(demodulator.slice_dibits(hertz)) if isinstance(f, Tsdu)]
                    messages = [tsbk.decode(block) for frame in heard for block in frame.blocks]
                    status = [message for message in messages if isinstance(message, osp.RfssStatus)]
        finally:
            for process in started:
                process.terminate()
            statuses = [await process.wait() for process in started]
    assert (status[0].site_id, status[0].active, statuses) == (7, 0, [0, 0])


def test_ticks_keep_to_the_clock_but_do_not_make_up_a_long_stall():
    ticks = []
    node = SignalNode(Station().air.site, Boot(), Transmitter(), lambda tick, _: ticks.append(tick))
    node.start(100)
    counts = []
    for now in 100.01, 100.41, 100.81, 110.01, 110.42:
        node.wake(now)
        counts.append(len(ticks))
    assert counts == [1, 21, 41, 43, 63]
