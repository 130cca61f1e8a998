"""Writes the tables at the end of scenarios.md from the code. Run it after adding an action or event."""

import inspect
import json
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import msgspec
from pydantic.fields import FieldInfo

from trunking.actions import action_types
from trunking.events import event_types
from trunking.field_notes import field_notes
from trunking.files.document import Document
from zonelab.scenario.load import named_scenarios

PAGE = Path(__file__).with_name("scenarios.md")
MARK = "<!-- From here on, `python docs/refresh.py` writes this page. -->\n"


def _table(head: list[str], rows: Iterable[list[str]]) -> str:
    lines = [
        "| " + " | ".join(" ".join(cell.split()).replace("|", "\\|") for cell in row) + " |" for row in rows
    ]
    return "\n".join([f"| {' | '.join(head)} |", "|---" * len(head) + "|", *lines])


def _key(name: str, field: FieldInfo) -> str:
    key, default = field.alias or name, field.default
    if field.is_required():
        return f"**{key}**"
    plain = isinstance(default, bool | int | float | str) and default != ""
    return f"{key} ({json.dumps(default).strip(chr(34)).removesuffix('.0')})" if plain else key


def _notes(kind: Any) -> list[str]:
    return [f"`{key}`: {note}" for key, note in field_notes(kind).items()]


def _action(name: str, kind: Any, shared: list[str]) -> list[str]:
    keys = ", ".join(_key(key, field) for key, field in kind.model_fields.items() if key != "do")
    own = (note for note in _notes(kind) if note not in shared)
    return [f"`{name}`", keys, "<br>".join([inspect.getdoc(kind) or "", *own])]


def _event(name: str, kind: Any) -> list[str]:
    keys = ", ".join(field.name for field in msgspec.structs.fields(kind) if field.name != "t")
    return [f"`{name}`", keys, inspect.getdoc(kind) or ""]


def _by_module(kinds: dict[str, Any]) -> Iterator[tuple[str, list[tuple[str, Any]]]]:
    ordered = sorted(kinds.items(), key=lambda item: item[1].__module__)
    for module, items in groupby(ordered, key=lambda item: item[1].__module__):
        word = module.rpartition(".")[2]
        yield {"base": "any node"}.get(word, word), list(items)


def refreshed() -> str:
    named = (
        [f"`{name}`", Document.read(path).data["description"]] for name, path in named_scenarios().items()
    )
    parts = ["## Named scenarios", _table(["Name", "What happens"], named), "## Actions"]
    parts.append("Keys in **bold** are required, and a default stands in brackets.")
    for subject, items in _by_module(action_types()):
        counts = Counter(note for _, kind in items for note in _notes(kind))
        shared = [note for note, count in counts.items() if count > 1]  # said once, under the table
        parts += [
            f"### Actions: {subject}",
            _table(["`do`", "Keys", "Meaning"], (_action(*i, shared) for i in items)),
        ]
        if shared:
            parts.append("\n".join(f"- {note}" for note in shared))
    parts += ["## Events", "Each also has `t`, in seconds from the start. Frequencies are in MHz."]
    for subject, items in _by_module(event_types()):
        parts += [
            f"### Events: {subject}",
            _table(["`event`", "Keys", "Meaning"], (_event(*i) for i in items)),
        ]
    return PAGE.read_text("utf-8").partition(MARK)[0] + MARK + "\n" + "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(refreshed(), "utf-8")
