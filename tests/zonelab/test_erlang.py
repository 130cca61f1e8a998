from math import exp, factorial, inf

import pytest

from zonelab.erlang import channels_needed, erlang_c, mean_wait, waits_longer


@pytest.mark.parametrize(("channels", "load"), [(1, 0.3), (2, 1), (5, 3), (28, 21.5), (64, 60)])
def test_it_agrees_with_the_closed_form(channels, load):
    waiting = load**channels / factorial(channels) * channels / (channels - load)
    served = sum(load**count / factorial(count) for count in range(channels))
    assert erlang_c(channels, load) == pytest.approx(waiting / (served + waiting))


def test_one_channel_is_the_single_server_queue():
    assert mean_wait(1, 0.75, 4) == pytest.approx(12)
    assert waits_longer(1, 0.75, 4, 16) == pytest.approx(0.75 * exp(-1))


def test_no_load_and_too_much():
    assert (erlang_c(0, 0), mean_wait(3, 0, 5), waits_longer(3, 0, 0, 1), channels_needed(0, 0.01)) == (
        0,
    ) * 4
    assert (erlang_c(3, 3), mean_wait(3, 4, 5), waits_longer(3, 4, 5, 100)) == (1, inf, 1)


@pytest.mark.parametrize("load", [0.01, 1, 3, 17.2, 900])
def test_the_channels_needed_are_the_fewest_that_meet_the_grade(load):
    channels = channels_needed(load, 0.02)
    assert erlang_c(channels, load) <= 0.02 < erlang_c(channels - 1, load) or channels == 1
