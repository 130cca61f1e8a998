"""A lab that starts after its nodes, as `zonelab serve` does in Compose when the console is restarted."""

import asyncio

from tests.dispatch_rig import bare, county
from trunking.actions import parse_action
from trunking.node.core import Boot
from zonelab.commands import _catching_up
from zonelab.commands._catching_up import keep_caught_up, missed_failures
from zonelab.systems.local import launch
from zonelab.systems.remote import RemoteSystem


async def test_it_learns_what_happened_before_it_started(monkeypatch):
    monkeypatch.setattr(_catching_up, "PERIOD", 0.1)
    async with launch(county()) as nodes:
        await nodes.act(parse_action({"do": "add_talkgroup", "talkgroup": 500, "name": "FLOOD"}))
        await nodes.act(parse_action({"do": "failsoft", "site": "B"}))
        addresses = [peer.client.url for peer in nodes.peers]
        late = RemoteSystem(county(), addresses, nodes.clock, Boot(), history=False)
        late.start()
        await late.connected()
        asking = asyncio.create_task(keep_caught_up(late))
        try:
            await late.run_until(late.now + 60, late.overseer.outages.seen)
        finally:
            asking.cancel()
            await late.close()
    assert list(late.overseer.outages.seen()) == [("site", "B")]
    assert late.overseer.talkgroup("FLOOD") == 500


def test_a_channel_is_mended_by_its_sites_restart():
    rig = bare()
    restarted, frequency = rig.state(), rig.plan.sites[0].voice[0].megahertz
    rig.after(1, "fail_channel", site="A", frequency=frequency)
    assert list(missed_failures(rig.overseer, rig.state())) == []
    (missed,) = missed_failures(rig.overseer, restarted)
    assert (missed.site, missed.frequency, missed.working) == ("A", frequency, True)


def test_a_site_out_of_reach_is_down_only_if_the_log_says_so():
    rig = bare()
    rig.after(1, "fail_site", site="B")
    rig.overseer.modes = bare().overseer.modes  # as when the lab starts again
    state = rig.state()
    state["sites"] = [{**site, "mode": "off", "channels": []} for site in state["sites"]]
    assert [(event.site, event.mode) for event in missed_failures(rig.overseer, state)] == [("B", "off")]
