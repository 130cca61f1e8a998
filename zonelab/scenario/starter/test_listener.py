import sys
from pathlib import Path

import pytest

from zonelab import Lab

pytestmark = [pytest.mark.asyncio, pytest.mark.zonelab("fleetmap.yaml")]

LISTENER = Path(__file__).with_name("listener.py")


async def test_a_site_that_is_cut_off_grants_its_own_calls(lab: Lab) -> None:
    async with lab.cut_link("NORTH"):
        await lab.expect("site_mode", site="NORTH", mode="site_trunking", within=6)
        await lab.ptt("ENGINE-1", 1)
        await lab.expect("call_granted", radio="ENGINE-1", sites=["NORTH"], within=1)
        await lab.expect_no("heard", radio="ENGINE-2", during=1)
    await lab.expect("site_mode", site="NORTH", mode="wide_area", within=30)


async def test_my_program_logs_a_call(live_lab: Lab) -> None:
    program = await live_lab.start(sys.executable, LISTENER, live_lab.address("NORTH"))
    await program.expect("listening")
    await live_lab.ptt("ENGINE-2", 0.5)
    await program.expect("start talkgroup=101 talker=1002")
    await program.expect("end talkgroup=101")
