"""The unbroken control channel: grants first, then other answers, then grant updates and site status."""

from collections import deque
from collections.abc import Callable, Iterator
from itertools import cycle

from protocol import osp, tsbk
from protocol.bandplan import AnyIdentifierUpdate
from protocol.block import BLOCK_SIZE, Tsbk
from protocol.frames.transmit import Status
from protocol.frames.units import TSDU_BLOCKS, Frame, Pdu, Tsdu
from zonelab.signal.carrier import Carrier

MOST_WAITING = 400  # ten seconds' worth. With `air: ideal` a site can say more than any channel could carry
_MICROSLOTS_A_SLOT = 6
_LONGEST_RUN = 5  # of answers, before an update or a broadcast gets a turn
_UPDATES_A_ROUND = 6  # a call's update then comes round well within the second that OP25 allows it

_STATUS = (
    AnyIdentifierUpdate
    | osp.NetworkStatus
    | osp.RfssStatus
    | osp.AdjacentStatus
    | osp.SystemServices
    | osp.SecondaryControlChannel
    | osp.ExplicitSecondaryControlChannel
    | osp.RegroupAdd
)


class ControlCarrier(Carrier):
    def __init__(self, updates: Callable[[], list[Tsbk]]) -> None:
        super().__init__()
        self.status = cycle([Status.IDLE] + [Status.UNKNOWN] * (_MICROSLOTS_A_SLOT - 1))
        self.grants: deque[bytes] = deque(maxlen=MOST_WAITING)
        self._answers: deque[bytes] = deque(maxlen=MOST_WAITING)
        self._broadcasts: deque[bytes] = deque(maxlen=MOST_WAITING)
        self._site_status = b""  # said again when the site has given us nothing else
        self._updates = updates
        self._background = self._updates_and_broadcasts()
        self._run = 0

    def send(self, block: bytes, message: Tsbk) -> None:
        """Status comes round again, so one copy of each block is enough to keep waiting."""
        if not isinstance(message, _STATUS):
            self._answers.append(block)
        elif block not in self._broadcasts:
            self._broadcasts.append(block)
        if isinstance(message, osp.RfssStatus):
            self._site_status = block
        elif isinstance(message, osp.RegroupDelete):
            self._broadcasts.clear()  # or one of them would bring the patch back

    def next_frame(self) -> Frame | None:
        if not self._site_status:
            return None
        if self.grants and len(self.grants[0]) > BLOCK_SIZE:
            return Pdu(self.grants.popleft())
        places = range(1, TSDU_BLOCKS + 1)
        return Tsdu(tuple(tsbk.with_last(self._next_block(), place == TSDU_BLOCKS) for place in places))

    def _next_block(self) -> bytes:
        if self.grants and len(self.grants[0]) == BLOCK_SIZE:
            return self.grants.popleft()
        if self._answers and self._run < _LONGEST_RUN:
            self._run += 1
            return self._answers.popleft()
        self._run = 0
        return next(self._background)

    def _updates_and_broadcasts(self) -> Iterator[bytes]:
        update = 0
        while True:
            for _ in range(2):
                yield self._broadcasts.popleft() if self._broadcasts else self._site_status
            for _ in range(1 + len(self._updates()) // _UPDATES_A_ROUND):
                # An update must not overtake its grant, which alone names the talker.
                if not self.grants and (updates := _paired(self._updates())):
                    yield updates[update % len(updates)].encode()
                    update += 1


def _paired(updates: list[Tsbk]) -> list[Tsbk]:
    """Two implicit group calls share one block."""
    halves = [update for update in updates if isinstance(update, osp.GroupGrantUpdate)]
    pairs = [
        osp.GroupGrantUpdate(a.channel_a, a.group_address_a, b.channel_a, b.group_address_a)
        for a, b in zip(halves[::2], halves[1::2] + halves[-1:], strict=False)
    ]
    return [*pairs, *(update for update in updates if not isinstance(update, osp.GroupGrantUpdate))]
