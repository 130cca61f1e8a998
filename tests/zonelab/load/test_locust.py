import asyncio
import re
import signal
import socket
from contextlib import suppress

from tests.support import BIN, command, unavailable
from trunking.node.addresses import LOOPBACK, bind
from zonelab.systems.local import Layout, launch
from zonelab.systems.server import LabServer

RADIOS = 60


async def test_a_master_and_two_workers_share_the_radios(plan, fleetmap, tmp_path):
    if not (BIN / "locust").exists():
        unavailable("the locust extra is not installed")
    locustfile = command("zonelab", "locustfile").stdout.strip()
    with bind(socket.SOCK_STREAM, LOOPBACK, 0) as free:
        port = free.getsockname()[1]
    events, processes = [], []

    def radios_in(name):
        return [event.radio for event in events if event.event == name]

    async def locust(line):
        with (tmp_path / f"log{len(processes)}").open("w") as log:
            arguments = [BIN / "locust", "-f", locustfile, *line.split()]
            processes.append(
                await asyncio.create_subprocess_exec(*arguments, cwd=tmp_path, stdout=log, stderr=log)
            )

    with bind(socket.SOCK_STREAM, LOOPBACK, 0) as sock:
        async with (
            launch(plan, Layout(radio_processes=0), [events.extend]) as lab,
            LabServer(lab, "").serving(sock),
        ):
            try:
                await locust(
                    f"--master --master-bind-host {LOOPBACK} --master-bind-port {port} --expect-workers 2 "
                    f"--headless --users 4 --spawn-rate 4 --host http://{LOOPBACK}:{sock.getsockname()[1]} "
                    f"--system {fleetmap.name} --radios {RADIOS} --rate-per-user 5 --talk-time 50ms"
                )
                for _ in range(2):
                    await locust(f"--worker --master-host {LOOPBACK} --master-port {port}")

                def both_workers_call():
                    callers = set(radios_in("call_granted"))
                    return len(callers) > 20 and len({radio % 2 for radio in callers}) == 2

                await lab.run_until(lab.now + 120, both_workers_call)
                assert both_workers_call(), (tmp_path / "log0").read_text()
                processes[0].send_signal(signal.SIGINT)
                await asyncio.wait_for(asyncio.gather(*(process.wait() for process in processes)), 60)
                await lab.drain()
            finally:
                for process in processes:
                    with suppress(ProcessLookupError):
                        process.kill()
                    await process.wait()

    ids = list(range(16_000_000 - RADIOS, 16_000_000))
    assert sorted(radios_in("registered")) == sorted(radios_in("deregistered")) == ids
    logs = [(tmp_path / f"log{number}").read_text() for number in range(3)]
    assert all(f"{RADIOS // 2} radios come on" in log for log in logs[1:])
    assert "Traceback" not in "".join(logs)
    assert re.search(rf"P25 +registration +{RADIOS} +0\(0", logs[0])
    assert re.search(r"P25 +key-up to grant +[1-9]\d+ ", logs[0])
