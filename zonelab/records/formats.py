"""Reports as text, CSV, JSON and HTML. In each, what a user typed stays text."""

import csv
import io
import json
import re
from collections.abc import Callable
from typing import Any

from trunking.errors import BadInput
from trunking.tables import cell_text, table_text
from zonelab.records.reports import Table
from zonelab.reports.page import Page
from zonelab.reports.plots import bars

MOST_BARS = 20

# Where a spreadsheet may start a cell: also after a semicolon or a tab, which some take for the separator.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"\x00-\x1f]*[=+\-@\uff1d\uff0b\uff0d\uff20])")

Tables = dict[str, Table]


def _is_number(value: Any) -> bool:
    return type(value) in (int, float)


def as_text(system: str, tables: Tables) -> str:
    return "\n".join(f"{table.title}\n{table_text(table.entries())}\n" for table in tables.values())


def as_csv(system: str, tables: Tables) -> str:
    if len(tables) > 1:
        raise BadInput(f"a CSV file holds one report, so name one of {', '.join(tables)}")
    (table,), text = tables.values(), io.StringIO()
    writer = csv.writer(text)
    writer.writerow(table.columns)
    for row in table.rows:
        writer.writerow(
            value if _is_number(value) else _FORMULA.sub(r"\1'", cell_text(value)) for value in row
        )
    return text.getvalue()


def as_json(system: str, tables: Tables) -> str:
    return (
        json.dumps({"system": system, **{kind: t.entries() for kind, t in tables.items()}}, indent=1) + "\n"
    )


def as_html(system: str, tables: Tables) -> str:
    page = Page(f"{system}: records")
    for kind, table in tables.items():
        page.heading(table.title)
        entries = table.entries()
        if not entries:
            page.text("None.")
            continue
        if kind in ("sites", "talkgroups", "agencies"):
            top = entries[:MOST_BARS]
            labels = [str(entry.get("name") or entry[table.columns[0]]) for entry in top]
            page.plots(
                bars("Airtime, channel-seconds", labels, {"airtime": [entry["airtime_s"] for entry in top]}),
                bars("Busies", labels, {"busies": [entry["busies"] for entry in top]}),
            )
        page.table(
            [column.replace("_", " ") for column in table.columns],
            [[_page_cell(key, value) for key, value in entry.items()] for entry in entries],
            marked=[n for n, entry in enumerate(entries) if entry.get("missed")],
        )
    return page.html()


def _page_cell(column: str, value: Any) -> Any:
    """An ID is not a quantity, so it gets no separators."""
    return value if _is_number(value) and column not in ("radio", "talkgroup") else cell_text(value) or None


FORMATS: dict[str, Callable[[str, Tables], str]] = {
    "text": as_text,
    "csv": as_csv,
    "json": as_json,
    "html": as_html,
}
