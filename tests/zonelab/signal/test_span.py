from hypothesis import given
from hypothesis import strategies as st

from zonelab.signal import span
from zonelab.signal.tuner import in_span

sites = st.lists(st.integers(0, 600).map(lambda step: 851_006_250 + 12_500 * step), min_size=1, max_size=28)


@given(sites, st.sampled_from([None, 24_000, 250_000, 960_000, 10_000_000]))
def test_spans_hold_every_channel_once_and_avoid_the_traps(channels, rate):
    spans = span.plan(channels, channels[0], rate)
    assert channels[0] in spans[0].channels
    assert sorted(channel for one in spans for channel in one.channels) == sorted(set(channels))
    for one in spans:
        offsets = {channel - one.centre for channel in one.channels}
        assert not offsets & {-offset for offset in offsets}
        assert all(in_span(channel, one.centre, one.rate) for channel in one.channels)
        if rate is None:
            assert one.rate % 24_000 == one.rate % 50_000 == 0
            assert max(map(abs, offsets)) <= one.rate / 2 - 64_000


def test_the_lowest_rate_that_holds_the_site_is_chosen():
    rates = [
        [one.rate for one in span.plan([851_000_000 + gap], 851_000_000)]
        for gap in (10**6, 2 * 10**6, 3 * 10**6)
    ]
    assert rates == [[1_200_000], [2_400_000], [1_200_000, 1_200_000]]


def test_the_centre_keeps_clear_of_a_channel_in_the_middle():
    (one,) = span.plan([851_012_500, 851_412_500, 851_812_500], 851_012_500)
    assert abs(one.centre - 851_412_500) >= 20_000
