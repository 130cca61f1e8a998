"""From a file or a preset's name to a checked fleetmap."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from trunking import presets
from trunking.errors import BadInput, suggestion
from trunking.files.document import Document
from trunking.files.problems import Place, Problem, explain, walk
from trunking.files.salvage import Salvage
from trunking.files.tolerance import find_key, folded
from trunking.fleetmap.checks import check
from trunking.fleetmap.model import Fleetmap

_STAND_IN_MHZ = 869.99375


def load_fleetmap(system: str | Path, relative_to: Path = Path()) -> Fleetmap:
    """A file of that name comes before a preset."""
    found = find_system(system, relative_to)
    return presets.build(found) if isinstance(found, str) else read_fleetmap(Document.read(found))


def find_system(system: str | Path, relative_to: Path = Path()) -> Path | str:
    """A file's path, or a preset's name."""
    path, preset = relative_to / system, str(system).strip().casefold()
    try:
        if not path.is_file() and preset in presets.NAMES:
            return preset
        if path.exists():
            return path
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None
    hint = suggestion(system, presets.NAMES) or f" ({', '.join(presets.NAMES)})"
    raise BadInput(f"{path}: no such file or preset{hint}")


def read_fleetmap(document: Document) -> Fleetmap:
    """Raises BadInput with every problem."""
    if isinstance(document.data, str):
        raise BadInput(f"{document.name}: not a fleetmap; `zonelab import` makes one from other files")
    keys = set(map(folded, document.data)) if isinstance(document.data, dict) else set()
    if "fleetmap" in keys and not keys & {"sites", "talkgroups"}:
        raise BadInput(f"{document.name}: this is a scenario, not a fleetmap; `zonelab run` plays one")
    fleetmap, problems = examine_fleetmap(document.data)
    document.refuse(problems)
    assert fleetmap
    return fleetmap


def examine_fleetmap(data: Any) -> tuple[Fleetmap | None, list[Problem]]:
    """The fleetmap, or else every problem: those of single values, and those between the sound ones."""
    try:
        fleetmap = Fleetmap.model_validate(data)
    except ValidationError as error:
        return None, [*explain(error, Fleetmap), *_check_what_is_sound(data)]
    problems = list(check(fleetmap))
    return None if problems else fleetmap, problems


def _check_what_is_sound(data: Any) -> Iterator[Problem]:
    """An entry with a bad name, ID or frequency stays, so that references to it are not blamed as well."""
    unused: dict[str | int, Iterator[int]] = {}

    def stand_in(place: Place) -> Any:
        match place:
            case (section, int(), "id"):
                if section not in unused:
                    unused[section] = _unused_ids(data, section)
                return next(unused[section], None)
            case (section, int(index), "name"):
                return f"{section}[{index}]"
            case (_, int(), "control" | "voice" | "frequency"):
                return _STAND_IN_MHZ
            case ("zones", int(), "channels"):
                return 1
        return None

    salvage = Salvage(Fleetmap, data, stand_in)
    if salvage.valid:
        yield from salvage.as_typed(check(salvage.valid))


def _unused_ids(data: Any, section: str | int) -> Iterator[int]:
    entries = [holder[key] for name in (section, "radios", "consoles") for holder, key in walk(data, (name,))]
    taken = {
        str(entry.get(find_key(entry, "id")))
        for listed in entries
        if isinstance(listed, list)
        for entry in listed
        if isinstance(entry, dict)
    }
    return (
        number for number in range(255 if section == "sites" else 65534, 0, -1) if str(number) not in taken
    )
