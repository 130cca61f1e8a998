"""A thread that does all the writing, so that no disk and no lock can hold up call processing."""

import sqlite3
import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from pathlib import Path
from typing import Any, NamedTuple

from trunking.errors import CannotRun
from trunking.events import encode_lines
from trunking.events.base import Event
from zonectl.records.database import explain, transaction

PERIOD = 0.2
LOCK_WAIT_MS = 2000
EVENTS_A_CHUNK = 1000  # encoding one holds Python's lock for about a millisecond
CHUNKS_A_TRANSACTION = 50
MOST_WAITING = 64 << 20  # bytes of log that wait for a full disk or a lock; beyond it the oldest go

Statement = tuple[str, Sequence[Any]]


class Chunk(NamedTuple):
    statement: Statement
    events: int
    size: int


class Log:
    """Events on their way to one table. `calendar` is the Unix time of their t = 0."""

    def __init__(self, table: str, calendar: float) -> None:
        self.events: deque[Event] = deque()
        self._table, self._calendar = table, calendar

    def take(self, count: int) -> Chunk:
        """One statement for them all: row by row, the thread would wait for Python's lock after each."""
        events = [self.events.popleft() for _ in range(count)]
        lines, values = encode_lines(events).decode(), list[Any]()
        for event, line in zip(events, lines.split("\n"), strict=False):
            values += (self._calendar + event.t, event.__struct_config__.tag, line)
        sql = f"INSERT INTO {self._table} (at, event, data) VALUES " + ",".join(["(?,?,?)"] * count)
        return Chunk((sql, values), count, len(lines))


class Writer:
    def __init__(self, database: sqlite3.Connection, path: Path) -> None:
        self.path = path
        self.status: dict[str, Any] = {"file": str(path), "error": None, "dropped": 0}
        self.on_status: Callable[[str | None], None] = lambda error: None  # called in the thread
        self.together = threading.RLock()  # what is put while it is held goes in one transaction
        self.count = 0
        self._database = database
        self._chunk_size = min(EVENTS_A_CHUNK, database.getlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER) // 3)
        self._logs: list[Log] = []
        self._new: list[Statement] = []
        self._asked: list[Future[None]] = []
        self._changes: list[Statement] = []
        self._chunks: deque[Chunk] = deque()
        self._waiting = 0
        self._wake = threading.Event()
        self._closing = False
        self._thread = threading.Thread(target=self._run, name="records", daemon=True)

    def start(self) -> None:
        """From now on the database is the thread's."""
        self._database.execute(f"PRAGMA busy_timeout = {LOCK_WAIT_MS}")
        self._thread.start()

    def log(self, table: str, calendar: float) -> Callable[[Event], None]:
        self._logs.append(log := Log(table, calendar))
        return log.events.append

    def put(self, sql: str, *values: Any) -> None:
        """It is kept until it has been written, however long that takes."""
        with self.together:
            self._new.append((sql, values))
            self.count += 1

    def written(self) -> Future[None]:
        """Done when all that has been put is on the disk, or has `CannotRun` if that has just failed."""
        future: Future[None] = Future()
        future.set_running_or_notify_cancel()  # so that a caller who gives up cannot cancel it
        with self.together:
            self._asked.append(future)
        self._wake.set()
        return future

    def close(self) -> None:
        """Raises `CannotRun` if anything is left unwritten."""
        self._closing = True
        self._wake.set()
        if self._thread.ident:
            self._thread.join()
        if lost := self.status["dropped"] + sum(c.events for c in self._chunks) + len(self._changes):
            cause = self.status["error"] or f"{self.path} could not be written for a time"
            raise CannotRun(f"{cause}; {lost} records are lost")

    def _run(self) -> None:
        last = False
        while not last:
            self._wake.wait(PERIOD)
            self._wake.clear()
            last = self._closing
            self._write_all()

    def _write_all(self) -> None:
        with self.together:
            self._changes += self._new
            asked, self._new, self._asked = self._asked, [], []
        self._gather_logs()
        if not (self._changes or self._chunks or asked):
            return
        # Changes go first and alone, since somebody is waiting for them.
        error = self._write(self._changes)
        if error is None:
            self._changes = []
        for future in asked:
            if error:
                future.set_exception(CannotRun(error))
            else:
                future.set_result(None)
        while self._chunks and error is None:
            batch = [self._chunks[n].statement for n in range(min(len(self._chunks), CHUNKS_A_TRANSACTION))]
            error = self._write(batch)
            for _ in () if error else batch:
                self._pop_chunk()
        if error != self.status["error"]:
            self.status["error"] = error
            self.on_status(error)

    def _gather_logs(self) -> None:
        for log in self._logs:
            left = len(log.events)
            while count := min(left, self._chunk_size):
                left -= count
                self._chunks.append(chunk := log.take(count))
                self._waiting += chunk.size
        while self._waiting > MOST_WAITING and self.status["error"]:
            self.status["dropped"] += self._pop_chunk()

    def _pop_chunk(self) -> int:
        chunk = self._chunks.popleft()
        self._waiting -= chunk.size
        return chunk.events

    def _write(self, statements: list[Statement]) -> str | None:
        try:
            if statements:
                with transaction(self._database):
                    for sql, values in statements:
                        self._database.execute(sql, values)
        except sqlite3.Error as error:
            return f"{self.path} cannot be written: {explain(error)}"
        return None
