"""Dropping, delaying, repeating and corrupting chosen messages on their way into or out of a site."""

from collections import Counter
from collections.abc import Callable
from itertools import groupby
from operator import attrgetter
from random import Random
from re import Pattern

from protocol.block import BLOCK_SIZE
from protocol.contents import Part, contents
from protocol.datagram import ENVELOPE_SIZE, RecordHeader
from protocol.layout import MalformedError
from protocol.tsbk import with_last
from trunking.actions import messages as actions
from trunking.errors import BadInput
from trunking.events.messages import MessageFault
from trunking.node.core import Address, Node

MOST_RULES = 256

Copy = tuple[float, bytes]  # a delay, and the datagram to deliver after it


class Rule:
    def __init__(self, action: actions.MessageFault) -> None:
        self.action = action
        self.last = float("inf") if action.count == "all" else action.skip + action.count
        self.seen = 0
        # A site sends each listener its own copy of a message, at one moment. Together they count as one.
        self.moment = -1.0
        self._before = 0
        self._seen_by: Counter[Address] = Counter()

    def matches(self, part: Part, inbound: bool) -> bool:
        action = self.action
        return (
            part.name in action.message
            and action.direction != ("outbound" if inbound else "inbound")
            and all(part.fields.get(key) == value for key, value in action.fields.items())
            and _names(part, actions.RADIO_FIELDS, action.radio)
            and _names(part, actions.TALKGROUP_FIELDS, action.talkgroup)
        )

    def number(self, listener: Address, now: float) -> int:
        """Count a match, and say which it is, from 1."""
        if now != self.moment:
            self.moment, self._before = now, self.seen
            self._seen_by.clear()
        self._seen_by[listener] += 1
        return self._before + self._seen_by[listener]


def _names(part: Part, keys: Pattern[str], wanted: int | str | None) -> bool:
    return wanted is None or any(
        value == wanted and keys.fullmatch(key) for key, value in part.fields.items()
    )


class MessageFaults:
    def __init__(self, node: Node, site: str, on_change: Callable[[], None]) -> None:
        self.node = node
        self.rules: list[Rule] = []
        self._site, self._on_change = site, on_change

    def add(self, action: actions.MessageFault) -> None:
        self._retire()
        if len(self.rules) >= MOST_RULES:
            raise BadInput(f"{self._site} already has {MOST_RULES} message faults; clear_faults ends them")
        self.rules.append(Rule(action))
        self._on_change()

    def clear(self, action: actions.ClearFaults) -> None:
        self.rules.clear()
        self._on_change()

    def _retire(self) -> None:
        self.rules[:] = [rule for rule in self.rules if rule.seen < rule.last or rule.moment == self.node.now]
        if not self.rules:
            self._on_change()

    def apply(self, datagram: bytes, peer: Address) -> list[Copy]:
        """What becomes of a datagram."""
        self._retire()
        try:
            found = contents(datagram)
        except MalformedError:
            return [(0.0, datagram)]
        listener = None if found.inbound else peer
        kept: list[Part] = []
        copies: list[Copy] = []
        for part in found.parts:
            action = self._catch(part, found.inbound, listener)
            if isinstance(action, actions.Corrupt):
                datagram = (
                    datagram[: part.start] + self._corrupt(datagram, part, action) + datagram[part.end :]
                )
            elif action and found.link:
                # The link numbers its records, so one cannot be taken out without those beside it.
                return [(delay, datagram) for delay in _delays(action)]
            elif action:
                delays = _delays(action)
                if delays[:1] != [0]:
                    copies += [(delay, _only(datagram, [part])) for delay in delays]
                    continue
                copies += [(delay, _only(datagram, [part])) for delay in delays[1:]]
            kept.append(part)
        if len(kept) == len(found.parts):
            return [(0.0, datagram), *copies]
        return [(0.0, _only(datagram, kept)), *copies] if kept else copies

    def _catch(self, part: Part, inbound: bool, listener: Address) -> actions.MessageFault | None:
        """The oldest rule that wants a message has it."""
        for rule in self.rules:
            if rule.matches(part, inbound):
                number = rule.number(listener, self.node.now)
                first_copy, rule.seen = number > rule.seen, max(number, rule.seen)
                if rule.action.skip < number <= rule.last:
                    if first_copy:
                        self.node.emit(
                            MessageFault(self.node.now, self._site, rule.action.do, part.name, inbound)
                        )
                    return rule.action
        return None

    def _corrupt(self, datagram: bytes, part: Part, action: actions.Corrupt) -> bytes:
        data = datagram[part.start : part.end]
        if action.set:
            block = actions.make_block(part.name, part.fields | action.set)
            return with_last(block, data[0] >= 0x80) if len(block) == BLOCK_SIZE else block
        # Seeded by the message and the moment, so that every listener gets the same damage.
        chance = Random(f"{self.node.boot.seed}:{self.node.now}:{data.hex()}")
        return (int.from_bytes(data) ^ 1 << chance.randrange(8 * len(data))).to_bytes(len(data))


def _delays(action: actions.MessageFault) -> list[float]:
    if isinstance(action, actions.Repeat):
        return [action.every * turn for turn in range(action.times + 1)]
    return [action.by] if isinstance(action, actions.Delay) else []


def _only(datagram: bytes, parts: list[Part]) -> bytes:
    """An air datagram cut down to some of its messages."""
    records = [datagram[:ENVELOPE_SIZE]]
    for start, group in groupby(parts, attrgetter("record")):
        run = list(group)
        # Blocks follow their record's frequency. Any other message is its record's whole body.
        lead = 4 if run[0].start > start + 2 else 0
        body = datagram[start + 2 : start + 2 + lead] + b"".join(datagram[p.start : p.end] for p in run)
        records.append(RecordHeader.LAYOUT.pack(RecordHeader(datagram[start], len(body))) + body)
    return b"".join(records)
