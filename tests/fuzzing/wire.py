"""Targets for what goes over the wire: datagrams, the blocks in them, captures of them, and pasted hex."""

import gzip
import io
import json
import struct
from random import Random

from protocol import link_control, tsbk
from protocol.block import crc16
from protocol.contents import BAD_BLOCK, contents
from protocol.datagram import read_records
from protocol.explicit_grant import ExplicitGrant, crc32
from protocol.layout import MalformedError
from sitesim.message_faults import MessageFaults
from tests.protocol.samples import datagrams
from trunking.actions import parse_action
from trunking.errors import BadInput
from trunking.node.core import Boot, Node
from zonelab.capture.pcap import FILE_HEADER, Packet
from zonelab.decoding.captures import capture_lines
from zonelab.decoding.describe import Describer
from zonelab.decoding.hex_text import read_hex

DATAGRAMS = datagrams(Random(0))
FAULTS = [
    parse_action({"do": "drop", "message": ["*_RSP", "VOICE_END", "RELEASE"], "count": "all"}),
    parse_action({"do": "delay", "message": ["*_BCST", "ASSIGN"], "by": 1, "count": "all"}),
    parse_action({"do": "corrupt", "message": "GRP_V_CH_GRANT", "set": {"channel": 1}, "count": "all"}),
    parse_action({"do": "corrupt", "message": ["*_REQ", "HELLO"], "count": "all"}),
    parse_action({"do": "repeat", "message": "*", "count": "all"}),
]


def datagram(data):
    """What watches the wire agrees with what takes part, and faults leave the framing whole."""
    try:
        found = contents(data)
    except MalformedError:
        return False
    describer = Describer()
    assert all(describer.describe_part(part).startswith(part.name) for part in found.parts)
    faults = MessageFaults(Node("site", Boot()), "site", lambda: None)
    for fault in FAULTS:
        faults.add(fault)
    copies = faults.apply(data, "listener")
    if not found.link:
        assert len(read_records(data)) == len({part.record for part in found.parts})
        for _, copy in copies:
            contents(copy)
    return all(part.name != BAD_BLOCK for part in found.parts)


def block(data):
    """With its CRC mended, so that damage reaches the fields. What is read is written back the same."""
    data = data[:10] + crc16(data[:10]) + data[12:]
    try:
        messages = [tsbk.decode(data, inbound) for inbound in (True, False)]
    except MalformedError:
        return False
    for message, inbound in zip(messages, (True, False), strict=True):
        again = tsbk.decode(message.encode(), inbound)
        assert (again.name, again.fields()) == (message.name, message.fields())
        assert Describer().describe(message).startswith(message.name)
    word = link_control.decode(data[:9])
    assert word is None or link_control.decode(word.encode()) == word
    return True


def packet(data):
    try:
        grant = ExplicitGrant.decode(
            data[:10] + crc16(data[:10]) + data[12:20] + crc32(data[12:20]) + data[24:]
        )
    except MalformedError:
        return False
    assert ExplicitGrant.decode(grant.encode()) == grant
    return True


def capture(data):
    try:
        for line in capture_lines(io.BufferedReader(io.BytesIO(data)), "capture", True):
            assert json.loads(line)["name"]
        return bool(list(capture_lines(io.BufferedReader(io.BytesIO(data)), "capture", False)))
    except BadInput:
        return False


def pasted_hex(data):
    found = list(read_hex(data.decode(errors="replace")))
    assert found
    return not any(isinstance(each, MalformedError) for each in found)


def _pcapng(ip):
    def framed(kind, body):
        body += bytes(-len(body) % 4)
        return struct.pack("<II", kind, len(body) + 12) + body + struct.pack("<I", len(body) + 12)

    frame = bytes(12) + b"\x81\0\0\5\x08\0" + ip
    return (
        framed(0x0A0D0D0A, struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1))
        + framed(1, struct.pack("<HHIHHI4x", 1, 0, 65535, 9, 1, 9))
        + framed(6, struct.pack("<5I", 0, 1, 2, len(frame), len(frame)) + frame)
        + framed(3, struct.pack("<I", len(frame)) + frame)
    )


_PACKETS = [Packet(1.5, ("127.0.0.1", 1), ("127.0.0.1", 2), each).encode() for each in DATAGRAMS[::9]]
BLOCKS = [each[12:] for each in DATAGRAMS if len(each) == 24]
GRANT = ExplicitGrant(4, 1, 2, 3, 4).encode()

SEEDS = {
    datagram: DATAGRAMS,
    block: BLOCKS,
    packet: [GRANT],
    capture: [
        wrapped
        for each in _PACKETS
        for wrapped in (FILE_HEADER + each, _pcapng(each[16:]), gzip.compress(FILE_HEADER + each, mtime=0))
    ],
    pasted_hex: [each[:10].hex(" ").encode() for each in BLOCKS] + [GRANT.hex().encode()],
}
