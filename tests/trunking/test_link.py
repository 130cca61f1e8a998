from random import Random

import pytest

from protocol.site_link import Release
from trunking.link import LINK_TIMEOUT, WINDOW, Session, unseal
from trunking.node.core import Boot, Node
from zonelab.systems.network import Network


class End(Node):
    """One end of a session, over a path that loses, repeats and reorders."""

    def __init__(self, name, peer, loss, seed):
        super().__init__(name, Boot(link_key=b"key"))
        self.peer, self.loss, self.luck = peer, loss, Random(f"{seed}{name}")
        self.session = Session(self, b"ZC\x01\x03\x01\x01", (1, 2), self.transmit)
        self.received = []

    def transmit(self, datagram):
        for _ in range(2):
            if self.luck.random() >= self.loss:
                self.after(self.luck.random() * 0.3, self.send, self.peer, datagram)

    def on_datagram(self, datagram, peer):
        self.received += [record.call for record in self.session.accept(*unseal(datagram, b"key"))]


def pair(loss, seed=0):
    network, ends = Network(lambda events: None), (End("a", "b", loss, seed), End("b", "a", loss, seed))
    for end in ends:
        network.add(end)
    return network, ends


@pytest.mark.parametrize("seed", range(5))
def test_records_arrive_once_and_in_order_through_loss_repeats_and_reordering(seed):
    network, ends = pair(0.5, seed)
    for number in range(3 * WINDOW):
        for end in ends:
            end.now = network.now
            end.session.send(Release(number))
            network.collect(end)
        network.run_until(network.now + (0.05 if number % 7 == 0 else 0))
    network.run_until(120)
    assert [end.received for end in ends] == [list(range(3 * WINDOW))] * 2
    assert not list(ends[0].timers), "an idle session has no timer"


def test_an_urgent_record_goes_ahead_of_the_backlog():
    network, (sender, receiver) = pair(0)
    for number in range(2 * WINDOW):
        sender.session.send(Release(number))
    network.collect(sender)
    assert sender.session.backlog == WINDOW
    sender.session.send_first(Release(9999))
    network.run_until(10)
    assert receiver.received.index(9999) == WINDOW


def test_a_session_whose_peer_takes_nothing_is_stuck():
    network, (sender, _) = pair(1)
    sender.session.send(Release(1))
    network.collect(sender)
    network.run_until(LINK_TIMEOUT)
    assert not sender.session.stuck
    network.run_until(2 * LINK_TIMEOUT + 1.5)
    assert sender.session.stuck
