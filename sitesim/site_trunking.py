"""Site trunking: the controller's own call processing, run for one site and fed the same link messages."""

from collections import deque
from collections.abc import Callable

from protocol.datagram import Record
from protocol.site_link import Upload
from trunking.calls.directory import Directory
from trunking.calls.processor import CallProcessor
from trunking.fleetmap.plan import Plan, Site
from trunking.node.core import Node


class SiteTrunking:
    def __init__(
        self, node: Node, plan: Plan, site: Site, roster: list[Upload], obey: Callable[[Record], None]
    ) -> None:
        self.node = node
        directory = Directory(plan, checks=plan.settings.site_trunking.access_checks)
        self.processor = CallProcessor(node, directory, [site], alone=True)
        self._state = self.processor.sites[site]
        self._state.send = obey
        self._inbox: deque[Record] = deque()
        for upload in roster:
            self.processor.mobility.restore(self._state, upload, trusted=True)

    def send(self, record: Record) -> None:
        # Held until the site has finished what it is doing, as it would be by a link.
        if not self._inbox:
            self.node.unflushed.append(self)
        self._inbox.append(record)

    def flush(self) -> None:
        while self._inbox:
            self.processor.handle(self._state, self._inbox.popleft())

    def close(self, reason: str) -> None:
        self._inbox.clear()
        self.processor.close(reason)
