"""The sockets that receivers connect to: rtl_tcp, and discriminator audio tuned over rigctl.

No client is ever waited for. One that falls behind loses samples, as it would from a real dongle.
"""

import asyncio
import struct
from collections.abc import Callable, Collection
from typing import cast

import structlog

from trunking.errors import CannotRun
from zonelab.signal.c4fm import CHANNEL_WIDTH, Shape
from zonelab.signal.impairments import Impairments
from zonelab.signal.span import Span
from zonelab.signal.timing import TICKS_PER_SECOND, Tick
from zonelab.signal.tuner import AUDIO_RATE, HIGHEST_RATE, LOWEST_RATE, Discriminator, Tuner, as_cu8

log = structlog.get_logger()

MAX_CLIENTS = 32
BACKLOG_SECONDS = 2
STALLED_TICKS = 30 * TICKS_PER_SECOND

_GREETING = struct.pack(">4sII", b"RTL0", 5, 29)  # an R820T, with 29 gain steps
_COMMAND = struct.Struct(">BI")
_SET_CENTRE, _SET_RATE = 1, 2
_SETTLING_TICKS = TICKS_PER_SECOND  # samples wait this long for a client to name its rate

_LONGEST_LINE = 256
_RIG_OK, _RIG_INVALID, _RIG_UNAVAILABLE = "RPRT 0", "RPRT -1", "RPRT -11"


class Servers:
    """All the listening sockets of one site's signal. Call `broadcast` once a tick."""

    def __init__(self, channels: Collection[int], span: Span, impairments: Impairments, shape: Shape) -> None:
        self.channels, self.span, self.impairments, self.shape = channels, span, impairments, shape
        self.dial: int | None = None  # where rigctl has tuned the audio; None is the control channel
        self.control = next(iter(channels))
        self.clients: set[_Client] = set()
        self._listeners: list[asyncio.Server] = []

    async def serve_rtl_tcp(self, host: str, port: int) -> int:
        return await self._listen(_RtlTcp, host, port)

    async def serve_audio(self, host: str, port: int) -> int:
        return await self._listen(_Audio, host, port)

    async def serve_rigctl(self, host: str, port: int) -> int:
        return await self._listen(_Rigctl, host, port)

    async def _listen(self, kind: type["_Client"], host: str, port: int) -> int:
        try:
            listener = await asyncio.get_running_loop().create_server(lambda: kind(self), host, port)
        except OSError as error:
            raise CannotRun(f"cannot serve {kind.NAME} on {host} port {port}: {error.strerror}") from None
        self._listeners.append(listener)
        return int(listener.sockets[0].getsockname()[1])

    def broadcast(self, tick: Tick, control: int) -> None:
        self.control = control
        for client in list(self.clients):
            client.on_tick(tick)

    def leave(self, client: "_Client") -> None:
        self.clients.remove(client)
        # A decoder that was stopped during a call must not leave the next one on a dead channel.
        if isinstance(client, _Audio) and not any(isinstance(other, _Audio) for other in self.clients):
            self.dial = None

    def close(self) -> None:
        for listener in self._listeners:
            listener.close()
        for client in list(self.clients):
            client.transport.abort()


class _Client(asyncio.Protocol):
    NAME: str
    transport: asyncio.Transport

    def __init__(self, servers: Servers) -> None:
        self.servers = servers
        self._unread = b""
        self._stalled = self._dropped = 0

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport = cast(asyncio.Transport, transport)
        if len(self.servers.clients) >= MAX_CLIENTS:
            log.warning("receiver refused", server=self.NAME, reason=f"{MAX_CLIENTS} are connected")
            self.transport.abort()
            return
        log.info("receiver connected", server=self.NAME)
        self.servers.clients.add(self)
        self.greet()

    def connection_lost(self, exc: Exception | None) -> None:
        if self in self.servers.clients:
            log.info("receiver left", server=self.NAME, seconds_dropped=self._dropped / TICKS_PER_SECOND)
            self.servers.leave(self)

    def greet(self) -> None:
        pass

    def on_tick(self, tick: Tick) -> None:
        pass

    def stream(self, bytes_per_second: int, samples: Callable[[], bytes]) -> None:
        """Send a tick's samples, unless the client is too far behind for them to be worth making."""
        if self.transport.is_closing():
            return
        if self.transport.get_write_buffer_size() <= BACKLOG_SECONDS * bytes_per_second:
            self._stalled = 0
            self.transport.write(samples())
            return
        self._stalled += 1
        self._dropped += 1
        if self._dropped == 1:
            log.warning("receiver is too slow; samples are being dropped", server=self.NAME)
        if self._stalled >= STALLED_TICKS:
            self.transport.abort()


class _Streaming(_Client):
    def eof_received(self) -> bool:
        return True  # a client with nothing more to say, such as netcat, may still be listening


class _RtlTcp(_Streaming):
    NAME = "rtl_tcp"

    def greet(self) -> None:
        servers = self.servers
        self._tuner = Tuner(servers.channels, servers.span.centre, servers.span.rate, servers.impairments)
        self.wanted = servers.span.centre, servers.span.rate
        self._settling = _SETTLING_TICKS
        self.transport.write(_GREETING)

    def data_received(self, data: bytes) -> None:
        data = self._unread + data
        whole = len(data) - len(data) % _COMMAND.size
        self._unread = data[whole:]
        for code, value in _COMMAND.iter_unpack(data[:whole]):
            if code == _SET_RATE and not LOWEST_RATE <= value <= HIGHEST_RATE:
                log.warning(f"receiver dropped: its rate must be {LOWEST_RATE} to {HIGHEST_RATE}", rate=value)
                self.transport.abort()
                return
            if code == _SET_CENTRE:
                self.wanted = value, self.wanted[1]
            elif code == _SET_RATE:
                self.wanted, self._settling = (self.wanted[0], value), 0

    def on_tick(self, tick: Tick) -> None:
        if self._settling:
            self._settling -= 1
            return
        centre, rate = self.wanted
        if (centre, rate) != (self._tuner.centre, self._tuner.rate):
            self._tuner.tune(centre, rate)
        self.stream(2 * rate, lambda: as_cu8(self._tuner.receive(tick)))


class _Audio(_Streaming):
    NAME = "audio"

    def greet(self) -> None:
        self._receiver = Discriminator(self.servers.impairments, self.servers.shape)

    def on_tick(self, tick: Tick) -> None:
        frequency = self.servers.dial or self.servers.control
        self.stream(2 * AUDIO_RATE, lambda: self._receiver.receive(tick, frequency).tobytes())


class _Rigctl(_Client):
    """The few commands of Hamlib's network protocol that scanners send."""

    NAME = "rigctl"

    def data_received(self, data: bytes) -> None:
        *lines, self._unread = (self._unread + data).split(b"\n")
        for line in lines:
            words = line.decode(errors="replace").replace("\0", " ").split()
            if words in (["q"], ["Q"]):
                self.transport.close()
                return
            if words:
                self.transport.write(f"{self._answer(words)}\n".encode())
        if len(self._unread) > _LONGEST_LINE:
            self.transport.abort()

    def pause_writing(self) -> None:
        self.transport.abort()  # it asks and asks, and never reads an answer

    def _answer(self, words: list[str]) -> str:
        match words:
            case ["F" | "\\set_freq", hertz]:
                try:
                    frequency = round(float(hertz))
                except (ValueError, OverflowError):
                    return _RIG_INVALID
                if not 0 < frequency < 2**32:
                    return _RIG_INVALID
                self.servers.dial = frequency
                return _RIG_OK
            case ["f" | "\\get_freq"]:
                return str(self.servers.dial or self.servers.control)
            case ["M" | "\\set_mode", *_]:
                return _RIG_OK
            case ["m" | "\\get_mode"]:
                return f"FM\n{CHANNEL_WIDTH}"
            case _:
                return _RIG_UNAVAILABLE
