"""No datagram raises an exception in a core, and a stranger's change nothing."""

from itertools import islice
from random import Random

import pytest

from benchmarks._garbage import garbage, sample_datagrams
from protocol import air, isp, site_link
from protocol.datagram import Plane, envelope, read_records
from protocol.layout import MalformedError
from sitesim.listeners import MAX_LISTENERS, MAX_RECORDS_A_SECOND
from tests.rig import Rig, make_plan
from trunking.link import seal, unseal
from trunking.node.core import CONTROLLER, Boot
from zonelab.systems.virtual import Simulation

UPLINK = envelope(Plane.UPLINK, 1, 1)
TO_CONTROLLER = envelope(Plane.TO_CONTROLLER, 1, 1)


@pytest.fixture(scope="module")
def samples():
    return sample_datagrams(make_plan())


def deliver(rig, node, datagram, peer):
    """Returns what the node sends back to that peer."""
    node.receive(datagram, peer, rig.now)
    node.flush()
    answers = [data for to, data in node.outbox if to == peer]
    rig.network.collect(node)
    return answers


def take_lease(rig, peer):
    site = rig.sites["A"]
    [challenge] = read_records(deliver(rig, site, UPLINK + air.Listen(0).encode(), peer)[0])
    return deliver(rig, site, UPLINK + air.Listen(challenge.cookie).encode(), peer)


@pytest.mark.parametrize("seed", range(2))
def test_garbage_from_trusted_peers_raises_nothing_and_service_returns(samples, seed):
    rig, rng = Rig(seed=seed), Random(seed)
    site = rig.sites["A"]
    for count, datagram in enumerate(islice(garbage(samples, rng), 12_000)):
        deliver(rig, site, datagram, "radios")
        deliver(rig, rig.fleet, datagram, rng.choice(("site:A", "site:B")))
        try:  # past the link's numbering, to the code behind it
            for record in unseal(datagram, b"")[1]:
                if record and site.link.session and datagram[3] == Plane.TO_CONTROLLER:
                    site.link.session.send(record)
                elif record and rig.controller.zone:
                    next(iter(rig.controller.zone.processor.sites.values())).send(record)
        except MalformedError:
            pass
        deliver(rig, site, datagram, CONTROLLER)
        deliver(rig, rig.controller, datagram, "site:A")
        if count % 50 == 0:
            rig.run(0.2)
    assert (
        site.counters["malformed"]
        and rig.fleet.counters["malformed"]
        and rig.controller.counters["malformed"]
    )

    for do in ("fail_site", "restore_site"):
        for name in "AB":
            rig.do(do, site=name)
        rig.run(30)
    since = rig.now
    rig.do("ptt", radio="LAW-A", duration=1)
    rig.run(2)
    assert rig.seen("heard", since, radio="LAW-B", talker="LAW-A")


def test_a_stranger_changes_nothing_and_is_sent_no_more_than_it_sends(samples):
    rig = Rig()
    rig.do("ptt", radio="FIRE-A")
    rig.run(1)
    since, timers = rig.now, len(list(rig.controller.timers))
    for number, datagram in enumerate(islice(garbage(samples, Random(5)), 10_000)):
        for node in (rig.controller, rig.sites["A"]):
            answers = deliver(rig, node, datagram, ("127.0.0.2", number))
            assert sum(map(len, answers)) <= len(datagram)
    assert len(list(rig.controller.timers)) == timers
    assert list(rig.sites["A"].listeners.leases) == ["radios"]
    rig.run(5)
    assert [event for event in rig.events if event.t > since] == []


@pytest.mark.parametrize(("key", "linked"), [(b"the right key", True), (b"another key", False), (b"", False)])
def test_only_the_link_key_lets_a_peer_be_a_site(key, linked):
    rig = Simulation(make_plan(), Boot(link_key=b"the right key"))
    rig.do("fail_site", site="A")
    rig.run(10)
    hello = seal(TO_CONTROLLER, site_link.LinkHeader(site_link.Purpose.HELLO, 7, 0), key)
    for answer in deliver(rig, rig.controller, hello, "stranger"):
        header = site_link.LinkHeader(site_link.Purpose.DATA, 7, unseal(answer, key)[0].controller_nonce)
        deliver(
            rig,
            rig.controller,
            seal(TO_CONTROLLER, header, key, site_link.Channels(1, b"").encode()),
            "stranger",
        )
    assert ("A" in rig.state()["controller"]["linked"]) is linked


def test_a_site_streams_only_to_an_address_that_echoes_its_cookie_and_only_for_the_lease():
    rig = Rig()
    site = rig.sites["A"]
    [challenge] = deliver(rig, site, UPLINK + air.Listen(0, stream=True).encode(), "one")
    cookie = read_records(challenge)[0].cookie
    deliver(rig, site, UPLINK + air.Listen(cookie, stream=True).encode(), "other")
    assert list(site.listeners.leases) == ["radios"]
    deliver(rig, site, UPLINK + air.Listen(cookie, stream=True).encode(), "one")
    rig.run(air.LEASE - 1)
    assert "one" in site.listeners.leases
    rig.run(1 + air.BEACON_PERIOD)
    assert list(site.listeners.leases) == ["radios"]


def test_listeners_and_their_rate_are_limited():
    rig = Rig()
    site = rig.sites["A"]
    answered = [bool(take_lease(rig, ("127.0.0.2", port))) for port in range(MAX_LISTENERS + 5)]
    assert answered.count(True) == MAX_LISTENERS - 1  # the radios have one
    assert site.counters["refused"] == 6

    wrong_channel = air.Inbound(1, isp.CallAlertRequest(1, 2).encode()).encode()
    for _ in range(MAX_RECORDS_A_SECOND // 50 + 1):
        deliver(rig, site, UPLINK + 50 * wrong_channel, ("127.0.0.2", 0))
    assert site.counters["refused"] == 6 + 50
