"""Writing a command's result without costing the user a file."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from secrets import token_hex

from trunking.errors import BadInput


def check_output(output: Path, *inputs: Path) -> None:
    """Raises BadInput if `output` has no folder, is one, or is among the `inputs`."""
    if not output.parent.is_dir():
        raise BadInput(f"{output}: there is no folder {output.parent}")
    if output.is_dir():
        raise BadInput(f"{output}: this is a folder; name the file to write")
    if output.exists() and any(file.exists() and output.samefile(file) for file in inputs):
        raise BadInput(f"{output}: this is one of the files to read; name another to write")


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
