"""Erlang C: Poisson calls that wait, for as long as it takes, for one of a site's channels.

`load` is the offered traffic in erlangs: calls a second times the mean seconds that each holds a channel.
"""

from math import exp, floor, inf


def erlang_b(channels: int, load: float) -> float:
    """The share of calls that would be lost if none could wait."""
    blocked = 1.0
    for count in range(1, channels + 1):
        blocked = load * blocked / (count + load * blocked)
    return blocked


def erlang_c(channels: int, load: float) -> float:
    """The share of calls that queue."""
    if load >= channels:
        return 1.0 if load else 0.0
    blocked = erlang_b(channels, load)
    return channels * blocked / (channels - load * (1 - blocked))


def mean_wait(channels: int, load: float, holding_time: float) -> float:
    """Seconds in the queue, over all calls. Divide by `erlang_c` for the mean of those that queue."""
    if load >= channels:
        return inf if load else 0.0
    return erlang_c(channels, load) * holding_time / (channels - load)


def waits_longer(channels: int, load: float, holding_time: float, wait: float) -> float:
    """The share of calls that queue for more than `wait` seconds, first come, first served."""
    if not 0 < load < channels:
        return erlang_c(channels, load)
    return erlang_c(channels, load) * exp(-(channels - load) * wait / holding_time)


def channels_needed(load: float, grade: float, holding_time: float = 1.0, wait: float = 0.0) -> int:
    """The fewest channels with which at most the share `grade` of calls queue for more than `wait`."""
    if not grade > 0:
        raise ValueError("no number of channels keeps every call from queuing")
    if not load:
        return 0
    channels = floor(load) + 1
    while waits_longer(channels, load, holding_time, wait) > grade:
        channels += 1
    return channels
