from trunking.events.base import EventsLost
from trunking.events.radios import Muted
from trunking.node.feed import KEPT, Feed


async def test_a_reader_gets_every_event_from_its_number_until_the_feed_closes():
    feed = Feed()
    feed.add([Muted(0, radio) for radio in range(3)])
    batches = feed.follow(1)
    assert await anext(batches) == [Muted(0, 1), Muted(0, 2)]
    feed.add([Muted(1, 3)])
    feed.close()
    assert [batch async for batch in batches] == [[Muted(1, 3)]]


def test_a_reader_that_fell_behind_is_told_how_many_it_missed():
    feed = Feed()
    feed.add([Muted(0, radio) for radio in range(3 * KEPT)])
    lost, first, *rest = feed.since(5)
    assert lost == EventsLost(0, 2 * KEPT - 5)
    assert (first.radio, len(rest), feed.end) == (2 * KEPT, KEPT - 1, 3 * KEPT)
