"""The cases. Each starts a fresh system and a fresh radio, and its docstring is what the report shows."""

import time
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Any

from protocol import air, osp
from protocol.block import Tsbk, crc16
from protocol.contents import contents
from protocol.datagram import ENVELOPE_SIZE
from protocol.values import DISPATCHER, FUNCTION_ACK, REGISTRAR, SYSTEM, Function
from trunking.link import LINK_TIMEOUT
from zonelab.conformance.bench import SENT, Bench, Failed
from zonelab.conformance.system import OTHER_TALKGROUP, PARTNER, RADIO, STRANGER, TALKGROUP

GRADES = {1: "Basic service", 2: "A busy and noisy site", 3: "Failures"}
START_UP = 20.0  # more for the radio's first datagram, since its runtime may be slow to start
SETTLE = 0.5
RENEW_WITHIN = air.LEASE - 1
UNKNOWN_RECORD = bytes([0x3E, 3, 0x20, 0x04, 0x11])
VOICE, ANY_REQUEST = "VOICE_*", "*_REQ"

Script = Callable[[Bench], Awaitable[None]]


@dataclass(frozen=True)
class Case:
    name: str
    grade: int
    summary: str
    script: Script
    system: dict[str, Any]  # how its system differs from the usual one


CASES: dict[str, Case] = {}


def case(grade: int, **system: Any) -> Callable[[Script], Script]:
    def declare(script: Script) -> Script:
        name = script.__name__.replace("_", "-")
        CASES[name] = Case(name, grade, script.__doc__ or "", script, system)
        return script

    return declare


# Steps that cases share.


async def _registers(bench: Bench) -> None:
    system = bench.plan.system
    await bench.sends("U_REG_REQ", wacn=system.wacn, system_id=system.system_id, source_id=RADIO)
    await bench.sends(
        "GRP_AFF_REQ", system_id=system.system_id, group_address=TALKGROUP, source_address=RADIO
    )
    await bench.says("in_service")


async def _starts(bench: Bench) -> None:
    await bench.sends("LISTEN", extra=START_UP)


async def _in_service(bench: Bench) -> None:
    await _starts(bench)
    await _registers(bench)


async def _transmits(bench: Bench) -> None:
    label = {"frequency": bench.site.voice[0].uplink, "group_address": TALKGROUP, "source_address": RADIO}
    await bench.sends("VOICE_START", **label)
    bench.tell("release")
    await bench.sends("VOICE_END", **label)
    await bench.pause(SETTLE)


async def _calls(bench: Bench, control: int = 0) -> None:
    bench.tell("ptt")
    frequency = bench.site.control[control].downlink
    await bench.sends("GRP_V_REQ", frequency=frequency, group_address=TALKGROUP, source_address=RADIO)
    await _transmits(bench)


async def _hears(bench: Bench) -> None:
    bench.do("ptt", radio=PARTNER, duration=300)
    await bench.says(f"heard {PARTNER}")
    bench.do("release_ptt", radio=PARTNER)
    await bench.says("muted")
    await bench.pause(SETTLE)


async def _queues(bench: Bench) -> None:
    bench.do("ptt", radio=STRANGER, duration=300)
    await bench.is_sent("VOICE_START")
    bench.tell("ptt")
    await bench.sends("GRP_V_REQ")
    await bench.says("queued")
    await bench.never("without a grant", sends=VOICE, seconds=0)


async def _is_called_back(bench: Bench) -> None:
    bench.do("release_ptt", radio=STRANGER)
    await _transmits(bench)


def _inject(bench: Bench, block: Tsbk | bytes) -> None:
    bench.at_site("inject", hex=(block if isinstance(block, bytes) else block.encode()).hex())


async def _obeys(bench: Bench, function: Function) -> None:
    _inject(bench, osp.ExtendedFunctionCommand(function, DISPATCHER, RADIO))
    await bench.sends(
        "EXT_FNCT_RSP", function=function | FUNCTION_ACK, arguments=DISPATCHER, source_address=RADIO
    )


def _grant(bench: Bench, talker: int = RADIO, talkgroup: int = TALKGROUP) -> bytes:
    return osp.GroupGrant(4, bench.site.voice[0].number, talkgroup, talker).encode()


@case(1)
async def accept(bench: Bench) -> None:
    """Registers, affiliates, and then stops asking."""
    await _in_service(bench)
    await bench.pause(SETTLE)
    await bench.never("when it was already in service", sends=ANY_REQUEST)


@case(1, enabled=False)
async def refuse(bench: Bench) -> None:
    """Takes a refused registration for an answer."""
    await _starts(bench)
    await bench.says("refused")
    await bench.pause(SETTLE)
    await bench.never("after its registration was refused", ANY_REQUEST, "in_service", air.BEACON_PERIOD + 1)


@case(1)
async def call(bench: Bench) -> None:
    """Asks for a channel, keeps transmitting on its uplink, and ends at release."""
    await _in_service(bench)
    bench.tell("ptt")
    await bench.sends("GRP_V_REQ", group_address=TALKGROUP, source_address=RADIO)
    await bench.sends("VOICE_START", frequency=bench.site.voice[0].uplink)
    await bench.sends("VOICE_CONTINUE", count=2, frequency=bench.site.voice[0].uplink)
    await _transmits(bench)
    await bench.never("after its transmission had ended", sends=VOICE)


@case(1)
async def hear(bench: Bench) -> None:
    """Unmutes for its talkgroup, and not for the next one on that channel."""
    await _in_service(bench)
    await _hears(bench)
    bench.do("ptt", radio=STRANGER, duration=300)
    await bench.is_sent("VOICE_START")
    await bench.never("for another talkgroup's call", says="heard*")


@case(1)
async def deny(bench: Bench) -> None:
    """Gives up a call that is denied."""
    await _in_service(bench)
    bench.at_site("drop", message="GRP_V_REQ", count="all")
    bench.tell("ptt")
    await bench.sends("GRP_V_REQ")
    await bench.never("without a grant", sends=VOICE, seconds=0)
    _inject(bench, osp.Deny(1, 0, 0x31, TALKGROUP, RADIO))
    await bench.says("denied")
    await bench.pause(SETTLE)
    await bench.never("after its call was denied", sends=f"GRP_V_REQ|{VOICE}")


@case(1)
async def power_off(bench: Bench) -> None:
    """Deregisters when it is turned off."""
    await _in_service(bench)
    bench.tell("off")
    await bench.sends("U_DE_REG_REQ", wacn=bench.plan.system.wacn, source_id=RADIO)


@case(2)
async def queue(bench: Bench) -> None:
    """Waits quietly in the queue, and talks at the callback."""
    await _in_service(bench)
    await _queues(bench)
    await bench.pause(SETTLE)
    await bench.never("while it was queued, which loses its place", sends=ANY_REQUEST)
    await _is_called_back(bench)


@case(2)
async def others(bench: Bench) -> None:
    """Leaves alone the grants and answers of other radios."""
    await _in_service(bench)
    await _queues(bench)
    _inject(bench, _grant(bench, talker=PARTNER))
    _inject(bench, _grant(bench, talker=STRANGER, talkgroup=OTHER_TALKGROUP))
    _inject(bench, osp.Deny(1, 0, 0x31, TALKGROUP, STRANGER))
    await bench.never("at a message for another radio", sends=VOICE, says="denied")
    await _is_called_back(bench)


@case(2)
async def lost_replies(bench: Bench) -> None:
    """Asks again, after a wait, when nothing answers."""
    for message in ("CHALLENGE", "U_REG_RSP", "GRP_AFF_RSP"):
        bench.at_site("drop", message=message)
    await _starts(bench)
    await bench.sends("U_REG_REQ", count=2)
    await bench.sends("GRP_AFF_REQ", count=2)
    await bench.says("in_service")
    bench.at_site("drop", message="GRP_V_REQ", count=2)
    pressed = time.monotonic()
    bench.tell("ptt")
    await bench.sends("GRP_V_REQ", count=3)
    if (taken := time.monotonic() - pressed) < bench.plan.settings.answer_wait:
        raise Failed(f"the radio asked three times in {taken:.2f} s; it should wait 0.5 s for each answer")
    await _transmits(bench)


@case(2)
async def bad_crc(bench: Bench) -> None:
    """Discards a block whose CRC is wrong."""
    await _in_service(bench)
    await _queues(bench)
    grant = _grant(bench)
    _inject(bench, grant[:-1] + bytes([grant[-1] ^ 1]))
    await bench.never("at a grant whose CRC was wrong", sends=VOICE)
    await _is_called_back(bench)


@case(2)
async def unknown_blocks(bench: Bench) -> None:
    """Passes over vendors', encrypted and unknown blocks, and unknown records."""
    bench.rewrite = _with_an_unknown_record
    await _in_service(bench)
    await _queues(bench)
    for header in (b"\x80\xa4", b"\x80\x90", b"\xc0\x00", b"\xbf\x00"):
        block = header + _grant(bench)[2:10]
        _inject(bench, block + crc16(block))
    await bench.never("at a block that only looks like a grant", sends=VOICE)
    await _is_called_back(bench)


def _with_an_unknown_record(datagram: bytes) -> bytes:
    if datagram[ENVELOPE_SIZE] == air.Beacon.KIND:  # which always comes first
        return datagram + UNKNOWN_RECORD
    return datagram[:ENVELOPE_SIZE] + UNKNOWN_RECORD + datagram[ENVELOPE_SIZE:]


@case(2)
async def late_entry(bench: Bench) -> None:
    """Joins a call whose start it missed."""
    await _in_service(bench)
    bench.rewrite = _without_the_start
    await _hears(bench)


def _without_the_start(datagram: bytes) -> bytes:
    """A fault at the site would keep the grant from the talker too."""
    missed = any(part.name in ("GRP_V_CH_GRANT", "VOICE_START") for part in contents(datagram).parts)
    return b"" if missed else datagram


@case(2, vhf=True)
async def explicit_grant(bench: Bench) -> None:
    """Talks and hears on VHF, where a grant names the uplink."""
    await _in_service(bench)
    await _calls(bench)
    await _hears(bench)


@case(2)
async def polls(bench: Bench) -> None:
    """Answers a radio check, an affiliation query and an order to register."""
    await _in_service(bench)
    await _obeys(bench, Function.RADIO_CHECK)
    _inject(bench, osp.AffiliationQuery(RADIO, SYSTEM))
    await bench.sends("GRP_AFF_Q_RSP", group_address=TALKGROUP, source_address=RADIO)
    _inject(bench, osp.RegistrationCommand(RADIO, REGISTRAR))
    await bench.sends("U_REG_REQ", source_id=RADIO)


@case(2)
async def inhibit(bench: Bench) -> None:
    """Neither talks nor hears while it is inhibited."""
    await _in_service(bench)
    await _obeys(bench, Function.INHIBIT)
    bench.do("ptt", radio=PARTNER, duration=1)
    bench.tell("ptt")
    await bench.never("while it was inhibited", sends="GRP_V_REQ", says="heard*")
    bench.tell("release")
    await bench.pause(SETTLE)
    await _obeys(bench, Function.UNINHIBIT)
    await _calls(bench)


@case(3)
async def site_trunking(bench: Bench) -> None:
    """Shows site trunking, and works through it and after."""
    await _in_service(bench)
    bench.at_site("cut_link")
    await bench.says("mode site_trunking", extra=LINK_TIMEOUT)
    await _calls(bench)
    bench.at_site("restore_link")
    await bench.says("mode wide_area")
    await _calls(bench)


@case(3)
async def lost_queue(bench: Bench) -> None:
    """Asks again when the queue that it was in has gone."""
    await _in_service(bench)
    await _queues(bench)
    bench.at_site("cut_link")
    await bench.sends("GRP_V_REQ", extra=LINK_TIMEOUT, group_address=TALKGROUP, source_address=RADIO)


@case(3)
async def failsoft(bench: Bench) -> None:
    """Talks and hears on its failsoft channel, and registers when trunking returns."""
    await _in_service(bench)
    bench.at_site("failsoft")
    await bench.says("mode failsoft")
    bench.tell("ptt")
    await _transmits(bench)
    await _hears(bench)
    bench.at_site("restore_site")
    await _registers(bench)


@case(3)
async def control_move(bench: Bench) -> None:
    """Follows the control channel to another band."""
    await _in_service(bench)
    bench.at_site("fail_channel", frequency=bench.site.control[0].megahertz)
    await bench.is_sent("BEACON")
    await bench.pause(2 * SETTLE)
    await _calls(bench, control=1)


@case(3)
async def site_restart(bench: Bench) -> None:
    """Registers again when its site has forgotten it."""
    await _in_service(bench)
    bench.at_site("fail_site")
    bench.at_site("restore_site")
    await _registers(bench)


@case(3)
async def lost_end(bench: Bench) -> None:
    """Mutes by itself when a call's end is never sent."""
    await _in_service(bench)
    bench.at_site("drop", message=["VOICE_END", "LC_CALL_TERM"], direction="outbound", count="all")
    bench.do("ptt", radio=PARTNER, duration=SETTLE)
    await bench.says(f"heard {PARTNER}")
    await bench.says("muted", extra=air.VOICE_TIMEOUT)


@case(3)
async def lease(bench: Bench) -> None:
    """Renews its lease before it runs out."""
    await _in_service(bench)
    await bench.pause(2 * SETTLE)
    await bench.until(lambda: bench.found(SENT, "LISTEN"), "the radio to renew its lease", RENEW_WITHIN)
