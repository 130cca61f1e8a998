"""Which requests a site sends on to a controller that has fallen behind. A radio repeats one that is shed.

Every site's records wait in the controller's one socket, emergencies among them. So the sites must keep
that queue short, and each can tell its length by how long its own requests go unacknowledged.
"""

from collections import deque
from collections.abc import Callable

from protocol import isp
from protocol.block import Tsbk
from protocol.site_link import Request
from protocol.values import EMERGENCY
from trunking.link import Session

SLOW = 1.0  # seconds without an acknowledgement
FEWEST, MOST = 2, 448  # the bounds of the allowance
MOST_WITH_EMERGENCIES = 1024
_SOURCE = slice(7, 10)  # where every inbound block names its radio


class Admission:
    """The allowance of unacknowledged requests is cut while the link is slow, and grows while it is not."""

    def __init__(self, session: Session, round_trip: Callable[[], float] = lambda: 0.0) -> None:
        """`round_trip` is what the link is known to take, which is no sign of a queue."""
        self.session = session
        self._round_trip = round_trip
        self._allowance = MOST
        self._on_the_way: deque[tuple[int, float, bytes]] = deque()  # each one's count, time and radio
        self._latest: dict[bytes, tuple[bytes, int]] = {}  # of those, each radio's last block and its count

    def offer(self, block: bytes, message: Tsbk, now: float) -> bool:
        """False if it was shed."""
        session, on_the_way, radio = self.session, self._on_the_way, block[_SOURCE]
        self._review(now)
        # After any other request of the radio's, the same block is a change of mind, and must follow it.
        if radio in self._latest and self._latest[radio][0] == block and len(on_the_way) >= FEWEST:
            return True  # to carry repeats would keep a slow link slow
        if len(on_the_way) < self._allowance:
            session.send(Request(block))
        elif _is_emergency(message) and len(on_the_way) < MOST_WITH_EMERGENCIES:
            session.send_first(Request(block))
        else:
            return False
        count = session.offered
        on_the_way.append((count, now, radio))
        self._latest[radio] = block, count
        return True

    def _review(self, now: float) -> None:
        on_the_way = self._on_the_way
        while on_the_way:
            count, sent, radio = on_the_way[0]
            if count > self.session.acknowledged:
                if now - sent > SLOW and now - sent > SLOW + self._round_trip():
                    self._allowance = max(FEWEST, min(self._allowance, len(on_the_way) // 2))
                return
            on_the_way.popleft()
            if self._latest[radio][1] == count:
                del self._latest[radio]
            if self._allowance < MOST:
                self._allowance += 1


def _is_emergency(message: Tsbk) -> bool:
    if isinstance(message, isp.GroupVoiceRequest):
        return bool(message.service_options & EMERGENCY)
    return isinstance(message, isp.EmergencyAlarmRequest)
