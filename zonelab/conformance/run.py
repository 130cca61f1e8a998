"""Running cases side by side, and what came of each."""

import asyncio
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from zonelab.conformance.bench import HEARD, Bench, Failed, bench_for
from zonelab.conformance.cases import CASES, GRADES, Case
from zonelab.conformance.system import bench_plan
from zonelab.decoding.describe import Describer

PATIENCE = 10.0
SHOWN = 14  # entries before a failure
_STATUS = ("IDEN_UP", "SYS_SRV_BCST", "SCCB", "NET_STS_BCST", "RFSS_STS_BCST")


@dataclass
class Result:
    case: Case
    seconds: float = 0.0
    failure: str = ""
    story: list[str] = field(default_factory=list)  # what led up to the failure

    @property
    def passed(self) -> bool:
        return not self.failure


async def run_case(
    command: list[str], case: Case, patience: float = PATIENCE, pcaps: Path | None = None
) -> Result:
    result, began = Result(case), time.monotonic()
    pcap = pcaps / f"{case.name}.pcap" if pcaps else None
    async with bench_for(command, bench_plan(**case.system), patience, pcap) as bench:
        try:
            await case.script(bench)
        except Failed as failure:
            result.failure, result.story = str(failure), _story(bench)
    result.seconds = round(time.monotonic() - began, 2)
    return result


def _story(bench: Bench) -> list[str]:
    describer, lines = Describer(), []
    for entry in bench.log:
        text = describer.describe_part(entry.part) if entry.part else entry.text
        if not (entry.kind == HEARD and entry.text.startswith(_STATUS)):
            lines.append(f"{entry.t:6.2f}  {entry.kind:10}  {text}")
    return lines[-SHOWN:] + [f"stderr  {line}" for line in bench.subject.errors]


async def run_cases(
    command: list[str],
    cases: list[Case],
    jobs: int,
    patience: float,
    pcaps: Path | None,
    show: Callable[[Result], None],
) -> list[Result]:
    """Results are shown in the cases' order, each as soon as those before it are."""
    room = asyncio.Semaphore(jobs)

    async def run(case: Case) -> Result:
        async with room:
            return await run_case(command, case, patience, pcaps)

    tasks = [asyncio.create_task(run(case)) for case in cases]
    try:
        for task in tasks:
            show(await task)
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
    return [task.result() for task in tasks]


def grade_of(results: list[Result]) -> int:
    """The highest grade whose cases, and all lower ones, were run and passed."""
    passed = {result.case.name for result in results if result.passed}
    return (
        min((case.grade for case in CASES.values() if case.name not in passed), default=len(GRADES) + 1) - 1
    )
