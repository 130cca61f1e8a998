import queue
import sqlite3
from contextlib import closing

import pytest

from trunking.errors import CannotRun
from trunking.events.calls import Deregistered
from zonectl.records import writer as module
from zonectl.records.database import open_to_write
from zonectl.records.writer import Writer

PUT = "INSERT INTO outages VALUES (?, ?)"


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr(module, "LOCK_WAIT_MS", 10)
    monkeypatch.setattr(module, "PERIOD", 0.01)
    return tmp_path / "records.db"


@pytest.fixture
def database(path):
    with closing(open_to_write(path)) as connection:
        yield connection


def test_what_a_lock_holds_up_is_written_when_it_goes(path, database):
    writer, states = Writer(database, path), queue.Queue()
    writer.on_status, log = states.put, writer.log("call_log", 1000.0)
    writer.start()
    with closing(sqlite3.connect(path, isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        writer.put(PUT, 1, "first")
        log(Deregistered(2.5, 7, "Caf\u00e9 'A'", "silent"))
        with pytest.raises(CannotRun, match="another program has it locked"):
            writer.written().result(30)
        other.execute("COMMIT")
        assert "locked" in states.get(timeout=30)
        assert states.get(timeout=30) is None
        assert other.execute("SELECT * FROM outages").fetchall() == [(1, "first")]
        logged = other.execute("SELECT at, event, json_extract(data, '$.site') FROM call_log").fetchall()
        assert logged == [(1002.5, "deregistered", "Caf\u00e9 'A'")]
    writer.close()


def test_a_full_disk_is_named_and_what_waits_for_it_is_bounded(path, database, monkeypatch):
    monkeypatch.setattr(module, "MOST_WAITING", 300_000)
    database.execute("PRAGMA max_page_count = 1")  # which SQLite raises to the size that it has
    writer = Writer(database, path)
    log = writer.log("call_log", 0.0)
    writer.start()
    writer.put(PUT, 1, "x" * 50_000)
    for number in range(20_000):
        log(Deregistered(0, number, "A", "silent"))
    for _ in range(2):
        with pytest.raises(CannotRun, match="the disk is full"):
            writer.written().result(30)
    with pytest.raises(CannotRun, match="the disk is full; 20001 records are lost"):
        writer.close()
    assert 15_000 < writer.status["dropped"] < 20_000
    assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
