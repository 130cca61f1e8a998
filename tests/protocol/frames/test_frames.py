import random
import re
from itertools import cycle, repeat

import pytest

from protocol import osp
from protocol.explicit_grant import ExplicitGrant
from protocol.frames import imbe
from protocol.frames.bits import to_dibits
from protocol.frames.receive import Damaged, Received, decode
from protocol.frames.transmit import encode
from protocol.frames.units import EncryptionSync, Hdu, HeaderWord, Ldu1, Ldu2, Pdu, Tdu, Tdulc, Tsdu
from protocol.link_control import GroupVoice

WORD = GroupVoice(4, 101, 1001).encode()
VOICE = random.Random(1).randbytes(99)


def tsdu(count):
    return Tsdu(tuple(osp.GroupGrant(4, 9, 101, n).encode(last=n == count - 1) for n in range(count)))


FRAMES = [
    (Hdu(HeaderWord(2**71 + 5, 0x90, 0x84, 0x1234, 101)), 792),
    (Ldu1(WORD, VOICE, b"\x82\x88"), 1728),
    (Ldu2(EncryptionSync(2**70 + 3, 0x84, 7), VOICE), 1728),
    (Tdu(), 144),
    (Tdulc(WORD), 432),
    (tsdu(1), 360),
    (tsdu(2), 576),
    (tsdu(3), 720),
    (Pdu(ExplicitGrant(4, 0x1064, 0x20C8, 101, 1001).encode()), 576),
]
each_frame = pytest.mark.parametrize(("frame", "bits"), FRAMES, ids=[f.DUID.name for f, _ in FRAMES])


def sent(frame):
    return encode(frame, 0x293, repeat(1))


def real_frames(reference_data):
    """Each captured frame's dibits, with the NAC, status symbols and contents that its caption states."""
    section = (reference_data / "p25" / "air.md").read_text().split("Whole real frames")[1]
    for name, caption, lines in re.findall(r"\*\*(\w+).*?\*\*(.*?)\n\n((?:    \w+\n?)+)", section, re.DOTALL):
        digits = "".join(lines.split())
        words = [bytes.fromhex(word) for word in re.findall(r"`([0-9A-F]+)`", caption)]
        match name:
            case "TSDU":
                frame = Tsdu(tuple(words))
            case "HDU":
                frame = Hdu(HeaderWord.LAYOUT.unpack(words[0]))
            case "LDU1":
                frame = Ldu1(words[0], b"".join(words[2:]), words[1])
            case "LDU2":
                frame = Ldu2(EncryptionSync.LAYOUT.unpack(words[0]), b"".join(words[2:]), words[1])
            case _:
                frame = Tdulc(words[0])
        nac, status = re.search(r"NAC (\w+), status (?:all )?([\d ]+),", caption).groups()
        yield to_dibits(int(digits, 16), 4 * len(digits)), int(nac, 16), map(int, status.split()), frame


def test_six_real_frames_are_rebuilt_bit_for_bit_and_read_back(reference_data):
    captured = list(real_frames(reference_data))
    assert len(captured) == 6
    for dibits, nac, status, frame in captured:
        assert encode(frame, nac, cycle(status)) == dibits
        assert list(decode([dibits])) == [Received(0, nac, frame)]


@each_frame
def test_a_frame_has_its_standard_length_and_decodes_to_itself(frame, bits):
    dibits = sent(frame)
    assert 2 * len(dibits) == bits
    assert set(dibits[35::36]) == {1}
    assert list(decode([dibits])) == [Received(0, 0x293, frame)]


@pytest.mark.parametrize("piece", [1, 23, 100, 100_000])
def test_frames_are_found_among_rubbish_in_pieces_of_any_size(piece):
    rubbish = random.Random(2)
    stream, expected = b"", []
    for frame, _ in FRAMES:
        stream += bytes(rubbish.choices(range(4), k=rubbish.choice([0, 7, 20_000])))
        expected.append(Received(len(stream), 0x293, frame))
        stream += sent(frame)
    assert list(decode(stream[at : at + piece] for at in range(0, len(stream), piece))) == expected


@each_frame
def test_a_frame_survives_scattered_bit_errors(frame, bits):
    dibits = bytearray(sent(frame))
    for place in (3, 11, 25, 30, 41, 50, *range(72, len(dibits), 110)):
        dibits[place] ^= 2
    assert [found.frame for found in decode([bytes(dibits)])] == [frame]


def test_a_ruined_block_does_not_take_its_neighbours_with_it():
    dibits = bytearray(sent(tsdu(3)))
    dibits[60:150] = bytes([3] * 90)
    (found,) = decode([bytes(dibits)])
    assert found.frame.blocks[0] != tsdu(3).blocks[0]
    assert found.frame.blocks[1:] == tsdu(3).blocks[1:]


def test_damage_is_reported_and_the_next_frame_is_read():
    cut, ruined = sent(Ldu1(WORD, VOICE))[:500], sent(Tdulc(WORD))[:60] + bytes([1, 2, 2, 3, 0, 1] * 26)
    assert [found.frame for found in decode([cut, ruined, sent(Tdu()), sent(Tdu())[:30]])] == [
        Damaged("LDU1: the frame is cut short"),
        Damaged("TDULC: more than 6 of 24 symbols are wrong"),
        Tdu(),
        Damaged("NID: the frame is cut short"),
    ]


@pytest.mark.parametrize(
    "frame", [Tsdu(()), tsdu(4), Tsdu((b"short",)), Tdulc(WORD[:8]), Ldu1(WORD, imbe.SILENCE[0])]
)
def test_contents_of_the_wrong_size_are_refused(frame):
    with pytest.raises(ValueError, match=r"holds|has"):
        sent(frame)
