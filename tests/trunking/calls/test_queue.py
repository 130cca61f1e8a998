from hypothesis import given, settings
from hypothesis import strategies as st

from trunking.calls.queue import BusyQueue
from trunking.calls.state import SiteState, Waiter
from trunking.node.core import Boot, Node


@settings(max_examples=50, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(1, 10), st.integers(0, 2), st.booleans()), max_size=80))
def test_channels_freed_together_go_to_the_best_waiters_at_any_site_and_never_to_one_who_left(arrivals):
    node, served, staying = Node("test", Boot()), [], []
    queue = BusyQueue(node, served.append)
    sites = [SiteState(None, name, {}) for name in "ABC"]
    for priority, where, leaves in arrivals:
        waiter = Waiter(rank=queue.rank(priority))
        queue.park(waiter, sites[where])
        if leaves:
            queue.remove(waiter)
        elif where:
            staying.append(waiter)
    for site in sites[1:]:
        site.free.append(1)
        queue.channel_freed(site)
    node.flush()
    assert served == sorted(staying, key=lambda waiter: waiter.rank[0])


def test_a_site_whose_callers_keep_keying_again_does_not_grow():
    queue, site, waiter = BusyQueue(Node("test", Boot()), print), SiteState(None, "A", {}), Waiter()
    for _ in range(1000):
        queue.park(waiter, site)
    assert site.waiting_count == 1
    assert len(site.waiting) < 20
