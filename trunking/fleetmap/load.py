"""From a file or a preset's name to a checked fleetmap."""

from pathlib import Path

from trunking import presets
from trunking.errors import BadInput, suggestion
from trunking.files.document import Document
from trunking.fleetmap.checks import check
from trunking.fleetmap.model import Fleetmap


def load_fleetmap(system: str | Path, relative_to: Path = Path()) -> Fleetmap:
    """A file of that name comes before a preset."""
    path = relative_to / system
    if not path.is_file() and str(system) in presets.NAMES:
        return presets.build(str(system))
    if not path.exists():
        hint = suggestion(system, presets.NAMES) or f" ({', '.join(presets.NAMES)})"
        raise BadInput(f"{path}: no such file or preset{hint}")
    return read_fleetmap(Document.read(path))


def read_fleetmap(document: Document) -> Fleetmap:
    fleetmap = document.validate(Fleetmap)
    document.refuse(check(fleetmap))
    return fleetmap
