"""TSBKs against real captures, other projects' vectors and the written message tables."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from protocol import isp, osp, tsbk
from protocol.block import crc16
from protocol.layout import MalformedError

STATUS = bytes.fromhex("3A000012AE01013348704A54")


def sealed(body):
    return body + crc16(body)


@pytest.fixture(scope="module")
def vectors(reference_data):
    lines = (reference_data / "p25" / "tsbk-vectors.jsonl").read_text().splitlines()
    assert lines
    return [json.loads(line) for line in lines]


def read(vector):
    data = bytes.fromhex(vector["hex"])
    block = data if vector["crc"] == "verified" else sealed(data)
    return block, tsbk.decode(block, inbound=vector["direction"] == "isp")


def test_every_vector_decodes_to_its_name_and_fields(vectors):
    for vector in vectors:
        _, message = read(vector)
        stated = {name: message.fields()[name] for name in vector["fields"]}
        assert (message.name, stated) == (vector["name"], vector["fields"]), vector["hex"]
        if vector["fields_from"].startswith("derived"):
            assert message.fields() == vector["fields"], vector["hex"]


def test_every_vector_encodes_to_its_own_bytes_but_for_reserved_bits(vectors):
    for vector in vectors:
        block, message = read(vector)
        used = sum((1 << span.width) - 1 << 64 - span.offset - span.width for span in message.LAYOUT.spans)
        expected = sealed(block[:2] + (int.from_bytes(block[2:10]) & used).to_bytes(8))
        assert message.encode(last=block[0] >= 0x80) == expected, vector["hex"]


def tabled(section):
    """Each row's name, opcode and fields, as (name, offset, width)."""
    for name, opcode, layout in re.findall(r"(?m)^\| ([A-Z_-]+) \| (0x\w\w) \| (.+?) \|", section):
        offset, spans = 0, []
        for field, width in re.findall(r"(\w+):(\d+)", layout):
            spans += [] if field == "reserved" else [(field, offset, int(width))]
            offset += int(width)
        yield name, (int(opcode, 16), spans)


@pytest.mark.parametrize(("section", "inbound", "mfid"), [(2, True, 0), (3, False, 0), (4, False, 0x90)])
def test_the_declared_messages_are_those_of_the_reference_tables(reference_data, section, inbound, mfid):
    text = (reference_data / "p25" / "messages.md").read_text().split("\n## ")[section]
    declared = {
        name: (cls.OPCODE, [(span.name, span.offset, span.width) for span in cls.LAYOUT.spans])
        for name, cls in tsbk.by_name(inbound).items()
        if mfid == cls.MFID
    }
    assert declared == dict(tabled(text))


def test_the_crc_is_crc_16_gsm():
    assert crc16(b"123456789") == b"\xce\x3c"


def test_a_known_block_decodes_and_encodes():
    message = osp.RfssStatus(0, 0, 1, 0x2AE, 1, 1, 0x3348, 0x70)
    assert tsbk.decode(STATUS) == message
    assert message.encode(last=False) == STATUS


def test_every_flipped_bit_is_caught():
    for bit in range(96):
        with pytest.raises(MalformedError, match="CRC"):
            tsbk.decode((int.from_bytes(STATUS) ^ 1 << bit).to_bytes(12))


@pytest.mark.parametrize("size", [0, 2, 10, 11, 13, 24])
def test_a_block_of_another_length_is_refused(size):
    with pytest.raises(MalformedError, match=f"12 bytes, not {size}"):
        tsbk.decode((STATUS * 2)[:size])


def test_an_opcode_means_one_thing_inbound_and_another_outbound():
    block = sealed(bytes.fromhex("27000000001234012345"))
    assert isinstance(tsbk.decode(block, inbound=True), isp.EmergencyAlarmRequest)
    assert isinstance(tsbk.decode(block), osp.Deny)


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("3A01", "RFSS_STS_BCST"),
        ("3A90", "VENDOR_OTHER"),
        ("30A4", "VENDOR_OTHER"),
        ("0090", "MOT_GRG_ADD_CMD"),
        ("3F00", "UNKNOWN"),
        ("7A00", "ENCRYPTED"),
    ],
)
def test_the_whole_header_names_the_message(header, name):
    assert tsbk.decode(sealed(bytes.fromhex(header) + STATUS[2:10])).name == name


def test_any_block_that_is_not_declared_encodes_to_the_bytes_it_came_from():
    opaque = 0
    for header in range(0, 1 << 16, 7):
        block = sealed(header.to_bytes(2) + bytes.fromhex("FEDCBA9876543210"))
        for inbound in (False, True):
            if isinstance(message := tsbk.decode(block, inbound), tsbk.Opaque):
                opaque += 1
                assert message.encode(last=message.head.last) == block
    assert opaque > 18_000


@settings(derandomize=True, deadline=None, database=None, max_examples=50)
@given(st.binary(min_size=10, max_size=10), st.booleans())
def test_moving_a_block_in_its_frame_changes_only_the_last_block_bit_and_the_crc(body, last):
    assert tsbk.with_last(sealed(body), last) == sealed(bytes([body[0] & 0x7F | last << 7]) + body[1:])


def test_a_run_of_blocks_splits_and_keeps_a_short_end_for_decode_to_refuse():
    assert tsbk.split(STATUS * 2 + b"x") == [STATUS, STATUS, b"x"]
