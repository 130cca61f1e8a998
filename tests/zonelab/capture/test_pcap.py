import gzip
import io
import socket
import struct
import subprocess

import pytest

from protocol import air, osp
from protocol.datagram import Plane, envelope
from protocol.layout import MalformedError
from tests.support import BIN, command, need
from trunking.errors import BadInput
from zonelab.capture.pcap import FILE_HEADER, Packet, read_packets
from zonelab.decoding.captures import capture_lines

ALERT = envelope(Plane.DOWNLINK, 1, 2) + air.Outbound(851_012_500, osp.CallAlert(7, 8).encode()).encode()
PACKET = Packet(1_767_614_400.25, ("127.0.0.1", 7500), ("127.0.0.2", 7450), ALERT)
IPV4 = PACKET.encode()[16:]
LINE = "    0.0000 1-2     radio < site CALL_ALRT target_address=7 source_address=8"


def reader(data):
    return io.BufferedReader(io.BytesIO(data))


def packets(data):
    return list(read_packets(reader(data)))


def lines(data):
    return list(capture_lines(reader(data), "x", False))


def pcap(frame, link_type=101, order="<", magic=0xA1B2C3D4, fraction=250_000):
    head = struct.pack(f"{order}IHH8xII", magic, 2, 4, 65535, link_type)
    return head + struct.pack(f"{order}4I", 1_767_614_400, fraction, len(frame), len(frame)) + frame


@pytest.mark.parametrize(
    "data",
    [
        FILE_HEADER + PACKET.encode(),
        gzip.compress(FILE_HEADER + PACKET.encode()),
        pcap(IPV4, order=">"),
        pcap(IPV4, magic=0xA1B23C4D, fraction=250_000_000),
        pcap(b"\2\0\0\0" + IPV4, 0),
        pcap(bytes(12) + b"\x08\0" + IPV4 + bytes(4), 1),
        pcap(bytes(12) + b"\x81\0\0\5\x08\0" + IPV4, 1),
        pcap(bytes(14) + b"\x08\0" + IPV4, 113),
        pcap(b"\x08\0" + bytes(18) + IPV4, 276),
        pcap(b"\x46" + IPV4[1:20] + b"\1\1\1\1" + IPV4[20:]),
    ],
    ids=["ours", "gzip", "big-endian", "nanoseconds", "BSD", "padded", "VLAN", "any", "any v2", "IP options"],
)
def test_every_wrapping_gives_the_same_packet(data):
    assert packets(data) == [PACKET]


def test_ipv6_is_read():
    host = socket.inet_pton(socket.AF_INET6, "::1")
    (found,) = packets(pcap(struct.pack(">IHBB", 6 << 28, len(IPV4) - 20, 17, 64) + 2 * host + IPV4[20:]))
    assert (found.source, found.payload) == (("::1", 7500), ALERT)


def test_pcapng_with_two_kinds_of_interface_and_two_sections(tmp_path):
    raw, ethernet = tmp_path / "raw", tmp_path / "ethernet"
    raw.write_bytes(pcap(IPV4))
    ethernet.write_bytes(pcap(bytes(12) + b"\x08\0" + IPV4, 1, magic=0xA1B23C4D, fraction=250_000_000))
    merged = subprocess.run([need("mergecap"), "-F", "pcapng", "-w", "-", raw, ethernet], capture_output=True)
    assert packets(2 * merged.stdout) == 4 * [PACKET]


def test_other_traffic_is_passed_over_and_a_broken_datagram_is_shown():
    other, broken = (
        Packet(PACKET.time, PACKET.source, PACKET.destination, d) for d in (b"hello", ALERT[:-1])
    )
    assert lines(FILE_HEADER + other.encode() + broken.encode() + PACKET.encode()) == [
        "    0.0000 MALFORMED packet 2: a record runs past the end of the datagram",
        LINE,
    ]


def test_a_short_snapshot_length_is_named():
    assert "raise the snapshot length" in lines(pcap(IPV4[:40]))[0]


def test_a_capture_with_nothing_of_ours_says_so():
    with pytest.raises(BadInput, match="none of its 1 packets"):
        lines(pcap(IPV4[:9] + b"\6" + IPV4[10:]))


def test_an_impossible_length_is_not_believed():
    with pytest.raises(MalformedError, match="length is impossible"):
        packets(FILE_HEADER + struct.pack("<4I", 0, 0, 0xFFFFFFF0, 0))


def test_the_command_prints_what_a_cut_file_holds_and_then_the_cause(tmp_path):
    path = tmp_path / "cut"
    path.write_bytes(FILE_HEADER + PACKET.encode() + PACKET.encode()[:-5])
    result = command("zonelab", "decode", path)
    assert (result.returncode, result.stdout) == (2, LINE + "\n")
    assert result.stderr == f"error: {path}: after packet 1, the file is cut short\n"


def test_the_command_reads_a_pipe():
    result = subprocess.run([BIN / "zonelab", "decode", "-"], input=pcap(IPV4), capture_output=True)
    assert (result.returncode, result.stdout.decode()) == (0, LINE + "\n")
