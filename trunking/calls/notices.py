"""What the system tells a radio unasked. The radio would not know to ask again, so it is repeated."""

from dataclasses import dataclass

from protocol import isp, osp
from protocol.block import Tsbk
from protocol.values import REGISTRAR, SYSTEM
from trunking.calls.state import SiteState
from trunking.node.core import Node
from trunking.node.timers import NO_TIMER, Timer

NOTICE_PERIOD = 1.0
NOTICE_SENDS = 8
# Two messages from a radio that arrive this close together may have changed places on the way.
REORDERING = 1.0

Answers = tuple[type[Tsbk], ...]
REGISTERS: Answers = (isp.RegistrationRequest, isp.LocationRegistrationRequest)
AFFILIATES: Answers = (*REGISTERS, isp.AffiliationRequest, isp.AffiliationQueryResponse)
CALLS: Answers = (isp.GroupVoiceRequest, isp.UnitVoiceRequest, isp.DataChannelRequest)


@dataclass(eq=False, slots=True)
class _Notice:
    message: Tsbk
    until: Answers
    timer: Timer
    sent: int = 0


class Notices:
    def __init__(self, node: Node) -> None:
        self.node = node
        self.pending: dict[tuple[SiteState, int], dict[type[Tsbk], _Notice]] = {}

    def insist(self, site: SiteState, radio: int, message: Tsbk, until: Answers, delay: float = 0.0) -> None:
        """Send it until the radio sends one of `until` there. It replaces an earlier one of its type.

        What the radio sends during the `delay` does not count.
        """
        self.withdraw(site, radio, type(message))
        notice = _Notice(message, until, NO_TIMER)
        self.pending.setdefault((site, radio), {})[type(message)] = notice
        if delay:
            notice.timer = self.node.after(delay, self._send, site, radio, notice)
        else:
            self._send(site, radio, notice)

    def summon(self, site: SiteState, radio: int, delay: float = 0.0) -> None:
        """Have a radio register, if it is at this site."""
        self.insist(site, radio, osp.RegistrationCommand(radio, REGISTRAR), REGISTERS, delay)

    def query(self, site: SiteState, radio: int) -> None:
        """Ask a radio for its talkgroup, once whatever it has already sent has arrived."""
        self.insist(site, radio, osp.AffiliationQuery(radio, SYSTEM), AFFILIATES, REORDERING)

    def heard(self, site: SiteState, message: Tsbk) -> None:
        radio = getattr(message, "source_address", 0) or getattr(message, "source_id", 0)
        for kind, notice in list(self.pending.get((site, radio), {}).items()):
            if notice.sent and isinstance(message, notice.until):
                self.withdraw(site, radio, kind)

    def close(self) -> None:
        for notices in self.pending.values():
            for notice in notices.values():
                notice.timer.cancel()
        self.pending.clear()

    def _send(self, site: SiteState, radio: int, notice: _Notice) -> None:
        site.broadcast(notice.message)
        notice.sent += 1
        if notice.sent < NOTICE_SENDS:
            notice.timer = self.node.after(NOTICE_PERIOD, self._send, site, radio, notice)
        else:
            self.withdraw(site, radio, type(notice.message))

    def withdraw(self, site: SiteState, radio: int, kind: type[Tsbk]) -> None:
        notices = self.pending.get((site, radio), {})
        if kind in notices:
            notices.pop(kind).timer.cancel()
            if not notices:
                del self.pending[site, radio]
