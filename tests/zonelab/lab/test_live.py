import asyncio
import signal
import sys

import psutil
import pytest
import pytest_asyncio

from tests.support import BIN, ROOT
from zonelab import BadInput, CannotRun, ExpectationFailed, Lab
from zonelab.scenario.load import LIBRARY

FLEETMAP = LIBRARY / "fleetmaps/two-sites.yaml"

pytestmark = pytest.mark.asyncio(loop_scope="module")


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def local():
    async with Lab.local(FLEETMAP) as lab:
        yield lab


@pytest_asyncio.fixture(params=["virtual", "local", "connected"], loop_scope="module")
async def any_lab(request, local):
    if request.param == "local":
        yield local
    else:
        async with Lab.virtual(FLEETMAP) if request.param == "virtual" else Lab.connect(local.url) as lab:
            yield lab


async def test_one_story_reads_the_same_on_every_kind_of_lab(any_lab):
    lab = any_lab
    await lab.ptt("PLOW-1")
    await lab.expect("call_granted", radio="PLOW-1")
    await lab.ptt("ENGINE-1", 0.1)
    await lab.expect("QUE_RSP", radio="ENGINE-1", site="NORTH")
    await lab.release_ptt("PLOW-1")
    await lab.expect("call_granted", radio="ENGINE-1")
    await lab.expect("heard", radio="ENGINE-2")
    await lab.expect("call_ended", talkgroup="FIRE")
    await lab.expect_no("call_granted", during=0.1)
    assert (await lab.state())["controller"]["calls"] == []


async def test_an_event_that_has_happened_but_not_arrived_still_counts(any_lab):
    async with any_lab.fail_channel("SOUTH", 852.5125):
        with pytest.raises(ExpectationFailed):
            await any_lab.expect_no("channel_state", working=False, during=0)
    await any_lab.expect("channel_state", working=True, within=0)


async def test_an_event_that_is_late_does_not_count_for_having_arrived(any_lab):
    await any_lab.ptt("PLOW-1")
    await any_lab.expect("call_granted", radio="PLOW-1")
    async with any_lab.delay("VOICE_END", 1, direction="outbound"):
        await any_lab.release_ptt("PLOW-1")
        await any_lab.expect("message_fault")
        await any_lab.expect("VOICE_END", direction="inbound")
        with pytest.raises(ExpectationFailed):
            await any_lab.expect("VOICE_END", direction="outbound", within=0.5)
        await any_lab.expect("VOICE_END", direction="outbound")


async def test_a_stalled_process_delays_a_verdict_but_does_not_change_it(local):
    (sites,) = [each for each in psutil.Process().children() if "sitesim" in each.cmdline()]
    async with local.fail_channel("SOUTH", 852.5125):
        sites.suspend()
        resumed = asyncio.get_running_loop().call_later(0.4, sites.resume)
        try:
            began = local.now
            await local.expect_no("call_denied", during=0)
            assert local.now - began > 0.3
        finally:
            resumed.cancel()
            sites.resume()


async def test_a_connected_lab_repairs_its_faults_when_it_leaves(local):
    async with Lab.connect(local.url) as lab:
        await lab.impair("SOUTH", delay=0.01)
        assert (await local.state())["sites"][1]["impaired"]
        assert lab.address("NORTH") == local.address("NORTH")
    assert not (await local.state())["sites"][1]["impaired"]


async def test_only_a_labs_port_can_be_connected_to(local):
    with pytest.raises(CannotRun, match="is not a lab's port"):
        async with Lab.connect(local._system.controller.management):
            pass


async def test_a_program_plays_a_radio(local):
    options = [
        "--site",
        local.address("SOUTH"),
        "--rfss",
        1,
        "--site-id",
        2,
        "--radio",
        9001,
        "--talkgroup",
        102,
    ]
    radio = await local.start(sys.executable, ROOT / "examples/radios/radio.py", *options)
    await radio.expect("in_service", within=30)
    await radio.send("ptt")
    await local.expect("heard", radio="PLOW-2", talker="MINE")
    await radio.send("release")
    await local.expect("call_ended", talkgroup="ROADS")
    await radio.send("off")
    await local.expect("deregistered", radio="MINE")


async def test_a_program_that_dies_fails_at_once_and_shows_its_output(local):
    program = await local.start("sh", "-c", "echo at $ZONELAB_URL; printf oops >&2; exit 3")
    assert (await program.expect(r"at (\S+)"))[1] == local.url
    with pytest.raises(ExpectationFailed, match=r"(?s)it ended with status 3.*Output of sh.*oops"):
        await program.expect("at", within=600)
    with pytest.raises(ExpectationFailed, match="it ended with status 3"):
        await program.expect_no("never", during=600)
    with pytest.raises(ExpectationFailed, match="no longer reading"):
        await program.send("hello")
    with pytest.raises(CannotRun, match="cannot start no-such-program"):
        await local.start("no-such-program")


async def test_a_program_and_its_children_stop_with_the_lab(local):
    async with Lab.connect(local.url) as lab:
        program = await lab.start("sh", "-c", "sleep 600 & echo $!; wait")
        child = psutil.Process(int((await program.expect(r"\d+"))[0]))
    assert program.exit_status == -signal.SIGTERM
    assert not child.is_running() or child.status() == psutil.STATUS_ZOMBIE


async def test_other_programs_play_a_site_and_the_controller():
    async with Lab.local(FLEETMAP, yours=["NORTH", "controller"]) as lab:
        controller, north = lab.address("controller"), lab.address("NORTH")
        await lab.start(BIN / "zonectl", "serve", FLEETMAP, "--port", controller.port)
        await lab.start(
            BIN / "sitesim", FLEETMAP, "--site=NORTH", "--port", north.port, "--controller", controller
        )
        await lab.expect("in_service", radio="ENGINE-1", site="NORTH", within=60)
        await lab.expect("site_mode", site="SOUTH", mode="wide_area", within=60)
        await lab.ready(within=60)
        for _ in range(20):  # NORTH may have gone on the air alone, before the controller was up
            await lab.ptt("ENGINE-1", 0.2)
            await lab.wait(1)
            if await lab.seen("heard", radio="ENGINE-2", talker="ENGINE-1"):
                break
        await lab.expect("ASSIGN", site="SOUTH", talker="ENGINE-1", within=0)
        with pytest.raises(BadInput, match="only at our own sites"):
            await lab.expect_no("GRP_V_REQ", site="NORTH", during=0)
