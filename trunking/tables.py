"""Plain tables for a terminal or a pipe."""

from collections.abc import Mapping, Sequence
from typing import Any


def cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return " ".join(f"{key}={cell_text(item)}" for key, item in value.items())
    return ", ".join(map(cell_text, value)) if isinstance(value, list) else str(value)


def printable(text: str) -> str:
    """Users' text must not move the cursor or change the colours."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def table_text(rows: Sequence[Mapping[str, Any]], nothing: str = "none") -> str:
    """The first row's keys are the columns. Those of numbers are set to the right."""
    if not rows:
        return nothing
    columns = []
    for key in rows[0]:
        values = [row[key] for row in rows]
        texts = [key.replace("_", " ").upper(), *(printable(cell_text(value)) or "-" for value in values)]
        numbers = all(value is None or type(value) in (int, float) for value in values)
        width = max(map(len, texts))
        columns.append([text.rjust(width) if numbers else text.ljust(width) for text in texts])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))
