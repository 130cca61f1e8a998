"""The quick form of `zonelab validate theory`, and a check of every single wait."""

from heapq import heappop, heappush, heapreplace
from math import e

import pytest

from trunking.calls.requests import Requests
from trunking.events.calls import TalkEnded
from trunking.events.radios import PttPressed, PttResult
from zonelab.erlang import mean_wait
from zonelab.validation import theory
from zonelab.validation.estimate import Comparison

CALLS = 1500


def textbook_waits(channels, calls):
    """Best priority first, then first come, with no pre-emption."""
    free_at, waits, queue, arrived = [0.0] * channels, [0.0] * len(calls), [], 0
    while queue or arrived < len(calls):
        start = free_at[0] if queue else max(free_at[0], calls[arrived]["arrival"])
        while arrived < len(calls) and calls[arrived]["arrival"] <= start:
            heappush(queue, (calls[arrived]["priority"], arrived))
            arrived += 1
        served = heappop(queue)[1]
        start = max(start, calls[served]["arrival"])
        heapreplace(free_at, start + calls[served].get("length", 0))
        waits[served] = start - calls[served]["arrival"]
    return waits


def assert_textbook(system, events, channels, count):
    """A short run has a wide interval. This is exact: the same calls, through a textbook queue."""
    latest, calls = {}, []
    for event in events:
        if type(event) is PttPressed:
            priority = system.plan.talkgroups[event.talkgroup].priority
            calls.append(latest.setdefault(event.radio, {"arrival": event.t, "priority": priority}))
        elif type(event) is PttResult:
            latest[event.radio]["wait"] = event.wait or 0
        elif type(event) is TalkEnded:
            latest.pop(event.radio)["length"] = event.duration
    expected = textbook_waits(channels, calls)[:count]
    assert [call["wait"] for call in calls[:count]] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(("channels", "erlangs"), theory.ERLANG_CASES)
def test_the_share_queued_and_the_mean_wait_agree_with_erlang_c(channels, erlangs):
    system, events = theory.one_site(channels, seed=channels), []
    system.listeners.append(events.extend)
    for row in theory.against_erlang_c(channels, erlangs, theory.offer(system, erlangs, CALLS)):
        assert row.agrees, row
    assert_textbook(system, events, channels, CALLS)


def waits_by_priority(calls):
    system = theory.one_site(theory.PRIORITY_CASE[0], 1, theory.PRIORITIES)
    return list(theory.against_cobham(system, theory.offer(system, theory.PRIORITY_CASE[1], calls)))


def test_waits_per_priority_agree_with_the_non_pre_emptive_priority_formula():
    best, middle, worst = rows = waits_by_priority(10 * CALLS)
    assert all(row.agrees for row in rows), rows
    assert best.measured < middle.measured < worst.measured


def test_each_wait_by_priority_is_that_of_a_textbook_queue():
    channels, erlangs = theory.PRIORITY_CASE
    system, events = theory.one_site(channels, 1, theory.PRIORITIES), []
    system.listeners.append(events.extend)
    theory.offer(system, erlangs, 2 * CALLS)
    assert_textbook(system, events, channels, 2 * CALLS)


def test_a_queue_that_turned_priorities_round_would_not(monkeypatch):
    monkeypatch.setattr(Requests, "priority", lambda self, unit, group, options: 10 - group.entry.priority)
    assert not all(row.agrees for row in waits_by_priority(600))


def test_inbound_throughput_peaks_near_1_over_e_at_one_request_a_slot():
    rows = list(theory.against_aloha(slots=1000, seed=0))
    assert all(row.agrees for row in rows), rows
    peak = max(rows, key=lambda row: row.measured)
    assert (peak.case, peak.measured) == ("1 requests a slot", pytest.approx(1 / e, abs=0.03))


def test_the_priority_formula_gives_the_textbook_values():
    # One channel at half load: 0.5 / 0.75, and 0.5 / (0.75 * 0.5).
    assert theory.priority_waits(1, [0.25, 0.25], 1) == pytest.approx([2 / 3, 4 / 3])
    assert sum(theory.priority_waits(5, [1, 1, 1, 1], 4)) / 4 == pytest.approx(mean_wait(5, 4, 4))


def test_the_interval_comes_from_batch_means():
    row = Comparison.of("case", "quantity", theory=0.05, samples=[0, 0, 1, 1] * 10)
    assert (row.measured, row.margin) == (0.5, pytest.approx(2.093 * 0.5 / 19**0.5))
    assert not row.agrees
