"""Pass criteria, such as `p99<50ms` or `queued<1%`."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from trunking.errors import BadInput, suggestion
from trunking.schema import seconds
from zonelab.load.results import COUNTS, Results, share
from zonelab.load.timings import PERCENTILES
from zonelab.reports.units import percent, time_text

_FORM = re.compile(r"(?P<name>[\w.]+?) *(?P<sign><=|>=|==|[<>=]| under | over ) *(?P<limit>\S.*)")
_SIGNS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "==": operator.eq,
    "under": operator.lt,
    "over": operator.gt,
}
_STATISTICS = ("mean", *(f"p{rank:g}" for rank in PERCENTILES), "max")
_TIMINGS = ("grant", "wait", "registration", "affiliation", "late")


def _timing(name: str, statistic: str) -> Callable[[Results], float | None]:
    def read(results: Results) -> float | None:
        timings = results["latency"][name]
        # That no call queued is a pass. That none was granted is not.
        return timings[statistic] if timings["count"] or name != "wait" else 0.0

    return read


def _slowest_site(results: Results) -> float | None:
    return max(
        (site["grant_p99"] for site in results["sites"] if site["grant_p99"] is not None), default=None
    )


_TIMES: dict[str, Callable[[Results], float | None]] = {
    **{statistic: _timing("grant", statistic) for statistic in _STATISTICS},
    **{f"{name}.{statistic}": _timing(name, statistic) for name in _TIMINGS for statistic in _STATISTICS},
    "site.p99": _slowest_site,
    "recovery": operator.itemgetter("recovered_after"),
}
_COUNTED = (*COUNTS, "missed", *(f"site.{name}" for name in COUNTS))


@dataclass(frozen=True)
class Threshold:
    text: str
    name: str
    sign: str
    limit: float
    is_share: bool = False

    @classmethod
    def parse(cls, text: str) -> "Threshold":
        def refuse(cause: str) -> BadInput:
            return BadInput(f"--threshold '{text:.60}': {cause}")

        form = _FORM.fullmatch(text.strip().casefold())
        if form is None:
            raise refuse("write one such as 'p99<50ms', 'queued<1%' or 'unanswered=0', in quotes")
        name, sign, limit = form["name"].removeprefix("calls_"), form["sign"].strip(), form["limit"]
        if name in _TIMES:
            if re.fullmatch(r"[\d.]*[1-9][\d.]*", limit):
                raise refuse(f"give the unit, as in {limit}ms or {limit}s")
            try:
                return cls(text, name, sign, seconds(limit))
            except ValueError as error:
                raise refuse(str(error)) from None
        if name not in _COUNTED:
            hint = suggestion(name, [*_TIMES, *_COUNTED]) or "; try p99, wait.p95, queued or unanswered"
            raise refuse(f"nothing is measured as '{name}'{hint}")
        if re.fullmatch(r"(\d+\.?\d*|\.\d+) *%", limit):
            return cls(text, name, sign, float(limit[:-1]) / 100, is_share=True)
        if not re.fullmatch(r"[0-9]{1,12}", limit):
            raise refuse(f"{name} is a number of calls, or a share of them such as 1%")
        return cls(text, name, sign, int(limit))

    def _values(self, results: Results) -> list[float]:
        if self.name in _TIMES:
            value = _TIMES[self.name](results)
            return [] if value is None else [value]
        key = "calls_" + self.name.removeprefix("site.")
        parts = results["sites"] if self.name.startswith("site.") else [results]
        if not self.is_share:
            return [part[key] for part in parts]
        wholes = [part["calls_offered"] + (part[key] if self.name == "missed" else 0) for part in parts]
        return [share(part[key], whole) for part, whole in zip(parts, wholes, strict=True) if whole]

    def judge(self, results: Results) -> dict[str, Any]:
        """What could not be measured fails. Of several sites, the worst is shown."""
        values, holds = self._values(results), _SIGNS[self.sign]
        failing = [value for value in values if not holds(value, self.limit)]
        worst = (min if holds(2, 1) else max)(failing or values, default=None)
        show: Callable[[float], str] = time_text if self.name in _TIMES else percent if self.is_share else str
        return {
            "threshold": self.text,
            "value": worst,
            "measured": "nothing to measure" if worst is None else show(worst),
            "passed": bool(values) and not failing,
        }
