"""The files that a command writes: none may cost the user another, and an error names its file."""

from collections.abc import Iterable, Mapping
from io import BufferedWriter, FileIO
from pathlib import Path
from typing import Any

from trunking.errors import BadInput

_SQLITE = b"SQLite format 3\0"


def check_outputs(outputs: Mapping[str, Path], others: Iterable[Path] = ()) -> None:
    """Before any is opened. `outputs` are by option, and `others` are the command's other files."""
    taken = list(others)
    for option, path in outputs.items():
        if path.is_dir() or not path.parent.is_dir():
            raise BadInput(f"{path}: {'that is a folder' if path.is_dir() else 'there is no such folder'}")
        if path.exists() and not path.is_file():  # such as /dev/null
            continue
        if kind := _kept_by_the_user(path):
            raise BadInput(f"{path}: {option} would write over {kind}")
        if any(_same(path, other) for other in taken):
            raise BadInput(f"{path}: {option} would write over another of this command's files")
        taken.append(path)


def _kept_by_the_user(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            if file.read(len(_SQLITE)) == _SQLITE:
                return "a records database"
    except OSError:
        return None
    return "a fleetmap or a scenario" if path.suffix.casefold() in (".yaml", ".yml") else None


def _same(one: Path, other: Path) -> bool:
    return one.samefile(other) if one.exists() and other.exists() else one.resolve() == other.resolve()


class _NamedInErrors(FileIO):
    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            error.filename = self.name
            raise


def open_output(path: Path) -> BufferedWriter:
    try:
        return BufferedWriter(_NamedInErrors(path, "w"))
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None


def write_output(path: Path, data: bytes) -> None:
    with open_output(path) as file:
        file.write(data)
