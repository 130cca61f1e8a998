"""Each case must be able to fail: the Python example is broken in one place, and the case must say how."""

import asyncio
import sys

import pytest

from tests.support import ROOT, command
from trunking.errors import BadInput
from zonelab.conformance.cases import CASES
from zonelab.conformance.run import Result, grade_of, run_case
from zonelab.decoding.captures import capture_lines

EXAMPLE = ROOT / "examples" / "radios" / "radio.py"
FOLLOW_ANY_CALL = 'self.talkgroup = int.from_bytes(link_control[4:6], "big")'

# The case, the text to replace, what replaces it, and the complaint.
BREAKS = [
    ("accept", "(20, self.system[0]), (12", "(20, 0xBEE00), (12", "U_REG_REQ has wacn = 781824"),
    ("accept", "block + crc(block, 16, 0x1021))", "block + bytes(2))", "the CRC is 0000"),
    ("accept", 'del self.timers["service"]', "pass", "when it was already in service"),
    ("accept", "self.boot, self.control = boot, control", "sys.exit(7)", "exited, with status 7"),
    ("refuse", "CALL_TRIES, RETRY_REFUSED = 5, 60.0", "CALL_TRIES, RETRY_REFUSED = 5, 0", "was refused"),
    ("call", "self.frequency(channel, uplink=True)", "self.frequency(channel)", "frequency = 852537500"),
    ("call", "self.transmit(END)", "pass", "to send VOICE_END"),
    ("hear", "if frequency != self.downlink or", f"{FOLLOW_ANY_CALL}\n        if", "another talkgroup"),
    ("deny", 'self.stop("denied")', 'say("denied")', "after its call was denied"),
    ("power-off", "if self.control and self.system:", "if False:", "exited, with status 0"),
    ("queue", 'del self.timers["call"]', "pass", "while it was queued"),
    ("others", "if talker == self.id and self.call", "if self.call", "for another radio"),
    ("others", "else last) != self.id:", "else last) & 0xFFFF != self.id & 0xFFFF:", "printed 'denied'"),
    ("lost-replies", "ANSWER_WAIT + random.random() / 2", "999", "to send U_REG_REQ 2 times"),
    ("bad-crc", "if block[10:] != crc(block[:10], 16, 0x1021):", "if False:", "whose CRC was wrong"),
    ("unknown-blocks", "block[0] & 0x40 or block[1] > 1", "block[0] & 0x40", "only looks like a grant"),
    ("unknown-blocks", "block[0] & 0x40 or block[1] > 1", "block[1] > 1", "only looks like a grant"),
    ("late-entry", "elif opcode == GRANT_UPDT:", "elif False:", "to print 'heard"),
    ("explicit-grant", "self.frequency(uplink))", "self.frequency(downlink, True))", "frequency = 160352500"),
    ("polls", "(16, function | 0x80)", "(16, function)", "EXT_FNCT_RSP has function = 0"),
    ("inhibit", "if self.inhibited or self.call", "if self.call", "while it was inhibited"),
    ("site-trunking", 'else "site_trunking"', 'else "wide_area"', "to print 'mode site_trunking'"),
    ("lost-queue", "epoch != self.epoch", "False", "to send GRP_V_REQ"),
    ("failsoft", "self.talk(self.failsoft[1])", "self.talk(self.failsoft[0])", "frequency = 852537500"),
    ("control-move", "= boot, control", "= boot, self.control or control", "frequency = 851012500"),
    ("site-restart", "if boot != self.boot:", "if False:", "to send U_REG_REQ"),
    ("lost-end", 'self.after("voice", VOICE_TIMEOUT, self.mute)', "pass", "to print 'muted'"),
    ("lease", 'ANSWER_WAIT if self.mode == "off" else RENEW_AFTER', "999", "to renew its lease"),
]  # fmt: skip


def broken(folder, number, old, new):
    source = EXAMPLE.read_text()
    assert source.count(old) == 1, old
    path = folder / f"broken{number}.py"
    path.write_text(source.replace(old, new))
    return [sys.executable, "-I", "-S", str(path)]


async def test_every_case_fails_a_radio_that_is_broken_for_it(tmp_path, monkeypatch):
    monkeypatch.setattr("zonelab.conformance.cases.RENEW_WITHIN", 12)
    lines = [broken(tmp_path, number, old, new) for number, (_, old, new, _) in enumerate(BREAKS)]
    runs = (run_case(line, CASES[name], patience=6) for line, (name, *_) in zip(lines, BREAKS, strict=True))
    results = await asyncio.gather(*runs)
    missed = [
        (*each, r.failure) for each, r in zip(BREAKS, results, strict=True) if each[-1] not in r.failure
    ]
    assert missed == []
    assert {name for name, *_ in BREAKS} == set(CASES)


def test_the_command_shows_the_cause_and_what_led_to_it(tmp_path):
    line = broken(
        tmp_path, 0, "self.boot, self.control = boot, control", "sys.exit('no site ' + sys.argv[2])"
    )
    result = command(
        "zonelab", "conform", "radio", "--case", "accept", "--pcap", tmp_path, *line, "--radio", "{radio}"
    )
    assert result.returncode == 1
    for wanted in (
        "FAIL  1 accept",
        "exited, with status 1",
        "radio sent  LISTEN",
        "stderr  no site 10099500",
    ):
        assert wanted in result.stdout
    with (tmp_path / "accept.pcap").open("rb") as file:
        assert any("source_id=10099501" in line for line in capture_lines(file, "accept", False))


async def test_a_command_that_cannot_start_is_bad_input():
    with pytest.raises(BadInput, match="cannot start 'no-such-radio': No such file"):
        await run_case(["no-such-radio"], CASES["accept"])


def test_a_grade_needs_every_case_up_to_it():
    def grade(*failing):
        return grade_of([Result(case, failure="no" * (name in failing)) for name, case in CASES.items()])

    assert [grade(), grade("lease"), grade("lease", "queue"), grade("call")] == [3, 2, 1, 0]
    assert grade_of([Result(case) for case in CASES.values() if case.grade == 1]) == 1


def test_the_manual_lists_the_cases_as_they_are():
    rows = "".join(
        f"| {case.grade} | `{case.name}` | {case.summary.rstrip('.')} |\n" for case in CASES.values()
    )
    assert f"|---|\n{rows}\n" in (ROOT / "docs" / "conformance.md").read_text()
