"""The report of `zonelab load` and `zonelab simulate`, as text and as a page. Both are made from its JSON."""

from collections.abc import Iterator, Sequence
from math import log10
from typing import Any

from markupsafe import Markup

from zonelab.reports import plots
from zonelab.reports.page import Page, cell, is_numeric
from zonelab.reports.units import percent, time_text

Results = dict[str, Any]
Table = tuple[list[str], list[list[object]]]

TIMINGS = {
    "grant": "Key-up to grant, not queued",
    "wait": "Wait in the queue",
    "registration": "Registration",
    "affiliation": "Affiliation",
    "late": "Generator's lateness",
}
SITES_PRINTED, SITES_PLOTTED = 5, 15
USUAL = ("offered", "granted", "queued", "denied", "unanswered")
UNUSUAL = ("no_service", "direct", "abandoned", "pending", "missed")


def _description(results: Results) -> str:
    load, live = results["workload"], results["time"] == "real"
    rate = f"{load['rate']:,g} calls a second" if live else f"{load['rate'] * 3600:,.0f} calls an hour"
    where = ", ".join(load["at"]) if len(load["at"]) < 4 else f"{len(load['at'])} sites"
    shape = {
        "steady": rate,
        "ramp": f"a ramp up to {rate}",
        "surge": f"{rate}, with a surge of {load['surge']:g} times at {where},",
        "storm": f"{rate}, with an outage at {where},",
    }[load["shape"]]
    return (
        f"{load['radios']:,} radios and {shape} for {results['duration']:,.6g} s of {results['time']} time. "
        f"Talk time {load['talk_time']:g} s, {load['talk_times']}; {results['air']} air."
    )


def _counts(results: Results) -> dict[str, int]:
    keys = [*USUAL, *(key for key in UNUSUAL if results[f"calls_{key}"])]
    return {key.replace("_", " "): results[f"calls_{key}"] for key in keys}


def _findings(results: Results) -> Iterator[str]:
    grade = results["grade_of_service"]
    expected = "" if grade["erlang_c"] is None else f"; Erlang C expects {percent(grade['erlang_c'])}"
    yield f"Grade of service: {percent(grade['queued'])} of calls queued{expected}."
    if sites := _loaded_sites(results):
        short = [site["channels_needed"] - site["channels"] for site in sites if _is_short(site)]
        aim = grade["sized_for"]
        longer = f" for over {time_text(aim['wait'])}" if aim["wait"] else ""
        need = f"{len(short)} of {len(sites)} sites would need more channels, {sum(short)} in all"
        verdict = need if short else "every site has enough channels"
        yield f"For at most {aim['share'] * 100:g}% queued{longer}, {verdict}."
    if results["recovered_after"] is not None:
        yield f"Every radio was back in service {time_text(results['recovered_after'])} after the outage."


def _is_short(site: dict[str, Any]) -> bool:
    return bool(site["channels_needed"] > site["channels"])


def _loaded_sites(results: Results) -> list[dict[str, Any]]:
    """The worst first. There are none if the controller's events could not be had."""
    sites = [site for site in results["sites"] if "erlang_c" in site]
    return sorted(sites, key=lambda site: (-site["erlang_c"], -site["erlangs_offered"]))


def _latency_table(results: Results) -> Table:
    shown = ["p50", "p90", "p99", "p99.9", "max"]
    rows = [
        [label, timings["count"], *(time_text(timings[key]) for key in shown)]
        for name, label in TIMINGS.items()
        if (timings := results["latency"][name])["count"] and (name != "late" or results["time"] == "real")
    ]
    return ["", "Count", *shown], rows


def _site_table(sites: list[dict[str, Any]]) -> Table:
    columns = ["Site", "Channels", "Needed", "Erlangs", "Peak", "Requests", "Busies", "Busy", "Erlang C"]
    counts = ("name", "channels", "channels_needed", "erlangs_offered", "peak_channels", "requests", "busies")
    return columns, [
        [*(site[key] for key in counts), percent(site["busy_share"]), percent(site["erlang_c"])]
        for site in sites
    ]


def _process_table(results: Results) -> Table:
    rows = [
        [each["role"], percent(each["cpu"]), f"{each['memory_bytes'] / 1e6:,.0f} MB"]
        for each in results["processes"]
    ]
    return ["Process", "CPU, of one core", "Memory"], rows


def _aligned(columns: list[str], rows: list[list[object]]) -> str:
    texts = [columns, *([cell(value) for value in row] for row in rows)]
    formats = [
        f"{'>' if index and is_numeric(column[1:]) else '<'}{max(map(len, column))}"
        for index, column in enumerate(zip(*texts, strict=True))
    ]
    return "\n".join("  ".join(map(format, row, formats)).rstrip() for row in texts) if rows else ""


def traffic_text(results: Results) -> str:
    counts = ", ".join(f"{count:,} {name}" for name, count in _counts(results).items())
    verdicts = [
        f"{'ok  ' if each['passed'] else 'FAIL'}  {each['threshold']}: {each['measured']}"
        for each in results["thresholds"]
    ]
    parts = [
        f"{results['system']}: {_description(results)}",
        "\n".join([f"Calls: {counts}.", *_findings(results)]),
        _aligned(*_latency_table(results)),
        _aligned(*_site_table(_loaded_sites(results)[:SITES_PRINTED])),
        _aligned(*_process_table(results)),
        "\n".join(f"warning: {text}" for text in results["warnings"]),
        "\n".join(verdicts),
    ]
    return "\n\n".join(filter(None, parts))


def _over_time(results: Results) -> Iterator[Markup]:
    unit, name = (60, "minutes") if results["duration"] > 600 else (1, "seconds")

    def series(key: str, scale: float) -> Sequence[plots.Point]:
        return [
            ((step["t"] + results["step"] / 2) / unit, None if step[key] is None else step[key] * scale)
            for step in results["timeline"]
        ]

    each_second = 1 / results["step"]
    kinds = [key for key in (*USUAL, "no_service", "missed") if results[f"calls_{key}"]]
    calls = {key.replace("_", " "): series(f"calls_{key}", each_second) for key in kinds}
    yield plots.lines("Calls a second", calls, f"{name}, by when each was offered")
    latencies = {rank: series(f"grant_{rank}", 1000) for rank in ("p50", "p99")}
    yield plots.lines("Key-up to grant, ms", latencies, name)
    if any(step["registrations"] for step in results["timeline"]):
        yield plots.lines(
            "Radios coming into service, a second", {"": series("registrations", each_second)}, name
        )


def _percentile_plot(results: Results, title: str, names: Sequence[str], scale: float) -> Markup:
    def nines(rank: float) -> float:
        return -log10(1 - rank / 100)

    series = {
        TIMINGS[name]: [
            (nines(float(key[1:])), value * scale) for key, value in timings.items() if key.startswith("p")
        ]
        for name in names
        if (timings := results["latency"][name])["count"]
    }
    ticks = {nines(rank): f"{rank:g}" for rank in (50, 90, 99, 99.9, 99.99)}
    return plots.lines(title, series, "percentile", ticks) if series else Markup()


def _add_sites(page: Page, sites: list[dict[str, Any]]) -> None:
    worst = sites[:SITES_PLOTTED]
    names = [site["name"] for site in worst]

    def column(key: str, scale: float = 1) -> list[float]:
        return [site[key] * scale for site in worst]

    page.heading("Sites" if len(sites) == len(worst) else "Sites, the most pressed first")
    sizes = {
        "has": column("channels"),
        "needs": column("channels_needed"),
        "erlangs": column("erlangs_offered"),
    }
    busy = {"measured": column("busy_share", 100), "Erlang C": column("erlang_c", 100)}
    page.plots(
        plots.bars("Channels", names, sizes), plots.bars("Requests that found it full, %", names, busy)
    )
    page.text(
        "A request is a call that needed a channel at the site, wherever its talker was. Erlangs are the "
        "load offered, hang time included. Marked sites have fewer channels than that load needs."
    )
    columns, rows = _site_table(sites)
    for row, site in zip(rows, sites, strict=True):
        row += [percent(site["utilisation"]), time_text(site["holding_time"]), time_text(site["grant_p99"])]
    marked = [index for index, site in enumerate(sites) if _is_short(site)]
    page.table([*columns, "In use", "Mean hold", "Grant p99"], rows, marked)


def traffic_page(results: Results) -> Page:
    page = Page(results["system"], _description(results))
    for text in results["warnings"]:
        page.warning(text)
    page.figures({**_counts(results), "p99 key-up to grant": time_text(results["latency"]["grant"]["p99"])})
    page.text(" ".join(_findings(results)))
    if verdicts := results["thresholds"]:
        rows = [[each["threshold"], each["measured"], each["passed"]] for each in verdicts]
        failed = [index for index, each in enumerate(verdicts) if not each["passed"]]
        page.table(["Threshold", "Measured", "Passed"], rows, failed)
    page.heading("Over time")
    page.plots(*_over_time(results))
    page.heading("Latency")
    page.table(*_latency_table(results))
    page.plots(
        _percentile_plot(results, "Answers, ms", ("grant", "registration", "affiliation"), 1000),
        _percentile_plot(results, "Wait in the queue, s", ("wait",), 1),
    )
    if sites := _loaded_sites(results):
        _add_sites(page, sites)
    if results["processes"]:
        page.heading("Processes")
        page.table(*_process_table(results))
    return page
