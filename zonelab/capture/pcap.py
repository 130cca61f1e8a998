"""UDP packets in capture files: pcap is written, and pcap and pcapng are read, gzipped or not."""

import gzip
import socket
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from io import BufferedIOBase, BufferedReader

from protocol.layout import MalformedError
from trunking.node.addresses import Endpoint

LONGEST_BLOCK = 16 << 20  # far beyond any real packet, so that a damaged length is not believed

_MICROSECONDS, _NANOSECONDS = 0xA1B2C3D4, 0xA1B23C4D
_PCAP = {
    struct.pack(f"{order}I", magic): (order, unit)
    for order in "<>"
    for magic, unit in ((_MICROSECONDS, 10**6), (_NANOSECONDS, 10**9))
}
_PCAPNG = b"\n\r\r\n"
_PCAPNG_ORDERS = {b"\x4d\x3c\x2b\x1a": "<", b"\x1a\x2b\x3c\x4d": ">"}
_INTERFACE, _SIMPLE_PACKET, _ENHANCED_PACKET = 1, 3, 6
_TIME_RESOLUTION = 9
_GZIP = b"\x1f\x8b\x08"

_ETHERNET, _RAW = 1, 101
# The length of each link type's header: BSD loopback, Ethernet, bare IP, and Linux's `any` device.
_LINK_HEADERS = {0: 4, 108: 4, _ETHERNET: 14, _RAW: 0, 12: 0, 228: 0, 229: 0, 113: 16, 276: 20}
_VLAN_TAGS = (b"\x81\x00", b"\x88\xa8")

FILE_HEADER = struct.pack("<IHH8xII", _MICROSECONDS, 2, 4, 1 << 18, _RAW)


@dataclass(slots=True)
class Packet:
    time: float  # Unix time
    source: Endpoint
    destination: Endpoint
    payload: bytes
    whole: bool = True  # false if the capture kept only its start

    def encode(self) -> bytes:
        """As it follows `FILE_HEADER`, in IPv4."""
        hosts = socket.inet_aton(self.source[0]) + socket.inet_aton(self.destination[0])
        size = 28 + len(self.payload)
        start = struct.pack(">BxH4xBB", 0x45, size, 64, socket.IPPROTO_UDP)
        # The ones' complement sum of 16-bit words is their value modulo 0xFFFF.
        checksum = -int.from_bytes(start + hosts) % 0xFFFF
        udp = struct.pack(">HHH2x", self.source[1], self.destination[1], size - 20)
        seconds, micro = divmod(round(self.time * 1e6), 10**6)
        head = struct.pack("<4I", seconds & 0xFFFFFFFF, micro, size, size)
        return head + start + checksum.to_bytes(2) + hosts + udp + self.payload


Frame = tuple[float, int, bytes]  # time, link type, contents


def is_capture(start: bytes) -> bool:
    return start[:4] in (*_PCAP, _PCAPNG) or start.startswith(_GZIP)


def read_packets(file: BufferedReader) -> Iterator[Packet | None]:
    """Each packet, or None for one that is not UDP. `MalformedError` comes after all that could be read."""
    stream = gzip.GzipFile(fileobj=file) if file.peek(3).startswith(_GZIP) else file
    try:
        magic = stream.read(4)
        if magic not in (*_PCAP, _PCAPNG):
            raise MalformedError("it is not a pcap or pcapng capture")
        for frame in _pcapng(stream) if magic == _PCAPNG else _pcap(stream, *_PCAP[magic]):
            yield _udp(*frame)
    except (gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise MalformedError(f"its compression is damaged: {error}") from None
    except struct.error:
        raise MalformedError("a block is too short for its kind") from None


def _take(stream: BufferedIOBase, size: int, may_end: bool = False) -> bytes:
    if not 0 <= size <= LONGEST_BLOCK:
        raise MalformedError("a packet's length is impossible")
    data = stream.read(size)
    if len(data) < size and (data or not may_end):
        raise MalformedError("the file is cut short")
    return data


def _pcap(stream: BufferedIOBase, order: str, unit: int) -> Iterator[Frame]:
    link_type = struct.unpack(f"{order}16xI", _take(stream, 20))[0] & 0xFFFF
    while head := _take(stream, 16, may_end=True):
        seconds, fraction, size = struct.unpack(f"{order}3I4x", head)
        yield seconds + fraction / unit, link_type, _take(stream, size)


def _pcapng(stream: BufferedIOBase) -> Iterator[Frame]:
    interfaces: list[tuple[int, int]] = []  # each one's link type, and ticks to a second
    kind, order, time = _PCAPNG, "<", 0.0
    while kind:
        head = _take(stream, 8)
        if kind == _PCAPNG:  # a new section, as where two files were joined
            if head[4:] not in _PCAPNG_ORDERS:
                raise MalformedError("a section header is damaged")
            order, interfaces = _PCAPNG_ORDERS[head[4:]], []
        number, size = struct.unpack(f"{order}II", kind + head[:4])
        body = (head[4:] + _take(stream, size - 12))[:-4]
        if number == _INTERFACE:
            interfaces.append((struct.unpack_from(f"{order}H", body)[0], _resolution(body[8:], order)))
        elif number in (_ENHANCED_PACKET, _SIMPLE_PACKET):
            timed = number == _ENHANCED_PACKET
            interface, high, low, size = struct.unpack_from(f"{order}4I", body) if timed else (0, 0, 0, size)
            if interface >= len(interfaces):
                raise MalformedError("a packet names an interface that the file does not describe")
            link_type, unit = interfaces[interface]
            time = (high << 32 | low) / unit if timed else time
            yield time, link_type, body[20 if timed else 4 :][:size]
        kind = _take(stream, 4, may_end=True)


def _resolution(options: bytes, order: str) -> int:
    start = 0
    while start + 4 < len(options):
        code, size = struct.unpack_from(f"{order}HH", options, start)
        if code == _TIME_RESOLUTION:
            binary, power = divmod(options[start + 4], 128)
            return int((2 if binary else 10) ** power)
        start += 4 + size + -size % 4
    return 10**6


def _udp(time: float, link_type: int, frame: bytes) -> Packet | None:
    if link_type not in _LINK_HEADERS:
        return None
    start = _LINK_HEADERS[link_type]
    while link_type == _ETHERNET and frame[start - 2 : start] in _VLAN_TAGS:
        start += 4
    ip = frame[start:]
    version = ip[0] >> 4 if len(ip) >= 28 else 0
    if version == 4 and ip[9] == socket.IPPROTO_UDP and not int.from_bytes(ip[6:8]) & 0x1FFF:
        family, hosts, udp = socket.AF_INET, (ip[12:16], ip[16:20]), ip[4 * (ip[0] & 15) :]
    elif version == 6 and ip[6] == socket.IPPROTO_UDP:
        family, hosts, udp = socket.AF_INET6, (ip[8:24], ip[24:40]), ip[40:]
    else:
        return None
    if len(udp) < 8:
        return None
    source_port, destination_port, size = struct.unpack_from(">HHH", udp)
    source, destination = (socket.inet_ntop(family, host) for host in hosts)
    return Packet(time, (source, source_port), (destination, destination_port), udp[8:size], len(udp) >= size)
