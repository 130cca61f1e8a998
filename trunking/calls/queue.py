"""The busy queue.

Each waiter is parked at one site that has no channel for it, so a freed channel wakes only those that wanted
it, and the cost does not grow with the depth of the queue.
"""

from collections.abc import Callable
from heapq import heapify, heappop, heappush

from trunking.calls.state import Rank, SiteState, Waiter
from trunking.node.core import Node

Heap = list[tuple[Rank, int, Waiter]]


class BusyQueue:
    def __init__(self, node: Node, attempt: Callable[[Waiter], None]) -> None:
        """`attempt` serves a waiter, or parks it again."""
        self._node = node
        self._attempt = attempt
        self._tickets = 0
        self._freed: dict[SiteState, None] = {}
        self._woken: Heap = []
        self.stirred = False

    def rank(self, priority: int, recent: bool = False) -> Rank:
        self._tickets += 1
        return priority, 0 if recent else 1, self._tickets

    def park(self, waiter: Waiter, site: SiteState) -> None:
        self._push(waiter, site.waiting)
        waiter.parked_at = site
        site.waiting_count += 1
        if len(site.waiting) > 2 * site.waiting_count + 16:
            site.waiting[:] = [entry for entry in site.waiting if entry[1] == entry[2].ticket]
            heapify(site.waiting)

    def remove(self, waiter: Waiter) -> None:
        waiter.ticket = 0
        if waiter.parked_at:
            waiter.parked_at.waiting_count -= 1
            waiter.parked_at = None

    def wake(self, waiter: Waiter) -> None:
        """What it needs has changed, so it gets another attempt in its turn."""
        self._push(waiter, self._woken)
        self._stir()

    def wake_all_at(self, site: SiteState) -> None:
        while _best(site.waiting):
            self.wake(heappop(site.waiting)[2])

    def channel_freed(self, site: SiteState) -> None:
        if site.waiting_count:
            self._freed[site] = None
            self._stir()

    def flush(self) -> None:
        """Serve whoever can now be served, best first."""
        while True:
            self._freed = {site: None for site in self._freed if site.free and _best(site.waiting)}
            heaps = [site.waiting for site in self._freed] + ([self._woken] if _best(self._woken) else [])
            if not heaps:
                break
            waiter = heappop(min(heaps, key=lambda heap: heap[0][:2]))[2]
            self.remove(waiter)
            self._attempt(waiter)
        self.stirred = False

    def _push(self, waiter: Waiter, heap: Heap) -> None:
        self.remove(waiter)
        waiter.ticket = self._tickets = self._tickets + 1
        heappush(heap, (waiter.rank, waiter.ticket, waiter))

    def _stir(self) -> None:
        # Serving waits until the change in hand is complete, so that all of a call's channels free together.
        if not self.stirred:
            self.stirred = True
            self._node.unflushed.append(self)


def _best(heap: Heap) -> bool:
    """Bring a live entry to the top, and say whether there is one."""
    while heap and heap[0][1] != heap[0][2].ticket:
        heappop(heap)
    return bool(heap)
