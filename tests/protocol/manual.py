"""The tables of docs/protocol.md, made from the code. `python -m tests.protocol.manual` rewrites them."""

import re

from protocol import air, explicit_grant, isp, link_control, osp, site_link, tsbk, values
from protocol.block import Header
from protocol.contents import is_link_record, record_name
from protocol.datagram import MAX_SIZE, RECORDS, Envelope, Plane, RecordHeader, envelope
from protocol.site_link import LinkHeader, Purpose
from sitesim import controller_link, listeners, site, voice
from subscriber_sim import cell, service
from tests.support import ROOT
from trunking import link
from trunking.fleetmap.settings import Settings

PAGE = ROOT / "docs" / "protocol.md"
MARKED = re.compile(r"(<!-- table: (.+?) -->\n)(?:\|.*\n)*")


def fields(kind):
    layout, words, at = kind.LAYOUT, [], 0
    for span in layout.spans:
        words += [f"-:{span.offset - at}"] * (span.offset > at) + [f"{span.name}:{span.width}"]
        at = span.offset + span.width
    words += [f"-:{8 * layout.size - at}"] * (8 * layout.size > at) + [f"{layout.tail}:*"] * bool(layout.tail)
    return f"`{' '.join(words)}`"


def table(*rows):
    head, *body = (f"| {' | '.join(map(str, row))} |\n" for row in rows)
    return "".join([head, "|" + "---|" * len(rows[0]) + "\n", *body])


def parts(**kinds):
    return table(
        ("Part", "Bytes", "Fields"),
        *((n.replace("_", " "), k.LAYOUT.size, fields(k)) for n, k in kinds.items()),
    )


def records(on_link):
    chosen = sorted(item for item in RECORDS.items() if is_link_record(item[1]) == on_link)
    return table(("Kind", "Name", "Body"), *((f"0x{n:02X}", record_name(k), fields(k)) for n, k in chosen))


def blocks(inbound):
    kinds = sorted(tsbk.by_name(inbound).values(), key=lambda kind: (kind.MFID, kind.OPCODE))
    rows = ((f"0x{kind.MFID:02X}", f"0x{kind.OPCODE:02X}", kind.NAME, fields(kind)) for kind in kinds)
    return table(("MFID", "Opcode", "Name", "Arguments"), *rows)


def words():
    rows = (
        (k.PREFIX.hex(" ").upper(), k.NAME, fields(k)) for k in dict.fromkeys(link_control.WORDS.values())
    )
    return table(("First bytes", "Name", "The rest"), *rows)


def choices(*kinds):
    def listed(kind):
        short = max(kind) < 10
        return ", ".join(f"{m.value if short else f'0x{m.value:02X}'} {m.name.lower()}" for m in kind)

    return table(("Field", "Values"), *((name, listed(kind)) for name, kind in kinds))


def seconds(*rows):
    return table(("Timer", "Seconds", "Meaning"), *((name, f"{value:g}", text) for name, value, text in rows))


def example():
    up, down = envelope(Plane.UPLINK, 1, 1), envelope(Plane.DOWNLINK, 1, 1)
    hello = link.seal(
        envelope(Plane.TO_CONTROLLER, 1, 1), LinkHeader(Purpose.HELLO, 0x11223344, 0), b"secret"
    )
    label = link_control.GroupVoice(4, 101, 1001).encode()
    explicit = explicit_grant.ExplicitGrant(4, 0x1064, 0x20C8, 101, 1001).encode()
    rows = {
        "A first LISTEN": up + air.Listen(0).encode(),
        "GRP_V_REQ": up + air.Inbound(851_012_500, isp.GroupVoiceRequest(4, 101, 1001).encode()).encode(),
        "GRP_V_CH_GRANT of channel 0-5": down
        + air.Outbound(851_012_500, osp.GroupGrant(4, 5, 101, 1001).encode()).encode(),
        "An explicit grant of 1-100 and 2-200": down + air.OutboundPacket(851_012_500, explicit).encode(),
        "VOICE_START on 806.0375 MHz": up + air.Voice(806_037_500, air.Phase.START, label).encode(),
        "HELLO with the link key `secret`": hello,
    }
    return table(
        ("Datagram", "Bytes"),
        *((n, f"`{d[:6].hex().upper()} {d[6:].hex().upper()}`") for n, d in rows.items()),
    )


def tables():
    usual = Settings()
    return {
        "envelope": parts(Envelope=Envelope, Record_header=RecordHeader),
        "air records": records(False),
        "link header": parts(Link_header=LinkHeader),
        "link records": records(True),
        "block header": parts(Header=Header),
        "inbound": blocks(True),
        "outbound": blocks(False),
        "explicit grant": parts(Header_block=explicit_grant.HeaderBlock, Data_block=explicit_grant.DataBlock),
        "link control": words(),
        "examples": example(),
        "planes": choices(("`plane`", Plane)),
        "link values": choices(
            ("`purpose`", Purpose), ("ASSIGN `kind`", site_link.CallKind), ("DEKEY `cause`", site_link.Cause)
        ),
        "air values": choices(
            ("`phase`", air.Phase),
            ("`response`", values.Response),
            ("`answer_response`", values.Answer),
            ("QUE_RSP `reason`", values.QueueReason),
            ("DENY_RSP `reason`", values.DenyReason),
            ("CAN_SRV_REQ `reason`", values.CancelReason),
            ("`function`", values.Function),
        ),
        "air timers": seconds(
            ("lease", air.LEASE, "How long a LISTEN lasts"),
            ("renewal", cell.RENEW_AFTER, "Our radios send LISTEN this often"),
            ("beacon", air.BEACON_PERIOD, "A site repeats its status"),
            ("site lost", cell.LOST_AFTER, "With no beacon for this long, the site is off the air"),
            (
                "answer",
                usual.answer_wait,
                f"Then ask again, up to {usual.retries} times (`answer_wait`, `retries`)",
            ),
            ("refused", service.RETRY_REFUSED, "A radio that was refused may try again"),
            (
                "grant repeat",
                voice.GRANT_REPEAT,
                f"A grant is sent again, up to {voice.GRANT_REPEATS} times, until voice comes",
            ),
            ("voice", air.VOICE_PERIOD, "A talker with no audio sends CONTINUE"),
            ("audio", air.LDU_TIME, "A talker with audio sends nine frames"),
            ("update", air.UPDATE_PERIOD, "A site sends grant updates, and CONTINUE for each transmission"),
            ("voice lost", air.VOICE_TIMEOUT, "A transmission that is silent this long has ended"),
            ("hang", usual.hang_time, "A channel is held for a reply (`hang_time`)"),
            ("time-out", usual.time_out, "A radio ends its own transmission (`time_out`)"),
            ("queue", usual.queue_timeout, "A queued radio cancels (`queue_timeout`)"),
            ("block", air.BLOCK_TIME, "One outbound block's air time; three make a frame"),
            ("slot", air.SLOT_TIME, "One inbound slot"),
        ),
        "link timers": seconds(
            ("hello", controller_link.HELLO_PERIOD, "A site with no session sends HELLO"),
            ("boot", site.BOOT_WAIT, "A site that is starting waits for a session, then trunks alone"),
            ("acknowledge", link.ACK_DELAY, "The longest that `received` waits for a record to ride with"),
            ("resend", link.RESEND_AFTER, "Unacknowledged records are sent again"),
            ("longest resend", link.LONGEST_RESEND, "The wait grows by half each time, up to this"),
            (
                "heartbeat",
                link.HEARTBEAT_AFTER,
                "A site that has heard nothing for this long sends HEARTBEAT",
            ),
            ("heartbeat retry", link.HEARTBEAT_RETRY, "And repeats it until it hears something"),
            (
                "link lost",
                link.LINK_TIMEOUT,
                "Silence that ends a session; twice this with no acknowledgement also does",
            ),
        ),
        "limits": table(
            ("Limit", "Value"),
            ("Bytes in a datagram that we send", MAX_SIZE),
            ("Blocks in an OUTBOUND record", air.MAX_BLOCKS),
            ("Leases at a site", listeners.MAX_LISTENERS),
            ("Records a second from one lease", listeners.MAX_RECORDS_A_SECOND),
            ("Link records sent and not yet acknowledged", link.WINDOW),
        ),
    }


def current(page):
    made = tables()
    return MARKED.sub(lambda found: found[1] + made[found[2]], page)


if __name__ == "__main__":
    PAGE.write_text(current(PAGE.read_text()))
