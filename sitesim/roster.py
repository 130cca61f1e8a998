"""The site's own list of its radios, from which it trunks alone and which it uploads afterwards."""

from protocol.site_link import Forget, Member, Upload
from trunking.node.core import Node

_OLDEST_MS = 0xFFFFFFFF


class Roster:
    def __init__(self, node: Node) -> None:
        self.node = node
        self.members: dict[int, tuple[Member, float]] = {}

    def add(self, member: Member) -> None:
        self.members[member.radio] = (member, self.node.now)

    def remove(self, message: Forget) -> None:
        self.members.pop(message.radio, None)

    def heard(self, radio: int, when: float) -> None:
        if radio in self.members:
            self.members[radio] = self.members[radio][0], when

    def uploads(self) -> list[Upload]:
        return [
            Upload(
                m.radio,
                m.talkgroup,
                m.refused,
                m.emergency,
                min(_OLDEST_MS, int((self.node.now - heard) * 1000)),
            )
            for m, heard in self.members.values()
        ]
