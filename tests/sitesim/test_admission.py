from collections import deque

import pytest

from benchmarks.overload import Trial, live_objects, system_of
from protocol import isp
from protocol.datagram import Plane, envelope
from protocol.site_link import LinkHeader, Purpose
from sitesim.admission import FEWEST, MOST, MOST_WITH_EMERGENCIES, SLOW, Admission
from subscriber_sim.radio import State
from trunking.link import Session
from trunking.modes import Mode
from trunking.node.core import Boot, Node
from zonelab.systems.virtual import Simulation, VirtualSystem


class Site:
    def __init__(self):
        node = Node("site", Boot())
        self.session = Session(node, envelope(Plane.TO_CONTROLLER, 1, 1), (1, 2), lambda datagram: None)
        self.admission, self.radios = Admission(self.session), iter(range(1, 10_000))

    def offer(self, now, options=0, radio=None):
        message = isp.GroupVoiceRequest(options, 101, radio or next(self.radios))
        return self.admission.offer(message.encode(), message, now)

    def taken(self, now, count, options=0):
        return sum(self.offer(now, options) for _ in range(count))

    def acknowledge(self):
        while self.session.acknowledged < self.session.offered:
            self.session.flush()
            received = self.session.offered - self.session.backlog
            self.session.accept(LinkHeader(Purpose.DATA, 1, 2, 0, received), [])


def test_a_burst_is_bounded_and_emergencies_have_room_beyond_it():
    site = Site()
    assert site.taken(0, 2000) == MOST
    assert site.taken(0, 2000, options=0x80) == MOST_WITH_EMERGENCIES - MOST


def test_a_slow_link_cuts_the_allowance_and_a_quick_one_restores_it():
    site = Site()
    assert site.taken(0, 1) + site.taken(SLOW + 0.1, 50) == FEWEST
    assert site.offer(SLOW + 0.1, options=0x80)
    rounds = []
    for turn in range(10):
        site.acknowledge()
        rounds.append(site.taken(2 + turn, 500))
    assert rounds == [5, 10, 20, 40, 80, 160, 320, MOST, MOST, MOST]


def test_a_repeat_of_a_request_that_is_on_its_way_is_carried_once():
    site = Site()
    for radio in (1, 2, 1, 2, 3):
        assert site.offer(0, radio=radio)
    assert site.session.offered == 3
    site.acknowledge()
    assert site.offer(0, radio=1) and site.session.offered == 4


def test_a_radio_that_changes_its_mind_and_back_is_not_repeating_itself():
    site = Site()
    for options in (0x80, 0, 0x80, 0x80):
        assert site.offer(0, options, radio=1)
    assert site.session.offered == 3


def test_one_radio_cannot_fill_a_stalled_link():
    for turns, most in (([0], FEWEST), ([0, 4], MOST)):
        site = Site()
        for options in turns * 1000:
            site.offer(0, options, radio=1)
        assert site.session.offered == most


def test_a_long_link_is_not_taken_for_a_slow_controller():
    system = Simulation(system_of(1, 20, 20))
    system.do("impair", site="S0", path="link", delay=0.8)
    system.run(6)
    system.do("add_radios", count=40, over=4)
    system.run(9)
    assert system.fleet.census[State.IN_SERVICE] == len(system.fleet.radios)
    assert system.sites["S0"].mode is Mode.WIDE_AREA and not system.sites["S0"].counters["shed"]


def slow_down(controller, seconds_a_datagram):
    handle, waiting = controller.on_datagram, deque()

    def work():
        handle(*waiting.popleft())
        if waiting:
            controller.after(seconds_a_datagram, work)

    def arrive(datagram, peer):
        waiting.append((datagram, peer))
        if len(waiting) == 1:
            controller.after(seconds_a_datagram, work)

    controller.on_datagram = arrive


@pytest.mark.parametrize("sites", [2, 12])
async def test_a_controller_with_three_times_its_load_serves_emergencies_and_recovers(sites):
    system = VirtualSystem(system_of(sites, 64, 600 // sites))
    trial = Trial(system, talk_time=0.02)
    await trial.switch_on(1000)
    slow_down(system.simulation.controller, 0.003)  # about 60 calls a second
    figure = await trial.overload("it", 60, 16, live_objects)
    assert figure.met, figure
    assert sum(site.counters["shed"] for site in system.simulation.sites.values()) > 100
