"""The management token and the site link key. Neither goes on a command line, which others can read."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from trunking.errors import BadInput

TOKEN = "ZONECTL_TOKEN"
LINK_KEY = "ZONECTL_LINK_KEY"
SHORTEST = 16


def secret(name: str, needed_for: str | None = None) -> str:
    """From the variable `name`, or the file that `name`_FILE names. `needed_for` is a far host."""
    value, file = os.environ.get(name, "").strip(), os.environ.get(f"{name}_FILE")
    if file and not value:
        value = _read_or_make(Path(file), f"{name}_FILE")
    if not (value.isascii() and value.isprintable()):
        raise BadInput(f"{name} should be printable ASCII")
    if needed_for and len(value) < SHORTEST:
        raise BadInput(f"{needed_for} is beyond loopback, so set {name} to {SHORTEST} or more characters")
    return value


def _read_or_make(path: Path, variable: str) -> str:
    try:
        if not path.exists():
            # Linked into place, so that nodes which start together all read one whole secret.
            with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft, suppress(FileExistsError):
                print(secrets.token_urlsafe(24), file=draft, flush=True)
                os.link(draft.name, path)
        return path.read_text(errors="replace").strip()
    except OSError as error:
        raise BadInput(f"{variable}: {path}: {error.strerror}") from None
