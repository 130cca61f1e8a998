import asyncio
import random
import socket
import struct

import numpy as np
import pytest

from tests.zonelab.signal import demodulator
from trunking.errors import CannotRun
from zonelab.signal import servers as module
from zonelab.signal.c4fm import Shape
from zonelab.signal.impairments import Impairments
from zonelab.signal.servers import Servers
from zonelab.signal.span import Span

HOST = "127.0.0.1"
CONTROL, VOICE = 851_012_500, 853_262_500
SENT = {at: bytes(random.Random(at).choices(range(4), k=960)) for at in (CONTROL, VOICE)}


@pytest.fixture
async def servers():
    servers = Servers([CONTROL, VOICE], Span(851_000_000, 240_000, (CONTROL,)), Impairments(), Shape.FLAT)
    yield servers
    servers.close()


@pytest.fixture
async def connect(servers):
    writers = []

    async def connect(serve):
        count = len(servers.clients)
        reader, writer = await asyncio.open_connection(HOST, await serve(HOST, 0))
        writers.append(writer)
        await until(lambda: len(servers.clients) > count)
        return reader, writer

    yield connect
    for writer in writers:
        writer.close()


async def until(condition):
    async with asyncio.timeout(30):
        while not condition():
            await asyncio.sleep(0.001)


def play(servers):
    for start in range(0, 960, 96):
        servers.broadcast({at: dibits[start : start + 96] for at, dibits in SENT.items()}, CONTROL)


async def tune(servers, writer, centre, rate):
    """A byte at a time, with a command that means nothing to us."""
    for byte in struct.pack(">BIBIBI", 4, 300, 2, rate, 1, centre):
        writer.write(bytes([byte]))
        await asyncio.sleep(0)
    await until(lambda: any(client.wanted == (centre, rate) for client in servers.clients))


async def ask(rig, line):
    rig[1].write(line + b"\n")
    return (await rig[0].readline()).strip()


async def test_rtl_tcp_greets_then_follows_each_retune(servers, connect):
    reader, writer = await connect(servers.serve_rtl_tcp)
    assert await reader.readexactly(12) == b"RTL0\0\0\0\5\0\0\0\x1d"
    for channel, offset, rate in (CONTROL, -50_000, 250_000), (VOICE, 300_000, 1_024_000):
        await tune(servers, writer, channel - offset, rate)
        play(servers)
        iq = demodulator.from_cu8(await reader.readexactly(2 * rate // 5))
        assert SENT[channel][20:-20] in demodulator.dibits(iq, rate, offset)


async def test_a_client_that_asks_for_nothing_gets_the_default_span(servers, connect):
    reader, writer = await connect(servers.serve_rtl_tcp)
    writer.write_eof()
    for _ in range(6):
        play(servers)
    iq = demodulator.from_cu8((await reader.readexactly(12 + 96_000))[12:])
    assert SENT[CONTROL][20:-20] in demodulator.dibits(iq, 240_000, 12_500)


@pytest.mark.parametrize("rate", [0, 2**32 - 1])
async def test_an_impossible_rate_loses_only_that_client(servers, connect, rate):
    audio, _ = await connect(servers.serve_audio)
    _, writer = await connect(servers.serve_rtl_tcp)
    writer.write(struct.pack(">BI", 2, rate))
    await until(lambda: len(servers.clients) == 1)
    play(servers)
    assert any(await audio.readexactly(19_200))


async def test_a_client_that_never_reads_costs_bounded_memory_and_is_dropped(servers, connect, monkeypatch):
    monkeypatch.setattr(module, "STALLED_TICKS", 60)
    with socket.socket() as deaf:
        deaf.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        deaf.connect((HOST, await servers.serve_rtl_tcp(HOST, 0)))
        await until(lambda: servers.clients)
        (client,) = servers.clients
        client.transport.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)
        audio, _ = await connect(servers.serve_audio)
        held = []
        for _ in range(30):
            play(servers)
            held.append(client.transport.get_write_buffer_size() if client in servers.clients else 0)
            assert any(await audio.readexactly(19_200))
        assert client not in servers.clients
        assert 2 * 480_000 <= max(held) <= 2.1 * 480_000


async def test_rigctl_moves_the_audio_until_its_decoder_leaves(servers, connect):
    async def heard():
        play(servers)
        return demodulator.slice_dibits(np.frombuffer(await audio.readexactly(19_200), "<i2") * 0.15)

    audio, decoder = await connect(servers.serve_audio)
    rig = await connect(servers.serve_rigctl)
    assert SENT[CONTROL][20:-20] in await heard()
    assert [await ask(rig, line) for line in (b"M NFM 12000", b"F 853262500\r", b"f")] == [
        b"RPRT 0",
        b"RPRT 0",
        b"853262500",
    ]
    assert SENT[VOICE][20:-20] in await heard()
    decoder.transport.abort()
    await until(lambda: play(servers) or len(servers.clients) == 1)
    assert await ask(rig, b"f") == b"851012500"


@pytest.mark.parametrize("line", [b"F x", b"F nan", b"F inf", b"F -1", b"F", b"\xff\xfe"])
async def test_rigctl_refuses_nonsense_and_stays_tuned(servers, connect, line):
    rig = await connect(servers.serve_rigctl)
    assert (await ask(rig, line)).startswith(b"RPRT -")
    assert await ask(rig, b"f") == b"851012500"


async def test_a_port_in_use_is_named(servers):
    port = await servers.serve_audio(HOST, 0)
    with pytest.raises(CannotRun, match=f"rtl_tcp on 127.0.0.1 port {port}"):
        await servers.serve_rtl_tcp(HOST, port)
