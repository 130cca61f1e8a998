"""tshark, running the dissector, must read every message as the layouts do."""

import re
import subprocess
import xml.etree.ElementTree as ET
from random import Random

import pytest

from protocol.contents import air_messages, contents, link_messages
from protocol.layout import MalformedError
from tests.protocol.samples import damaged, datagrams
from tests.support import command, need
from zonelab.capture.pcap import FILE_HEADER, Packet


@pytest.fixture(scope="module")
def tshark(tmp_path_factory):
    script = tmp_path_factory.mktemp("dissector") / "zonectl.lua"
    assert command("zonelab", "dissector", "-o", script).returncode == 0

    def run(capture, *options):
        line = [need("tshark"), "-n", "-X", f"lua_script:{script}", "-r", capture, *options]
        result = subprocess.run(line, capture_output=True, text=True, timeout=120)
        assert result.returncode == 0, result.stderr
        assert "Lua Error" not in result.stdout and "Lua" not in result.stderr
        return result.stdout

    return run


def write(path, payloads):
    ends = ("127.0.0.1", 7500), ("127.0.0.1", 7450)
    path.write_bytes(FILE_HEADER + b"".join(Packet(0, *ends, payload).encode() for payload in payloads))
    return path


def names_in(info):
    return list(filter(None, info.partition(": ")[2].split(", ")))


def test_every_field_of_every_message_is_read_as_declared(tshark, tmp_path):
    payloads = datagrams(Random(1))
    shown = ET.fromstring(tshark(write(tmp_path / "all.pcap", payloads), "-T", "pdml"))
    met = set()
    for payload, packet in zip(payloads, shown.iter("packet"), strict=True):
        fields = {(field.get("name"), field.get("show", "")) for field in packet.iter("field")}
        numbers = {(name, int(show, 0)) for name, show in fields if re.fullmatch(r"0|[1-9]\d*|0x\w+", show)}
        for part in contents(payload).parts:
            met.add(part.name)
            assert ("zonectl.name", part.name) in fields
            prefix = "zonectl.link." if "purpose" in part.fields else "zonectl."
            for key, value in part.fields.items():
                if isinstance(value, int) and part.name != "UNKNOWN_RECORD":
                    assert (prefix + key, value) in numbers, part
    assert met >= {*air_messages(), *link_messages()}


def test_damaged_datagrams_are_named_as_the_library_names_them(tshark, tmp_path):
    chance = Random(2)
    payloads = [each[:4] + damaged(each[4:], chance) for each in 8 * datagrams(chance)]
    payloads = [each for each in payloads if len(each) >= 6]
    shown = tshark(write(tmp_path / "damaged.pcap", payloads), "-T", "fields", "-e", "_ws.col.Info")
    malformed = 0
    for payload, info in zip(payloads, shown.splitlines(), strict=True):
        try:
            assert names_in(info) == [part.name for part in contents(payload).parts], payload.hex()
        except MalformedError:
            malformed += 1
            assert names_in(info)[-1] == "MALFORMED", payload.hex()
    assert 100 < malformed < len(payloads) - 100


def test_a_filter_finds_a_call_and_our_packets_are_sound(tshark, call_capture):
    grants = 'zonectl.name == "GRP_V_CH_GRANT" && zonectl.group_address == 101'
    faults = "_ws.expert || ip.checksum.status != 1 || !zonectl"
    options = ["-o", "ip.check_checksum:true", "-Y", f"({grants}) || {faults}", "-T", "fields"]
    assert tshark(call_capture, *options, "-e", "zonectl.envelope.site_id").split() == ["1", "2"]
