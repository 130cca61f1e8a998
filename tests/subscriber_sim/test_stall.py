from subscriber_sim.radio import State
from tests.rig import Rig


def test_a_process_that_stalls_does_not_take_its_sites_for_dead():
    fleet = Rig().fleet
    for timer in fleet.timers:
        if timer.callback != fleet._check_cells:
            timer.cancel()
    fleet.wake(fleet.now + 10)
    assert fleet.census[State.IN_SERVICE] == 4
    for _ in range(20):  # it listens again, and now they really are silent
        fleet.wake(fleet.deadline())
    assert fleet.census[State.IN_SERVICE] == 0
