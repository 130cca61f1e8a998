"""A self-contained HTML page, built from the top down. All text is escaped."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup


@cache
def _templates() -> Environment:
    loader = PackageLoader("zonelab.reports")
    return Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )


def render(template: str, **values: Any) -> Markup:
    return Markup(_templates().get_template(template).render(**values))


def cell(value: object) -> str:
    """A value as a table shows it."""
    if value is None:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,}" if isinstance(value, int) else f"{value:,.2f}"
    return str(value)


def is_numeric(column: Iterable[str]) -> bool:
    return all(text[:1].isdigit() or text in ("-", "") for text in column)


class Page:
    def __init__(self, title: str, subtitle: str = "") -> None:
        self._title, self._subtitle = title, subtitle
        self._parts: list[tuple[str, Any]] = []

    def heading(self, text: str) -> None:
        self._parts.append(("heading", text))

    def text(self, text: str) -> None:
        self._parts.append(("text", text))

    def warning(self, text: str) -> None:
        self._parts.append(("warning", text))

    def figures(self, figures: Mapping[str, object]) -> None:
        """Headline figures, side by side, each over its label."""
        self._parts.append(("figures", {label: cell(value) for label, value in figures.items()}))

    def table(
        self, columns: Sequence[str], rows: Iterable[Sequence[object]], marked: Iterable[int] = ()
    ) -> None:
        """`marked` numbers the rows to draw the eye to."""
        texts = [[cell(value) for value in row] for row in rows]
        numeric = [is_numeric(row[index] for row in texts) for index in range(len(columns))]
        table = {"columns": columns, "rows": texts, "numeric": numeric, "marked": set(marked)}
        self._parts.append(("table", table))

    def plots(self, *plots: Markup) -> None:
        """From `zonelab.reports.plots`. They stand side by side where there is room."""
        self._parts.append(("plots", plots))

    def html(self) -> str:
        return str(render("page.html", title=self._title, subtitle=self._subtitle, parts=self._parts))
