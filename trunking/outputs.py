"""The files that a command writes: none may cost the user another, and an error names its file."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from io import BufferedWriter, FileIO
from pathlib import Path
from secrets import token_hex
from typing import Any

from trunking.errors import BadInput

_SQLITE = b"SQLite format 3\0"


def check_outputs(outputs: Mapping[str, Path], others: Iterable[Path] = ()) -> None:
    """Before any is opened. `outputs` are by option, and `others` are the command's other files."""
    taken = list(others)
    for option, path in outputs.items():
        if path.is_file() and (kind := _kept_by_the_user(path)):
            raise BadInput(f"{path}: {option} would write over {kind}")
        check_place(option, path, taken)
        taken.append(path)


def check_place(option: str, path: Path, others: Iterable[Path]) -> None:
    """All that is checked of a file that the user has asked to replace."""
    if path.is_dir() or not path.parent.is_dir():
        raise BadInput(f"{path}: {'that is a folder' if path.is_dir() else 'there is no such folder'}")
    is_device = path.exists() and not path.is_file()  # such as /dev/null
    if not is_device and any(_same(path, other) for other in others):
        raise BadInput(f"{path}: {option} would write over another of this command's files")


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


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file that takes the place of `path` once it is whole, so a failure spoils no earlier one."""
    if path.exists() and not path.is_file():
        raise BadInput(f"{path}: not a plain file")
    target = path.resolve()
    partial = target.with_name(f"{token_hex(4)}.partial")
    try:
        partial.touch(exist_ok=False)
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None
    try:
        yield partial
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
