"""Which requests a site sends on to a controller that has fallen behind. A radio repeats one that is shed.

Every site's records wait in the controller's one socket, emergencies among them. So the sites must keep
that queue short, and each can tell its length by how long its own requests go unacknowledged.
"""

from collections import OrderedDict

from protocol import isp
from protocol.block import Tsbk
from protocol.site_link import Request
from protocol.values import EMERGENCY
from trunking.link import Session

SLOW = 1.0  # seconds without an acknowledgement
FEWEST, MOST = 2, 448  # the bounds of the allowance
MOST_WITH_EMERGENCIES = 1024


class Admission:
    """The allowance of unacknowledged requests is cut while the link is slow, and grows while it is not."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self._allowance = MOST
        self._on_the_way: OrderedDict[bytes, tuple[int, float]] = OrderedDict()  # each one's count and time

    def offer(self, block: bytes, message: Tsbk, now: float) -> bool:
        """False if it was shed."""
        session, on_the_way = self.session, self._on_the_way
        self._review(now)
        if len(on_the_way) >= FEWEST and block in on_the_way:
            return True  # to carry repeats would keep a slow link slow
        if len(on_the_way) < self._allowance:
            session.send(Request(block))
        elif _is_emergency(message) and len(on_the_way) < MOST_WITH_EMERGENCIES:
            session.send_first(Request(block))
        else:
            return False
        on_the_way.setdefault(block, (session.offered, now))
        return True

    def _review(self, now: float) -> None:
        on_the_way = self._on_the_way
        while on_the_way:
            count, sent = next(iter(on_the_way.values()))
            if count > self.session.acknowledged:
                if now - sent > SLOW:
                    self._allowance = max(FEWEST, min(self._allowance, len(on_the_way) // 2))
                return
            on_the_way.popitem(last=False)
            if self._allowance < MOST:
                self._allowance += 1


def _is_emergency(message: Tsbk) -> bool:
    if isinstance(message, isp.GroupVoiceRequest):
        return bool(message.service_options & EMERGENCY)
    return isinstance(message, isp.EmergencyAlarmRequest)
