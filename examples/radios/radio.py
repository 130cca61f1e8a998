"""A P25 radio for one site and one talkgroup, written from docs/protocol.md with the standard library alone.

    python radio.py --site 127.0.0.1:7500 --rfss 1 --site-id 1 --radio 1001 --talkgroup 101

Type `ptt`, `release` or `off`. It prints what happens, and turns off when its input closes.
"""

import argparse
import os
import random
import select
import socket
import sys
import time

LISTEN, CHALLENGE, LEAVE, BEACON = 0x01, 0x02, 0x03, 0x04
INBOUND, OUTBOUND, OUTBOUND_PACKET, VOICE = 0x10, 0x11, 0x12, 0x20
START, CONTINUE, END = 1, 2, 3

GRP_V_REQ, CAN_SRV_REQ, EXT_FNCT_RSP, GRP_AFF_REQ = 0x00, 0x23, 0x24, 0x28
GRP_AFF_Q_RSP, U_DE_REG_REQ, U_REG_REQ = 0x29, 0x2B, 0x2C
GRANT, GRANT_UPDT, GRANT_UPDT_EXP, QUE_RSP, EXT_FNCT_CMD, DENY_RSP = 0x00, 0x02, 0x03, 0x21, 0x24, 0x27
GRP_AFF_RSP, GRP_AFF_Q, U_REG_RSP, U_REG_CMD, U_DE_REG_ACK = 0x28, 0x2A, 0x2C, 0x2D, 0x2F
IDEN_UP_VU, RFSS_STS_BCST, NET_STS_BCST, IDEN_UP = 0x34, 0x3A, 0x3B, 0x3D
RADIO_CHECK, UNINHIBIT, INHIBIT = 0x00, 0x7E, 0x7F
CALL_TERMINATION = 0x4F
OPTIONS = 0x04  # a clear call at normal priority

RENEW_AFTER, SITE_LOST_AFTER, ANSWER_WAIT, VOICE_PERIOD, VOICE_TIMEOUT = 10.0, 6.5, 0.5, 1.0, 4.6
CALL_TRIES, RETRY_REFUSED = 5, 60.0


def crc(data, width, polynomial):
    """Both of P25's CRCs start from zero, are not reflected, and are sent inverted."""
    value, mask = 0, (1 << width) - 1
    for byte in data:
        value ^= byte << (width - 8)
        for _ in range(8):
            value = (value << 1 ^ (polynomial if value >> (width - 1) else 0)) & mask
    return (value ^ mask).to_bytes(width // 8, "big")


def pack(*fields):
    """Each field is (bits, value), the most significant first."""
    number = 0
    for width, value in fields:
        number = number << width | value
    return number.to_bytes(sum(width for width, _ in fields) // 8, "big")


def unpack(data, *widths):
    number, left, values = int.from_bytes(data, "big"), 8 * len(data), []
    for width in widths:
        left -= width
        values.append(number >> left & (1 << width) - 1)
    return values


def say(*words):
    print(*words, flush=True)


class Radio:
    def __init__(self, settings):
        self.id, self.talkgroup = settings.radio, settings.talkgroup
        self.failsoft = (settings.failsoft_downlink, settings.failsoft_uplink)
        self.site = bytes([settings.rfss, settings.site_id])
        host, _, port = settings.site.partition(":")
        self.address = (socket.gethostbyname(host), int(port))
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.timers = {}  # each name's time and callback
        self.cookie = bytes(8)
        self.mode, self.boot, self.epoch, self.control = "off", None, None, 0
        self.system = None  # the WACN and system ID
        self.bands = {}
        self.service = "none"  # then registering, affiliating, and in_service or refused
        self.call = "none"  # then asking, queued and talking
        self.uplink = self.downlink = self.hearing = 0
        self.inhibited = False

    def after(self, name, delay, callback):
        self.timers[name] = (time.monotonic() + delay, callback)

    def send(self, kind, body):
        self.socket.sendto(b"ZC\x01\x01" + self.site + bytes([kind, len(body)]) + body, self.address)

    def signal(self, opcode, *fields):
        block = bytes([0x80 | opcode, 0]) + pack(*fields, (24, self.id))
        self.send(INBOUND, pack((32, self.control)) + block + crc(block, 16, 0x1021))

    def ask(self, name, request, tries):
        """Repeat a request until its timer is taken away. The random part keeps radios from colliding."""
        if tries == 0:
            self.stop("unanswered")
            return
        self.signal(*request)
        self.after(name, ANSWER_WAIT + random.random() / 2, lambda: self.ask(name, request, tries - 1))

    # The lease and the site's status.

    def listen(self):
        self.send(LISTEN, self.cookie + b"\0")
        self.after("listen", ANSWER_WAIT if self.mode == "off" else RENEW_AFTER, self.listen)

    def on_datagram(self, datagram):
        if datagram[:6] != b"ZC\x01\x02" + self.site:
            return
        rest = datagram[6:]
        while len(rest) >= 2 and len(rest) >= 2 + rest[1]:
            kind, body, rest = rest[0], rest[2 : 2 + rest[1]], rest[2 + rest[1] :]
            frequency = int.from_bytes(body[:4], "big")
            if kind == CHALLENGE and len(body) == 8 and body != self.cookie:
                self.cookie = body
                self.listen()
            elif kind == BEACON and len(body) == 9:
                self.on_beacon(*unpack(body[2:], 16, 32, 8))
            elif kind == OUTBOUND and frequency == self.control:
                for start in range(4, len(body) - 11, 12):
                    self.on_block(body[start : start + 12])
            elif kind == OUTBOUND_PACKET and frequency == self.control and len(body) == 28:
                self.on_packet(body[4:])
            elif kind == VOICE and len(body) >= 14:
                self.on_voice(frequency, body[4], body[5:14])
        if self.service == "none" and self.control and self.system:
            self.register()

    def on_beacon(self, boot, control, epoch):
        self.after("lost", SITE_LOST_AFTER, self.lose_site)
        if boot != self.boot:
            self.forget_service()
        self.boot, self.control = boot, control
        if not control:
            self.enter("failsoft")
        elif epoch != self.epoch and self.call == "queued":  # the queue that we were in has gone
            self.call = "none"
            self.press()
        self.epoch = epoch

    def lose_site(self):
        self.control = 0
        self.enter("off")
        self.forget_service()
        self.listen()

    def enter(self, mode):
        """Calls end whenever a site changes mode. A request can go on being made while it still trunks."""
        if mode != self.mode:
            if self.call == "talking" or (self.call != "none" and not self.control):
                self.stop("dropped")
            self.mute()
            self.mode, self.downlink = mode, self.failsoft[0] if mode == "failsoft" else 0
            say("mode", mode)

    # Registration.

    def forget_service(self):
        self.service = "none"
        self.timers.pop("service", None)

    def register(self):
        self.service = "registering"
        self.ask("service", (U_REG_REQ, (8, 0), (20, self.system[0]), (12, self.system[1])), -1)

    def on_service_answer(self, response):
        if response:
            self.service = "refused"
            self.after("service", RETRY_REFUSED, self.forget_service)
            say("refused")
        elif self.service == "registering":
            self.service = "affiliating"
            self.ask("service", (GRP_AFF_REQ, (24, self.system[1]), (16, self.talkgroup)), -1)
        else:
            self.service = "in_service"
            del self.timers["service"]
            say("in_service")

    # The control channel.

    def on_block(self, block):
        if block[10:] != crc(block[:10], 16, 0x1021):
            return
        if block[0] & 0x40 or block[1] > 1:  # encrypted, or a vendor's: its opcode means something else
            return
        opcode, arguments = block[0] & 0x3F, block[2:10]
        if opcode in (IDEN_UP, IDEN_UP_VU):
            widths = (4, 9, 1, 8) if opcode == IDEN_UP else (4, 4, 1, 13)
            band, _, upward, offset, spacing, base = unpack(arguments, *widths, 10, 32)
            offset *= 250_000 if opcode == IDEN_UP else 125 * spacing
            self.bands[band] = (5 * base, 125 * spacing, offset if upward else -offset)
        elif opcode == NET_STS_BCST:
            self.system = unpack(arguments, 8, 20, 12)[1:]
        elif opcode == RFSS_STS_BCST:
            self.enter("wide_area" if arguments[1] & 0x10 else "site_trunking")
        elif opcode == GRANT:
            _, channel, talkgroup, talker = unpack(arguments, 8, 16, 16, 24)
            self.on_grant(talkgroup, talker, channel, self.frequency(channel, uplink=True))
        elif opcode == GRANT_UPDT:
            channel_a, talkgroup_a, channel_b, talkgroup_b = unpack(arguments, 16, 16, 16, 16)
            self.on_grant(talkgroup_a, 0, channel_a, 0)
            self.on_grant(talkgroup_b, 0, channel_b, 0)
        elif opcode == GRANT_UPDT_EXP:
            _, channel, _, talkgroup = unpack(arguments, 16, 16, 16, 16)
            self.on_grant(talkgroup, 0, channel, 0)
        else:
            self.on_addressed(opcode, arguments)

    def on_addressed(self, opcode, arguments):
        first, second, middle, last = unpack(arguments, 8, 8, 24, 24)
        if (middle if opcode in (GRP_AFF_Q, U_REG_CMD, U_REG_RSP) else last) != self.id:
            return
        if opcode == U_REG_RSP and (first >> 4 & 3 or self.service == "registering"):
            self.on_service_answer(first >> 4 & 3)
        elif opcode == GRP_AFF_RSP and (first & 3 or self.service == "affiliating"):
            self.on_service_answer(first & 3)
        elif opcode in (U_REG_CMD, U_DE_REG_ACK):
            self.forget_service()
        elif opcode == GRP_AFF_Q:
            self.signal(GRP_AFF_Q_RSP, (24, 0), (16, self.talkgroup))
        elif opcode == QUE_RSP and first & 0x3F == GRP_V_REQ and self.call == "asking":
            self.call = "queued"
            del self.timers["call"]
            say("queued")
        elif opcode == DENY_RSP and first & 0x3F == GRP_V_REQ and self.call != "none":
            self.stop("denied")
        elif opcode == EXT_FNCT_CMD and first == 0 and second in (RADIO_CHECK, INHIBIT, UNINHIBIT):
            self.on_function(second, middle)

    def on_function(self, function, commander):
        if function != RADIO_CHECK:
            self.stop()
            self.mute()
            self.inhibited = function == INHIBIT
            say("inhibited" if self.inhibited else "uninhibited")
        self.signal(EXT_FNCT_RSP, (16, function | 0x80), (24, commander))

    def on_packet(self, packet):
        good = packet[10:12] == crc(packet[:10], 16, 0x1021) and packet[20:] == crc(
            packet[12:20], 32, 0x04C11DB7
        )
        if good and packet[2] <= 1 and packet[7] & 0x3F == GRANT:
            downlink, uplink, talkgroup = unpack(packet[14:20], 16, 16, 16)
            self.on_grant(talkgroup, int.from_bytes(packet[3:6], "big"), downlink, self.frequency(uplink))

    def frequency(self, channel, uplink=False):
        """0 until the channel's band has been announced."""
        base, step, offset = self.bands.get(channel >> 12, (0, 0, 0))
        return base + step * (channel & 0xFFF) + (offset if uplink else 0)

    def on_grant(self, talkgroup, talker, channel, uplink):
        if talkgroup == self.talkgroup:
            self.downlink = self.frequency(channel)
            if talker == self.id and self.call != "none" and uplink > 0:
                self.talk(uplink)
        elif self.frequency(channel) == self.downlink:  # another talkgroup has our channel now
            self.downlink = 0
            self.mute()

    # Talking.

    def press(self):
        if self.inhibited or self.call != "none":
            return
        if self.mode == "failsoft" and self.failsoft[1]:
            self.talk(self.failsoft[1])
        elif self.service == "in_service":
            self.call = "asking"
            self.ask("call", (GRP_V_REQ, (8, OPTIONS), (16, 0), (16, self.talkgroup)), CALL_TRIES)
        else:
            say("no_service")

    def talk(self, uplink):
        """A grant that comes again means that our start was lost."""
        if self.call != "talking":
            say("granted")
        self.mute()
        self.call, self.uplink = "talking", uplink
        self.transmit(START)

    def transmit(self, phase):
        link_control = pack((16, 0), (8, OPTIONS), (8, 0), (16, self.talkgroup), (24, self.id))
        self.send(VOICE, pack((32, self.uplink), (8, phase)) + link_control)
        self.after("call", VOICE_PERIOD, lambda: self.transmit(CONTINUE))

    def stop(self, outcome=None):
        if self.call == "talking":
            self.transmit(END)
        elif self.call != "none" and outcome is None:
            self.signal(CAN_SRV_REQ, (8, 0x80 | GRP_V_REQ), (8, 0x10), (24, self.talkgroup))
        self.call = "none"
        self.timers.pop("call", None)
        if outcome:
            say(outcome)

    # Hearing.

    def on_voice(self, frequency, phase, link_control):
        if frequency != self.downlink or self.inhibited or self.call == "talking":
            return
        kind, _, talkgroup, talker = unpack(link_control, 8, 24, 16, 24)
        ours = talkgroup == self.talkgroup or self.mode == "failsoft"  # there, talkgroups share a repeater
        if phase == END:
            self.mute()
            if kind == CALL_TERMINATION:
                self.downlink = 0
        elif kind == 0 and ours and talker != self.id:
            if talker != self.hearing:
                self.hearing = talker
                say("heard", talker)
            self.after("voice", VOICE_TIMEOUT, self.mute)

    def mute(self):
        if self.hearing:
            self.hearing = 0
            say("muted")

    def run(self):
        self.listen()
        typed = b""
        while True:
            name, (due, callback) = min(self.timers.items(), key=lambda timer: timer[1][0])
            ready, _, _ = select.select([self.socket, sys.stdin], [], [], max(0, due - time.monotonic()))
            if self.socket in ready:
                datagram, sender = self.socket.recvfrom(2048)
                if sender == self.address:
                    self.on_datagram(datagram)
            elif ready:
                *lines, typed = (typed + (os.read(sys.stdin.fileno(), 256) or b"\noff\n")).split(b"\n")
                for line in map(bytes.strip, lines):
                    if line == b"off":
                        return
                    {b"ptt": self.press, b"release": self.stop}.get(line, lambda: None)()
            else:
                del self.timers[name]
                callback()

    def turn_off(self):
        self.stop()
        if self.control and self.system:
            self.signal(U_DE_REG_REQ, (28, self.system[0]), (12, self.system[1]))
        self.send(LEAVE, self.cookie)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    defaults = {"site": "127.0.0.1:7500", "rfss": 1, "site-id": 1, "radio": 1001, "talkgroup": 101}
    for name, default in {**defaults, "failsoft-downlink": 0, "failsoft-uplink": 0}.items():
        variable = "ZONELAB_" + name.upper().replace("-", "_")
        parser.add_argument(f"--{name}", type=type(default), default=os.environ.get(variable, default))
    radio = Radio(parser.parse_args())
    try:
        radio.run()
    finally:
        radio.turn_off()


if __name__ == "__main__":
    main()
