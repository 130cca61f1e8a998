"""A run's figures, as its JSON report has them. Times are in seconds, and shares are from 0 to 1."""

from collections.abc import Iterator
from dataclasses import asdict
from math import ceil
from typing import Any

from zonelab.load.calls import OUTCOMES, Part
from zonelab.load.channels import Grade
from zonelab.load.run import Run
from zonelab.load.usage import bottleneck
from zonelab.load.workload import Shape

Results = dict[str, Any]

NOTABLE_SHARE = 0.05
COUNTS = ("offered", "queued", *OUTCOMES, "pending")


def share(part: float, whole: float) -> float:
    return part / whole if whole else 0.0


def _calls(part: Part) -> dict[str, Any]:
    return {f"calls_{key}": part.counts[key] for key in COUNTS} | {
        "grant_p50": part.grant.percentile(50),
        "grant_p99": part.grant.percentile(99),
    }


def _sites(run: Run, grade: Grade) -> list[dict[str, Any]]:
    shown = run.target.shows_channels
    return [
        {
            "name": name,
            **_calls(run.calls.sites[name]),
            **(run.channels.site_figures(name, grade) if shown else {}),
        }
        for name in run.channels.sites
    ]


def _timeline(run: Run, duration: float) -> list[dict[str, Any]]:
    step = run.calls.step
    parts = [run.calls.steps[index] for index in range(ceil(duration / step - 1e-6))]
    return [
        {
            "t": round(index * step, 3),
            **_calls(part),
            "calls_missed": part.counts["missed"],
            "registrations": part.counts["registered"],
        }
        for index, part in enumerate(parts)
    ]


def _generator(run: Run) -> dict[str, Any]:
    calls, usage = run.calls, run.target.usage
    cpu = (
        max((each["cpu"] for each in usage.figures() if each["role"] == "radios"), default=0) if usage else 0
    )
    late, machine = calls.timings["late"].percentile(99), usage and usage.machine
    return {
        "missed_behind": calls.missed["behind"],
        "missed_no_free_radio": calls.missed["no_free_radio"],
        "bottleneck": bottleneck(calls.missed["behind"], late or 0, cpu, machine or 0),
        "machine_cpu": machine,
        "events_lost": calls.events_lost,
    }


def _warnings(run: Run, generator: dict[str, Any]) -> Iterator[str]:
    if not run.finished:
        yield "The run was cut short, and these figures are of the part that ran."
    if generator["bottleneck"]:
        yield generator["bottleneck"]
    if count := generator["missed_no_free_radio"]:
        yield f"{count:,} calls were not made, as every radio that could have made them was busy. Add radios."
    if (count := run.calls.denials["talkgroup_busy"]) > NOTABLE_SHARE * run.calls.counts["offered"]:
        yield f"{count:,} calls were denied as their talkgroup had a talker. This load needs more talkgroups."
    if run.in_service < run.workload.radios:
        yield f"Only {run.in_service:,} of {run.workload.radios:,} radios were in service as the calls began."
    if count := run.calls.counts["pending"]:
        yield f"{count:,} calls were still waiting at the end. Their waits are counted up to then."
    if count := generator["events_lost"]:
        yield f"The lab fell behind and lost {count:,} events, so the counts are too low."
    if run.workload.shape is Shape.STORM and run.finished and run.recovered_after is None:
        yield "Not every radio came back into service after the outage."


def results_of(run: Run, grade: Grade) -> Results:
    calls, workload, usage = run.calls, run.workload, run.target.usage
    duration = max(0.0, run.channels.end - run.channels.start)
    sites = _sites(run, grade)
    erlang_c = {site["name"]: site["erlang_c"] for site in sites if "erlang_c" in site}
    generator = _generator(run)
    return {
        "system": run.plan.system.name,
        "air": run.plan.settings.air,
        "time": "real" if usage else "virtual",
        "finished": run.finished,
        "workload": asdict(workload) | {"at": workload.sites(run.plan)},
        "duration": round(duration, 6),
        "radios_in_service": run.in_service,
        "ready_after": run.ready_after,
        "recovered_after": run.recovered_after,
        **{f"calls_{key}": calls.counts[key] for key in COUNTS},
        "calls_missed": calls.missed.total(),
        "denial_reasons": dict(calls.denials.most_common()),
        "offered_rate": share(calls.counts["offered"], duration),
        "latency": {name: timings.summary() for name, timings in calls.timings.items()},
        "grade_of_service": {
            "queued": share(calls.counts["queued"], calls.counts["offered"]),
            "erlang_c": run.channels.expected_share(erlang_c) if erlang_c else None,
            "sized_for": asdict(grade),
        },
        "generator": generator,
        "warnings": list(_warnings(run, generator)),
        "processes": usage.figures() if usage else [],
        "sites": sites,
        "step": calls.step,
        "timeline": _timeline(run, duration),
    }
