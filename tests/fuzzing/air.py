"""Targets for air frames."""

import json
from itertools import repeat
from random import Random

from protocol import tsbk
from protocol.block import crc16
from protocol.explicit_grant import crc32
from protocol.frames import nid
from protocol.frames.receive import Damaged, decode
from protocol.frames.transmit import MICROSLOT, encode
from protocol.frames.units import EncryptionSync, Hdu, HeaderWord, Ldu1, Ldu2, Pdu, Tdu, Tdulc, Tsdu
from tests.fuzzing.files import saved
from tests.fuzzing.wire import BLOCKS, GRANT
from tests.protocol.frames.test_frames import FRAMES, VOICE, WORD
from zonelab.decoding.describe import Describer
from zonelab.signal.dibit_file import Summary, read_dibit_file

_BODY = len(nid.SYNC) + nid.NID_DIBITS + 1  # with the first status symbol


def frames(data):
    """Where a stream is cut into pieces makes no difference, and a frame that is read can be sent again."""
    dibits = bytes(byte & 3 for byte in data)
    found = list(decode([dibits]))
    cut = sum(data) % (len(data) + 1)
    assert list(decode([dibits[:cut], dibits[cut:]])) == found
    whole = [each for each in found if not isinstance(each.frame, Damaged)]
    for each in whole:
        assert next(decode([encode(each.frame, each.nac, repeat(1))])).nac == each.nac
    return bool(whole)


def frame_contents(data):
    """The input is what the codes protect: a byte for the kind of frame, two for the NAC, then the contents.

    The frame is sent with as many errors as its NID must bear, and one in its body. It comes back the same.
    """
    frame = _frame(data[0], data[3:].ljust(120, b"\0")) if len(data) >= 3 else None
    if frame is None:
        return False
    nac, chance = int.from_bytes(data[1:3]) & 0xFFF, Random(data)
    dibits = bytearray(encode(frame, nac, repeat(1)))
    in_nid = [at for at in range(len(nid.SYNC), _BODY) if at != MICROSLOT - 1]
    for at in chance.sample(in_nid, 11):
        dibits[at] ^= chance.choice((1, 2))
    if not isinstance(frame, Ldu1 | Ldu2):  # seven bits of each voice frame have no code
        dibits[chance.randrange(_BODY, len(dibits))] ^= chance.choice((1, 2))
    assert [(each.nac, each.frame) for each in decode([bytes(dibits)])] == [(nac, frame)]

    describer = Describer()
    for heard in read_dibit_file(saved(dibits), inbound=data[0] >= 0x80):
        message = heard.message
        assert json.dumps(message.fields()) and message.name != "DAMAGED"
        assert isinstance(message, Summary) or describer.describe(message).startswith(message.name)
    return True


def _frame(kind, data):
    match kind & 15:
        case 0:
            return Hdu(HeaderWord.LAYOUT.unpack(data[:15]))
        case 1:
            return Ldu1(data[:9], data[9:108], data[108:110])
        case 2:
            return Ldu2(EncryptionSync.LAYOUT.unpack(data[:12]), data[12:111], data[111:113])
        case 3:
            return Tdu()
        case 4:
            return Tdulc(data[:9])
        case 5 | 6 | 7 as last:
            blocks = [_sealed(data[12 * n : 12 * n + 10]) for n in range(last - 4)]
            return Tsdu(tuple(tsbk.with_last(block, n == last - 5) for n, block in enumerate(blocks)))
        case 8 if data[0] & 0x1F != 0x16 and 1 <= (following := data[6] & 0x7F) <= 8:
            body = data[12 : 8 + 12 * following]
            return Pdu(_sealed(data[:10]) + body + crc32(body))
    return None


def _sealed(head):
    return head + crc16(head)


_SENT = [encode(frame, 0x293, repeat(1)) for frame, _ in FRAMES]
_CONTENTS = [(0, VOICE[:15]), (1, WORD + VOICE), (2, VOICE), (3, b""), (4, WORD), (8, GRANT)]
_CONTENTS += [(5 + n % 3, b"".join(BLOCKS[n : n + 1 + n % 3])) for n in range(len(BLOCKS))]

SEEDS = {
    frames: [*_SENT, _SENT[3] + _SENT[4], _SENT[5][:-30] + _SENT[3]],
    frame_contents: [bytes([kind, 2, 0x93]) + contents for kind, contents in _CONTENTS],
}
