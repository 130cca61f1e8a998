"""docs/protocol.md: its tables are the code's, and nodes written from its words alone work with ours."""

from binascii import crc_hqx
from struct import pack, unpack_from

from protocol.contents import air_messages, link_messages
from sitesim.site import SiteNode
from subscriber_sim.fleet import Fleet
from tests.protocol import manual
from tests.rig import make_plan, radio, site
from trunking.actions import parse_action
from trunking.node.core import CONTROLLER, Boot, Node
from zonectl.controller import Controller
from zonelab.systems.network import Network


def test_the_tables_are_true_to_the_code():
    page = manual.PAGE.read_text()
    assert page == manual.current(page), "run python -m tests.protocol.manual"
    assert {found[2] for found in manual.MARKED.finditer(page)} == set(manual.tables())


def test_every_message_is_named():
    page = manual.PAGE.read_text()
    assert [name for name in (*air_messages(), *link_messages()) if name not in page] == []


def record(kind, body):
    return bytes([kind, len(body)]) + body


def block(opcode, arguments):
    body = bytes([0x80 | opcode, 0]) + arguments
    return body + pack(">H", crc_hqx(body, 0) ^ 0xFFFF)


class Peer(Node):
    """One end of a link that loses nothing, using none of our layouts. `Node` only gives it a network."""

    session, sent, received = (0, 0), 0, 0

    def transmit(self, purpose, *records):
        header = pack(">BIIII", purpose, *self.session, self.sent, self.received)
        self.send(self.peer, b"ZC\1" + bytes([self.PLANE, 1, 1]) + header + b"".join(records))
        self.sent += len(records)

    def on_datagram(self, datagram, peer):
        purpose, site_nonce, controller_nonce, sent, _ = unpack_from(">BIIII", datagram, 6)
        self.peer, rest, answers = peer, datagram[23:], []
        if purpose in (1, 2):
            self.greeted(site_nonce, controller_nonce)
            return
        assert sent == self.received
        while rest:
            self.received += 1
            answers += self.answer(rest[0], rest[2 : 2 + rest[1]])
            rest = rest[2 + rest[1] :]
        if purpose == 4 or self.received > sent:
            self.transmit(3, *answers)


class LeastController(Peer):
    PLANE = 4

    def greeted(self, site_nonce, _):
        self.session = (site_nonce, 77)
        self.transmit(2)

    def answer(self, kind, body):
        if kind == 0x41:
            self.channel = body[2:4]
        if kind == 0x61:
            return [record(0x55, body[:4])]
        opcode, group, unit = body[0] & 0x3F, body[5:7], body[7:10]
        answers = {
            0x2C: record(0x51, block(0x2C, b"\x03\xa1" + unit + unit)),
            0x28: record(0x51, block(0x28, b"\x80\0\0" + group + unit)),
        }
        if kind == 0x40 and opcode == 0:
            return [record(0x54, pack(">I", 9) + self.channel + b"\1\4\0" + group + unit + b"\1")]
        return [answers[opcode]] if kind == 0x40 else []


class LeastSite(Peer):
    """Has radio 1 on talkgroup 101 when its link comes up, and asks for a call."""

    PLANE, peer = 3, CONTROLLER

    def on_start(self):
        self.session, self.orders = (55, 0), []
        self.transmit(1)

    def greeted(self, *nonces):
        self.session = nonces
        upload = record(0x42, b"\0\0\1" + pack(">HBI", 101, 0, 250))
        self.transmit(3, upload, record(0x41, pack(">HH", *self.channels)))
        self.transmit(3, record(0x40, block(0, b"\4\0\0\0\x65\0\0\1")))

    def answer(self, kind, body):
        self.orders.append(kind)
        return [record(0x60, body[:4] + b"\0\0\1"), record(0x61, body[:4] + b"\0\0\1\0")] * (kind == 0x54)


def network_of(*nodes):
    events = []
    network = Network(events.extend)
    for node in nodes:
        network.add(node)
    return network, events


def test_the_least_controller_keeps_our_site_in_wide_area_and_carries_a_call():
    plan = make_plan(
        sites=[site("A", 1)], radios=[radio("ONE", 1, "FIRE", "A"), radio("TWO", 2, "FIRE", "A")]
    )
    ours, fleet = SiteNode(plan, plan.sites[0], Boot()), Fleet(plan, Boot())
    network, events = network_of(LeastController(CONTROLLER, Boot()), ours, fleet)
    network.run_until(20)
    network.act(fleet, parse_action({"do": "ptt", "radio": 1, "for": 2}))
    network.run_until(25)
    assert [event.mode for event in events if event.event == "site_mode"] == ["wide_area"]
    assert [(event.radio, event.talker) for event in events if event.event == "heard"] == [(2, 1)]
    assert ours.voice.calls == {}


def test_the_least_site_gets_a_call_from_our_controller():
    plan, theirs = make_plan(), LeastSite("theirs", Boot())
    theirs.channels = plan.sites[0].control[0].number, plan.sites[0].voice[0].number
    network, events = network_of(Controller(plan, Boot()), theirs)
    network.run_until(3)
    assert [kind for kind in theirs.orders if kind in (0x54, 0x55)] == [0x54, 0x55]
    story = [event.event for event in events if event.event in ("affiliated", "call_granted", "call_ended")]
    assert story == ["affiliated", "call_granted", "call_ended"]
