"""Opening a records file, and bringing it up to this release's version."""

import fcntl
import sqlite3
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import msgspec

from trunking.errors import BadInput, CannotRun
from zonectl.records.schema import APPLICATION_ID, MIGRATIONS

IN_MEMORY = Path(":memory:")
OPENING_WAIT = 5.0


def explain(error: sqlite3.Error) -> str:
    return {
        sqlite3.SQLITE_BUSY: "another program has it locked",
        sqlite3.SQLITE_FULL: "the disk is full",
        sqlite3.SQLITE_IOERR: "the disk is full, or has failed",
        sqlite3.SQLITE_READONLY: "it, or its folder, is read-only",
        sqlite3.SQLITE_CANTOPEN: "it cannot be opened",
        sqlite3.SQLITE_NOTADB: "it is not a records file",
        sqlite3.SQLITE_CORRUPT: "it is damaged",
    }.get(_code(error), str(error))


def _code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        wrong = _code(error) in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_ERROR)
        raise (BadInput if wrong else CannotRun)(f"{path}: {explain(error)}") from None
    except msgspec.DecodeError as error:
        raise BadInput(f"{path}: it is damaged: {error}") from None


def _connect(path: Path, options: str) -> sqlite3.Connection:
    uri = "file::memory:" if path == IN_MEMORY else f"{path.absolute().as_uri()}?{options}"
    return sqlite3.connect(uri, timeout=OPENING_WAIT, isolation_level=None, check_same_thread=False, uri=True)


def _look(path: Path) -> sqlite3.Connection:
    """Changes nothing, and leaves nothing beside the file."""
    in_use = Path(f"{path.resolve()}-wal").exists()
    return _connect(path, "mode=ro" if in_use else "immutable=1")


def _version(database: sqlite3.Connection, path: Path) -> int:
    maker, version, tables = database.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if maker != APPLICATION_ID and (maker or version or tables):
        raise BadInput(f"{path}: it is another program's database, not a records file")
    if version > len(MIGRATIONS):
        raise BadInput(
            f"{path}: its records are of version {version}, and this release reads up to {len(MIGRATIONS)}. "
            "The file is untouched; upgrade zonectl"
        )
    return int(version)


def _check_place(path: Path) -> None:
    if path.is_dir():
        raise BadInput(f"{path}: it is a folder; name a file")
    if not path.parent.is_dir():
        raise BadInput(f"{path}: there is no folder {path.parent}")


def open_to_write(path: Path) -> sqlite3.Connection:
    """Makes the file if there is none."""
    _check_place(path)
    if path != IN_MEMORY and path.exists():
        # A file that cannot be read this way is mended, or refused, when it is opened in earnest.
        with suppress(sqlite3.Error), closing(_look(path)) as untouched:
            _version(untouched, path)
    with explained(path), ExitStack() as unless_opened:
        database = unless_opened.enter_context(closing(_connect(path, "mode=rwc")))
        if _version(database, path) < len(MIGRATIONS):
            _migrate(database, path)
        _use_wal(database)
        database.execute("PRAGMA synchronous = FULL")
        unless_opened.pop_all()
    return database


def _use_wal(database: sqlite3.Connection) -> None:
    """So that readers never hold up the writer. SQLite does not wait for a lock to make this change."""
    deadline = time.monotonic() + OPENING_WAIT
    while True:
        try:
            database.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if _code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.05)


def _migrate(database: sqlite3.Connection, path: Path) -> None:
    """All the steps or none. The lab and the controller may both be trying."""
    with transaction(database):
        for step in MIGRATIONS[_version(database, path) :]:
            for statement in step:
                database.execute(statement)
        database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        database.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")


@contextmanager
def transaction(database: sqlite3.Connection) -> Iterator[None]:
    database.execute("BEGIN IMMEDIATE")
    try:
        yield
        database.execute("COMMIT")
    finally:
        if database.in_transaction:
            database.execute("ROLLBACK")


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    """One moment's view of a file, which a controller may be writing. An older one is upgraded in a copy."""
    _check_place(path)
    if not path.exists():
        raise BadInput(f"{path}: no such file")
    with explained(path), ExitStack() as stack:
        database = stack.enter_context(closing(_look(path)))
        if _version(database, path) < len(MIGRATIONS):
            copy = stack.enter_context(closing(sqlite3.connect("", isolation_level=None)))
            database.backup(copy)
            _migrate(database := copy, path)
        database.execute("BEGIN")
        yield database


@contextmanager
def sole_controller(path: Path) -> Iterator[None]:
    """Two controllers would each overwrite the other's changes."""
    if path == IN_MEMORY:
        yield
        return
    marker = Path(f"{path.resolve()}-lock")
    try:
        file = marker.open("a")
    except OSError as error:
        raise CannotRun(f"{marker}: {error.strerror}") from None
    with file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise CannotRun(f"{path}: another controller is keeping its records there") from None
        try:
            yield
        finally:
            marker.unlink(missing_ok=True)
