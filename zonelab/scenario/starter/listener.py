"""A stand-in for your own program. It prints the start and end of each transmission at one site.

Usage: python listener.py HOST:PORT [RFSS SITE]
"""

import socket
import struct
import sys
import time
from collections.abc import Iterator

LISTEN, CHALLENGE, BEACON, VOICE = 0x01, 0x02, 0x04, 0x20
END = 3
RENEW = 2.0  # seconds between requests to be sent the site's downlink
SILENCE = 4.0  # a transmission that has not been heard of for this long is over


def records(datagram: bytes) -> Iterator[tuple[int, bytes]]:
    rest = datagram[6:]
    while len(rest) >= 2:
        yield rest[0], rest[2 : 2 + rest[1]]
        rest = rest[2 + rest[1] :]


def main(address: str, rfss: str = "1", site: str = "1") -> None:
    host, _, port = address.rpartition(":")
    envelope = b"ZC" + bytes([1, 1, int(rfss), int(site)])
    sock = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    sock.settimeout(0.1)
    cookie, renew_at, locked = bytes(8), 0.0, False
    talking: dict[int, tuple[int, float]] = {}  # by frequency: the talkgroup, and when it is given up
    while True:
        if time.monotonic() >= renew_at:
            sock.sendto(envelope + bytes([LISTEN, 9]) + cookie + b"\0", (host, int(port)))
            renew_at = time.monotonic() + RENEW
        try:
            datagram = sock.recv(2048)
        except TimeoutError:
            datagram = b""
        now = time.monotonic()
        for kind, body in records(datagram):
            if kind == CHALLENGE:
                cookie, renew_at = body, 0.0
            elif kind == BEACON and not locked:
                locked = True
                print("listening", flush=True)
            elif kind == VOICE and body[5] == 0:  # the link control word of a group call
                frequency, phase, talkgroup = struct.unpack(">IB4xH", body[:11])
                if frequency not in talking and phase != END:
                    print(f"start talkgroup={talkgroup} talker={int.from_bytes(body[11:14])}", flush=True)
                if phase != END:
                    talking[frequency] = talkgroup, now + SILENCE
                elif talking.pop(frequency, None):
                    print(f"end talkgroup={talkgroup}", flush=True)
        for frequency in [frequency for frequency, (_, until) in talking.items() if until < now]:
            print(f"end talkgroup={talking.pop(frequency)[0]}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
