"""The control channel. With `air: realistic` it sends 40 blocks a second, and its inbound slots collide."""

from collections import deque
from collections.abc import Callable

from protocol.air import BLOCK_TIME, MAX_BLOCKS, SLOT_TIME, Inbound, Outbound, OutboundPacket
from protocol.block import BLOCK_SIZE
from sitesim.listeners import STREAM, Listeners
from trunking.fleetmap.channels import Channel
from trunking.node.core import Node

BLOCKS_A_FRAME = 3
FRAME_TIME = BLOCKS_A_FRAME * BLOCK_TIME
MOST_WAITING = 120  # three seconds' worth; by then the radio has asked again
MOST_SPARE = 40 * BLOCK_TIME  # idle air time that can be saved up, or owed


def next_multiple(now: float, period: float) -> float:
    return (int(now / period + 1e-6) + 1) * period


class ControlChannel:
    __slots__ = (
        "_answers",
        "_filler",
        "_framing",
        "_grants",
        "_listeners",
        "_on_block",
        "_realistic",
        "_sent_this_frame",
        "_slot",
        "_spent_until",
        "channel",
        "node",
    )

    def __init__(
        self,
        node: Node,
        listeners: Listeners,
        realistic: bool,
        on_block: Callable[[bytes], None],
        filler: Callable[[], bytes],
    ) -> None:
        self.node = node
        self.channel: Channel | None = None
        self._listeners = listeners
        self._realistic = realistic
        self._on_block, self._filler = on_block, filler
        self._grants: deque[bytes] = deque()
        self._answers: deque[bytes] = deque()
        self._slot: list[bytes] = []
        self._framing = False
        self._sent_this_frame = 0
        # A real channel fills its idle time with status. Ours sends status in bursts, out of that time.
        self._spent_until = -MOST_SPARE

    def tune(self, channel: Channel | None) -> None:
        self.channel = channel
        if channel is None:
            self._grants.clear()
            self._answers.clear()
        self.keep_streaming()

    def send(self, block: bytes, grant: bool = False) -> None:
        """One TSBK, or an explicit grant's two blocks. Grants go before other answers."""
        if self.channel is None:
            return
        if not self._realistic:
            self._transmit(block, self.channel)
            return
        waiting = self._grants if grant else self._answers
        if len(waiting) < MOST_WAITING:
            waiting.append(block)
            self._frame_soon()
        else:
            self.node.counters["outbound_overflow"] += 1

    def _transmit(self, block: bytes, channel: Channel) -> None:
        single = len(block) == BLOCK_SIZE
        self._sent_this_frame += 1 if single else BLOCKS_A_FRAME
        self._listeners.send((Outbound if single else OutboundPacket)(channel.downlink, block).encode())

    def status_records(self, blocks: list[bytes]) -> list[bytes]:
        assert self.channel is not None
        runs = (blocks[start : start + MAX_BLOCKS] for start in range(0, len(blocks), MAX_BLOCKS))
        return [Outbound(self.channel.downlink, b"".join(run)).encode() for run in runs]

    def spend(self, blocks: float) -> None:
        """Charge blocks to the channel's capacity."""
        now = self.node.now
        until = self._spent_until
        until = (until if until > now - MOST_SPARE else now - MOST_SPARE) + blocks * BLOCK_TIME
        self._spent_until = until if until < now + MOST_SPARE else now + MOST_SPARE

    def keep_streaming(self) -> None:
        if self._listeners.wanted & STREAM and self.channel:
            self._frame_soon()

    def _frame_soon(self) -> None:
        if not self._framing:
            self._framing = True
            self.node.at(next_multiple(self.node.now, FRAME_TIME), self._frame)

    def _frame(self) -> None:
        self._framing = False
        channel = self.channel
        if channel is None:
            return
        if self._realistic:
            self._send_waiting(channel)
        if self._listeners.wanted & STREAM and self._sent_this_frame < BLOCKS_A_FRAME:
            filler = b"".join(self._filler() for _ in range(BLOCKS_A_FRAME - self._sent_this_frame))
            self._listeners.send(Outbound(channel.downlink, filler).encode(), STREAM)
        self._sent_this_frame = 0
        if self._grants or self._answers or self._listeners.wanted & STREAM:
            self._frame_soon()

    def _send_waiting(self, channel: Channel) -> None:
        spare = (self.node.now - self._spent_until) / BLOCK_TIME + 1e-6
        room = spare if spare < BLOCKS_A_FRAME else BLOCKS_A_FRAME
        while waiting := self._grants or self._answers:
            cost = 1 if len(waiting[0]) == BLOCK_SIZE else BLOCKS_A_FRAME  # a packet takes a frame to itself
            if self._sent_this_frame + cost > room:
                break
            self._transmit(waiting.popleft(), channel)
        self.spend(self._sent_this_frame)

    def receive(self, message: Inbound) -> None:
        if self.channel is None or message.frequency != self.channel.downlink:
            return
        if not self._realistic:
            self._on_block(message.block)
            return
        if not self._slot:
            self.node.at(next_multiple(self.node.now, SLOT_TIME), self._end_slot)
        self._slot.append(message.block)

    def _end_slot(self) -> None:
        blocks, self._slot = self._slot, []
        if len(blocks) > 1:
            self.node.counters["inbound_collided"] += len(blocks)
        elif self.channel:
            self._on_block(blocks[0])
