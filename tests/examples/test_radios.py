import asyncio
import json
import subprocess

from tests.rig import make_plan, radio
from tests.support import BIN
from zonelab.conformance.cases import CASES
from zonelab.systems.local import launch


async def spawn(*line):
    return await asyncio.create_subprocess_exec(*line, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


async def says(process, wanted):
    async with asyncio.timeout(30):
        while (line := await process.stdout.readline()) != f"{wanted}\n".encode():
            assert line, f"it ended before it said '{wanted}'"


async def test_the_two_radios_call_each_other_across_sites_of_real_processes(radios):
    listed = [radio("PY", 11, "FIRE", "A", simulated=False), radio("C", 12, "FIRE", "B", simulated=False)]
    plan, events, running = make_plan({"air": "realistic"}, radios=listed), [], {}
    async with launch(plan, listeners=[events.extend]) as system:
        try:
            for number, site, line in zip((11, 12), plan.sites, radios.values(), strict=True):
                address = "{}:{}".format(*system.endpoints()[f"site:{site.name}"])
                options = ["--site", address, "--site-id", site.id, "--radio", number, "--talkgroup", 101]
                running[number] = await spawn(*line, *map(str, options))
            for process in running.values():
                await says(process, "in_service")
            for talker, listener in ((11, 12), (12, 11)):
                running[talker].stdin.write(b"ptt\n")
                await says(running[listener], f"heard {talker}")
                running[talker].stdin.write(b"release\n")
                await says(running[listener], "muted")
        finally:
            for process in running.values():
                process.stdin.close()
                assert await process.wait() == 0
        await system.drain()
    assert {(e.radio, e.site) for e in events if e.event == "affiliated"} == {(11, "A"), (12, "B")}
    assert [(e.radio, e.sites) for e in events if e.event == "call_granted"] == [
        (11, ["A", "B"]),
        (12, ["B", "A"]),
    ]


async def test_both_radios_pass_every_conformance_case(radios):
    async def conform(line):
        process = await spawn(BIN / "zonelab", "conform", "radio", "--json", "--jobs", "32", *line)
        output, _ = await process.communicate()
        return process.returncode, {
            each["case"]: each["failure"] for each in map(json.loads, output.splitlines())
        }

    assert await asyncio.gather(*map(conform, radios.values())) == 2 * [(0, dict.fromkeys(CASES))]
