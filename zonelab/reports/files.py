"""A report's file, which is JSON or HTML by its extension."""

import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from trunking.errors import BadInput
from trunking.outputs import write_output
from zonelab.reports.page import Page

EXTENSIONS = (".json", ".html", ".htm")


def check_report_path(path: Path) -> None:
    """For before a long run. It leaves an earlier report as it is."""
    if path.suffix.casefold() not in EXTENSIONS:
        raise BadInput(f"{path}: a report's name ends in .json or .html")
    try:
        existed = os.path.lexists(path)
        path.open("a").close()
        if not existed:
            path.unlink()
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None


def write_report(path: Path, figures: Any, page: Callable[[], Page]) -> None:
    is_json = path.suffix.casefold() == ".json"
    text = json.dumps(figures, indent=1, allow_nan=False) if is_json else page().html()
    write_output(path, f"{text}\n".encode())
