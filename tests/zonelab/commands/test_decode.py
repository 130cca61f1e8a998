import json
import sys
from random import Random

import pytest

from protocol import tsbk
from zonelab.cli import main

STATUS = "3A000012AE01013348704A54"
BAND = "3D000322D0320A2510A263A0"
GRANT = ["37FD0001234581000400123A", "0000106420C812346521EA63"]


@pytest.fixture
def decode(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["zonelab", "decode", *arguments])
        with pytest.raises(SystemExit) as ended:
            main()
        out, err = capsys.readouterr()
        return ended.value.code, out.splitlines(), err

    return run


def names(lines):
    return [line.split()[0] for line in lines]


@pytest.mark.parametrize(("direction", "flags"), [("osp", []), ("isp", ["--inbound"])])
def test_json_gives_each_vectors_name_and_fields(decode, reference_data, direction, flags):
    lines = (reference_data / "p25" / "tsbk-vectors.jsonl").read_text().splitlines()
    vectors = [vector for vector in map(json.loads, lines) if vector["direction"] == direction]
    status, out, _ = decode(*(vector["hex"] for vector in vectors), "--json", *flags)
    assert status == 0
    for vector, found in zip(vectors, map(json.loads, out), strict=True):
        assert found["name"] == vector["name"]
        assert found["fields"].items() >= vector["fields"].items()


@pytest.mark.parametrize(
    "arguments",
    [
        [STATUS.lower()],
        [f"0x{STATUS}"],
        [STATUS[:20]],
        [f" {STATUS[:20]} {STATUS[20:]}\r\n"],
        [bytes.fromhex(STATUS).hex(" ")],
        [bytes.fromhex(STATUS).hex(":")],
        [", ".join(f"0x{byte:02x}" for byte in bytes.fromhex(STATUS))],
        bytes.fromhex(STATUS).hex(" ").split(),
    ],
)
def test_hex_is_read_however_it_is_written(decode, arguments):
    line = (
        "RFSS_STS_BCST lra=0 roamer_reaccess=0 active=1 system_id=0x2AE rfss_id=1 site_id=1 channel=3-840 "
        "service_class=0x70 (data, voice, registration)"
    )
    assert decode(*arguments) == (0, [line], "")


@pytest.mark.parametrize("text", [STATUS + BAND, f"{STATUS[:20]}\n{BAND[:20]}", f"{STATUS[:20]} {BAND}"])
def test_one_argument_may_hold_several_blocks(decode, text):
    assert names(decode(text)[1]) == ["RFSS_STS_BCST", "IDEN_UP"]


@pytest.mark.parametrize("arguments", [GRANT, [" ".join(GRANT)], ["".join(GRANT)]])
def test_an_explicit_grant_is_one_message(decode, arguments):
    status, (line,), _ = decode("--json", *arguments)
    fields = {"service_options": 4, "tx_channel": 0x1064, "rx_channel": 0x20C8, "group_address": 0x1234}
    expected = {"name": "GRP_V_CH_GRANT_EXP", "fields": fields | {"source_address": 0x012345}}
    assert (status, json.loads(line)) == (0, expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (STATUS[:-1] + "5", "the CRC is 4A55, but should be 4A54"),
        (STATUS[:-1], "it has 23 hex digits"),
        (STATUS[:-2], "it has 22 hex digits"),
        ("", "it has 0 hex digits"),
        ("3G" + STATUS[2:], "'G' is not a hex digit"),
        ("".join(GRANT)[:-1] + "0", "the data block's CRC is 6521EA60, but should be 6521EA63"),
    ],
)
def test_a_bad_argument_is_named_with_its_cause_and_the_good_ones_are_still_shown(decode, text, cause):
    status, out, err = decode(STATUS, text, BAND)
    assert (status, names(out)) == (2, ["RFSS_STS_BCST", "IDEN_UP"])
    assert err.startswith(f"error: argument 2 ('{text}'): {cause}")


def test_a_bad_block_in_a_run_is_numbered(decode):
    status, out, err = decode(STATUS + "0" * 24 + BAND)
    assert (status, names(out)) == (2, ["RFSS_STS_BCST", "IDEN_UP"])
    assert "block 2: the CRC is 0000" in err


def test_half_an_explicit_grant_is_not_taken_for_a_vendors_block(decode):
    status, out, err = decode(GRANT[0])
    assert (status, out) == (2, [])
    assert "24 bytes, not 12" in err


def test_a_stray_header_does_not_swallow_the_next_block(decode):
    status, out, err = decode(GRANT[0], STATUS)
    assert (status, names(out)) == (2, ["RFSS_STS_BCST"])
    assert "24 bytes, not 12" in err


@pytest.mark.parametrize(
    ("arguments", "meaning"),
    [
        (["270080770019B509FDFC"], "service_type=0x00 (GRP_V_REQ) reason=0x77 (PTT rejected)"),
        (["210080400019B50A0294"], "reason=0x40 (no channel free)"),
        ([BAND], "(base 851.00625 MHz, step 6.25 kHz, uplink -45 MHz)"),
        ([BAND, "BA000033A90302017570B7E5"], "channel=0-373 (853.3375 MHz)"),
        (["3300439900320487AB009792", "00000442290064003039"], "channel=4-553 (381.725 MHz, slot 1)"),
        (["0000C4100A0064003039"], "service_options=0xC4 (emergency, encrypted, priority 4)"),
        (["3A000002AE0101334870"], "active=0 (site trunking)"),
        (["2400007FFFFFFC003039"], "function=0x007F (inhibit)"),
        (["96000040FFFFFFFF0001BBFF"], "tx_channel=none"),
        (
            ["B0A475FF560000804EC50E37"],
            "VENDOR_OTHER mfid=0xA4 (Harris) opcode=0x30 arguments=0x75FF560000804EC5",
        ),
        (["--inbound", "98000100FFFFFC21BF40ABAB"], "target_address=16777212 (dispatcher)"),
        (["--inbound", "20001F000ABCDE012345"], "service_type=0x1F (CALL_ALRT)"),
    ],
)
def test_the_readable_form_says_what_the_numbers_mean(decode, arguments, meaning):
    assert meaning in decode(*arguments)[1][-1]


@pytest.mark.parametrize("inbound", [False, True])
def test_any_values_in_any_message_can_be_shown(decode, inbound):
    chance = Random(1)
    messages = [cls.LAYOUT.unpack(chance.randbytes(8)) for cls in [*tsbk.by_name(inbound).values()] * 20]
    status, out, _ = decode(*(message.encode().hex() for message in messages), *["--inbound"] * inbound)
    assert (status, names(out)) == (0, [message.name for message in messages])
