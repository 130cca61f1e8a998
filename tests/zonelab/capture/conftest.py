import asyncio

import pytest

from tests.rig import make_plan
from trunking.actions import parse_action
from zonelab.capture.record import capture
from zonelab.systems.virtual import VirtualSystem


@pytest.fixture(scope="session")
def call_capture(tmp_path_factory):
    """A capture in virtual time of one call across two sites, keyed at 5 s."""
    path = tmp_path_factory.mktemp("capture") / "call.pcap"

    async def run():
        system = VirtualSystem(make_plan())
        async with capture(system, path):
            await system.run_until(5)
            await system.act(parse_action({"do": "ptt", "radio": "FIRE-A", "for": 2}, system.plan.names))
            await system.run_until(9)

    asyncio.run(run())
    return path
