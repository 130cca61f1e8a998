import sqlite3
from contextlib import closing

import pytest

from trunking.errors import BadInput, CannotRun
from zonectl.records import database
from zonectl.records.database import open_to_write, reading, sole_controller
from zonectl.records.schema import MIGRATIONS


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a #1?.db"


def sql(path, *statements):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return [connection.execute(statement).fetchall() for statement in statements][-1]


def folder(path):
    return {file.name: (file.read_bytes(), file.stat().st_mtime_ns) for file in path.parent.iterdir()}


def newer(path):
    open_to_write(path).close()
    sql(path, f"PRAGMA user_version = {len(MIGRATIONS) + 1}")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (newer, "version 2, and this release reads up to 1"),
        (lambda path: sql(path, "CREATE TABLE recipes (name)"), "another program's database"),
        (lambda path: path.write_text("sites: []\n" * 50), "not a records file"),
    ],
)
def test_a_file_that_is_not_ours_to_write_is_refused_untouched(path, make, message):
    make(path)
    before = folder(path)
    with pytest.raises(BadInput, match=message):
        open_to_write(path)
    with pytest.raises(BadInput, match=message), reading(path):
        pass
    assert folder(path) == before


def test_a_bad_place_is_named(tmp_path):
    with pytest.raises(BadInput, match="it is a folder"):
        open_to_write(tmp_path)
    with pytest.raises(BadInput, match="there is no folder"):
        open_to_write(tmp_path / "no" / "a.db")


def test_an_older_file_is_upgraded_with_its_rows_but_not_by_a_reader(path, monkeypatch):
    open_to_write(path).close()
    sql(path, "INSERT INTO outages VALUES (7, '{}')")
    monkeypatch.setattr(database, "MIGRATIONS", [*MIGRATIONS, ("ALTER TABLE outages ADD cost DEFAULT 5",)])
    with reading(path) as copy:
        assert copy.execute("SELECT * FROM outages").fetchall() == [(7, "{}", 5)]
    assert sql(path, "PRAGMA user_version") == [(1,)]
    open_to_write(path).close()
    assert (sql(path, "PRAGMA user_version"), sql(path, "SELECT * FROM outages")) == ([(2,)], [(7, "{}", 5)])


def test_an_upgrade_that_fails_leaves_the_file_as_it_was(path, monkeypatch):
    open_to_write(path).close()
    monkeypatch.setattr(
        database, "MIGRATIONS", [*MIGRATIONS, ("DROP TABLE audit", "DROP TABLE nothing_here")]
    )
    with pytest.raises(BadInput):
        open_to_write(path)
    assert (sql(path, "PRAGMA user_version"), sql(path, "SELECT * FROM audit")) == ([(1,)], [])


def test_a_file_has_one_controller_at_a_time(path):
    with sole_controller(path), pytest.raises(CannotRun, match="another controller"), sole_controller(path):
        pass
    with sole_controller(path):
        pass
    assert folder(path) == {}
