"""A distribution of times, in fixed memory."""

from typing import Any

from hdrh.histogram import HdrHistogram

LONGEST = 86_400.0
PERCENTILES = (50, 75, 90, 95, 99, 99.9, 99.99)


class Timings:
    """Seconds go in and come out. They are kept as microseconds, to `digits` significant figures."""

    def __init__(self, digits: int = 3) -> None:
        self._histogram = HdrHistogram(1, int(LONGEST * 1e6), digits)
        self._total = self._most = 0.0

    def __len__(self) -> int:
        return int(self._histogram.total_count)

    def add(self, seconds: float) -> None:
        kept = seconds if 0.0 <= seconds <= LONGEST else min(max(seconds, 0.0), LONGEST)
        self._histogram.record_value(int(kept * 1e6 + 0.5))
        self._total += seconds
        if seconds > self._most:
            self._most = seconds

    def percentile(self, rank: float) -> float | None:
        if not self:
            return None
        # The histogram answers with the top of a bucket, which may be beyond every value in it.
        return min(self._most, int(self._histogram.get_value_at_percentile(rank)) / 1e6)

    def summary(self) -> dict[str, Any]:
        return {
            "count": len(self),
            "mean": round(self._total / len(self), 6) if self else None,
            **{f"p{rank:g}": self.percentile(rank) for rank in PERCENTILES},
            "max": self._most if self else None,
        }
