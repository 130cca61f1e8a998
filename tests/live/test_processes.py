"""The controller, sites and radios as separate processes, over real sockets."""

import aiohttp
import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.live.watching import watching
from tests.rig import make_plan, radio
from trunking.errors import BadInput, CannotRun
from zonelab.systems.local import Layout


async def test_sites_trunk_alone_when_the_controller_is_killed_in_mid_call_and_rejoin_when_it_restarts():
    radios = [radio("ONE", 1, "FIRE", "A"), radio("TWO", 2, "FIRE", "A"), radio("FAR", 3, "FIRE", "B")]
    async with watching(make_plan(radios=radios), Layout(site_processes=2)) as lab:
        await lab.do("ptt", radio="ONE", duration=50)
        await lab.sees("heard", radio="FAR", talker="ONE")

        killed = lab.system.now
        await lab.system.controller.kill()
        for site in "AB":
            await lab.sees("site_mode", killed, site=site, mode="site_trunking")
        await lab.sees("display", killed, radio="TWO", text="SITE TRUNKING")
        await lab.do("ptt", radio="TWO", duration=0.5)
        assert (await lab.sees("call_granted", killed, radio="TWO")).sites == ["A"]
        await lab.sees("heard", killed, radio="ONE", talker="TWO")
        await lab.sees("call_ended", killed, reason="released")

        restarted = lab.system.now
        await lab.system.restart_controller()
        for alias in ("ONE", "TWO", "FAR"):
            await lab.sees("affiliated", restarted, radio=alias, restored=True)
            await lab.sees("display", restarted, radio=alias, text="FIRE")
        await lab.do("ptt", radio="FAR", duration=0.5)
        assert (await lab.sees("call_granted", restarted, radio="FAR")).sites == ["B", "A"]
        await lab.sees("heard", restarted, radio="TWO", talker="FAR")
        assert not [e for e in lab.events if e.event == "heard" and (e.radio, e.talker) == (3, 2)]


async def test_every_node_serves_health_and_metrics_and_a_lost_process_is_reported():
    async with watching(make_plan(), Layout(radio_processes=2)) as lab, aiohttp.ClientSession() as http:
        await lab.do("ptt", radio="FIRE-A", duration=0.2)
        await lab.sees("call_ended")
        samples = {}
        for child in lab.system.children:
            assert (await (await http.get(f"http://{child.management}/healthz")).json())["ok"]
            text = await (await http.get(f"http://{child.management}/metrics")).text()
            for family in text_string_to_metric_families(text):
                for sample in family.samples:
                    key = (sample.name, *sample.labels.values())
                    samples[key] = samples.get(key, 0) + sample.value
        assert samples["zonectl_calls_granted_total", "A"] == 1
        assert samples["zonectl_site_radios", "B"] == 2
        assert samples["zonectl_radios", "in_service"] == 4

        await lab.do("add_radios", count=10)
        assert (await lab.system.state())["radios"]["count"] == 14
        with pytest.raises(BadInput, match="no simulated radio has the ID 77"):
            await lab.do("ptt", radio=77)

        lab.system.children[1].process.kill()
        with pytest.raises(CannotRun, match="the sites process ended"):
            await lab.system.run_until(lab.system.now + 60)
