"""Systems and runs that several benchmarks share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import psutil

from benchmarks._figures import Options
from trunking.fleetmap.checks import check
from trunking.fleetmap.model import Fleetmap
from trunking.fleetmap.plan import Plan
from zonelab.load.run import EVENTS
from zonelab.systems.local import Layout

T = TypeVar("T")

SITES_A_ROW = 40
SPACING = (0.5, 0.7)  # degrees: about 55 km, so that neighbours overlap


def grid(sites: int, channels: int, talkgroups: int, **settings: Any) -> Plan:
    """Sites in rows, each with that many `talkgroups` of its own. The air is ideal."""

    def site(index: int) -> dict[str, Any]:
        row, column = divmod(index, SITES_A_ROW)
        control, *voice = [round(851.0125 + 0.0125 * (index % 9 + 9 * k), 4) for k in range(channels + 1)]
        position = [30 + SPACING[0] * row, -120 + SPACING[1] * column]
        number = {"rfss": index // 200 + 1, "id": index % 200 + 1}
        return {"name": f"S{index}", **number, "position": position, "control": control, "voice": voice}

    fleetmap = Fleetmap.model_validate(
        {
            "settings": {"air": "ideal", **settings},
            "sites": [site(index) for index in range(sites)],
            "talkgroups": [
                {"name": f"T{number}", "id": number} for number in range(1, sites * talkgroups + 1)
            ],
            "radios": [],
        }
    )
    if problems := list(check(fleetmap)):
        raise ValueError(problems[0])
    return Plan(fleetmap)


@contextmanager
def layout(options: Options) -> Iterator[Layout]:
    with TemporaryDirectory() as folder:
        records = ["--records", str(Path(folder, "records.db"))] if options.records else []
        yield Layout(controller_arguments=records, only=EVENTS)


def in_new_process(job: Callable[..., T], *arguments: Any) -> T:
    """So that it cannot reuse memory that an earlier job has freed."""
    with get_context("fork").Pool(1) as pool:
        return pool.apply(job, arguments)


def resident_bytes(pid: int | None = None) -> int:
    """Less the pages of libraries, which come and go."""
    memory = psutil.Process(pid).memory_info()
    return memory.rss - int(getattr(memory, "shared", 0))
