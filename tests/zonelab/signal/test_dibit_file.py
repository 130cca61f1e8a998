import json
from itertools import repeat

import pytest

from protocol import link_control, osp
from protocol.bandplan import BandPlan
from protocol.explicit_grant import ExplicitGrant
from protocol.frames import imbe
from protocol.frames.bits import from_dibits
from protocol.frames.transmit import encode
from protocol.frames.units import Ldu1, Pdu, Tdulc, Tsdu
from tests.support import command
from trunking.errors import BadInput
from zonelab.signal.dibit_file import read_dibit_file

PLAN = BandPlan.derive([851_012_500])
CHANNEL = PLAN.channel(851_012_500)
FRAMES = [
    Tsdu((PLAN.bands[CHANNEL >> 12].announcement().encode(),)),
    Tsdu((osp.GroupGrant(0, CHANNEL, 101, 1001).encode(),)),
    Pdu(ExplicitGrant(0, CHANNEL, CHANNEL, 102, 1002).encode()),
    Ldu1(link_control.GroupVoice(0, 101, 1001).encode(), imbe.SILENCE[0] * 9),
    Tdulc(link_control.CALL_TERMINATION),
]
DIBITS = b"".join(encode(frame, 0x293, repeat(2)) for frame in FRAMES)


def test_decode_reads_a_dibit_file(tmp_path):
    path = tmp_path / "site.bin"
    path.write_bytes(DIBITS + DIBITS[:100])
    lines = command("zonelab", "decode", path).stdout.splitlines()
    assert lines[1].split()[:4] == ["0.037", "NAC", "293", "GRP_V_CH_GRANT"]
    assert "(851.0125 MHz)" in lines[1]
    assert lines[-1].endswith("DAMAGED reason=TSDU: the frame is cut short")
    found = [json.loads(line) for line in command("zonelab", "decode", "--json", path).stdout.splitlines()]
    assert [entry["name"] for entry in found[2:5]] == ["GRP_V_CH_GRANT_EXP", "LDU1", "TDULC"]
    assert (found[3]["t"], found[3]["nac"], found[3]["fields"]["source_address"]) == (0.135, 0x293, 1001)


def test_a_bits_file_holds_four_dibits_a_byte(tmp_path):
    (tmp_path / "site.bits").write_bytes(from_dibits(DIBITS).to_bytes(len(DIBITS) // 4))
    (tmp_path / "site.bin").write_bytes(DIBITS)
    assert list(read_dibit_file(tmp_path / "site.bits")) == list(read_dibit_file(tmp_path / "site.bin"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "No such file"), (b"", "no P25 frame"), (bytes(999), "no P25 frame"), (b"\1\2R", "byte 2 is 82")],
)
def test_a_file_of_another_kind_is_refused(tmp_path, content, cause):
    path = tmp_path / "site.bin"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(BadInput, match=rf"site\.bin: {cause}"):
        list(read_dibit_file(path))
