"""Plots as inline SVG. Values are never negative."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil, floor, log10

from markupsafe import Markup

from zonelab.reports.page import render

WIDTH, HEIGHT = 560, 240
LEFT, RIGHT, TOP, BOTTOM = 56, 20, 10, 40
BAR_LEFT, BAR_HEIGHT, BAR_GAP = 160, 11, 8
LONGEST_LABEL = 22

Point = tuple[float, float | None]  # a gap, where the value is None


@dataclass(frozen=True)
class Axis:
    """From 0 to a round number, laid between two places on the page."""

    step: float
    steps: int
    start: float
    end: float

    @classmethod
    def reaching(cls, most: float, start: float, end: float) -> "Axis":
        most = most if most > 0 else 1.0
        power = 10.0 ** floor(log10(most / 6))
        step = next(size * power for size in (1, 2, 5, 10) if most / (size * power) <= 6.001)
        return cls(step, ceil(most / step - 1e-9), start, end)

    def place(self, value: float) -> float:
        return round(self.start + (self.end - self.start) * value / (self.step * self.steps), 1)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        values = [count * self.step for count in range(self.steps + 1)]
        return [(self.place(value), f"{value:,.10g}") for value in values]


def lines(
    title: str,
    series: Mapping[str, Sequence[Point]],
    x_label: str,
    x_ticks: Mapping[float, str] | None = None,
) -> Markup:
    """Put the unit in the title. `x_ticks` replaces the round numbers along the bottom."""
    points = [point for each in series.values() for point in each]
    across = Axis.reaching(max([*(x for x, _ in points), *(x_ticks or ())], default=0), LEFT, WIDTH - RIGHT)
    up = Axis.reaching(max((y or 0 for _, y in points), default=0), HEIGHT - BOTTOM, TOP)

    def path(each: Sequence[Point]) -> str:
        steps, drawing = [], False
        for x, y in each:
            if y is not None:
                # `h0` leaves a dot for a point that stands alone.
                steps.append(
                    f"{'L' if drawing else 'M'}{across.place(x)} {up.place(y)}{'h0' * (not drawing)}"
                )
            drawing = y is not None
        return "".join(steps)

    return render(
        "lines.html",
        title=title,
        names=list(series),
        paths=[path(each) for each in series.values()],
        across=across,
        up=up,
        x_ticks=[(across.place(x), text) for x, text in x_ticks.items()] if x_ticks else across.ticks,
        x_label=x_label,
        size=(WIDTH, HEIGHT),
    )


def bars(title: str, labels: Sequence[str], series: Mapping[str, Sequence[float]]) -> Markup:
    """A row for each label, with a bar for each series."""
    most = max((value for values in series.values() for value in values), default=0)
    across, pitch = Axis.reaching(most, BAR_LEFT, WIDTH - RIGHT), len(series) * BAR_HEIGHT + BAR_GAP
    rows = [
        {
            "label": label,
            "short": label if len(label) <= LONGEST_LABEL else label[: LONGEST_LABEL - 1] + "…",
            "top": TOP + index * pitch,
            "amounts": [values[index] for values in series.values()],
        }
        for index, label in enumerate(labels)
    ]
    size = (WIDTH, TOP + len(rows) * pitch + 20)
    return render(
        "bars.html", title=title, names=list(series), rows=rows, across=across, bar=BAR_HEIGHT, size=size
    )
