import contextlib
import json
import sqlite3

import pytest

from dupfinder.store import encoding
from dupfinder.store.migrations import NewerFormat, migrate
from dupfinder.wording.differences import Advantage
from tests.cleanup.making import copies, file_at, group, row

FIRST, SECOND = "CREATE TABLE t (a); INSERT INTO t VALUES (1)", "ALTER TABLE t ADD b DEFAULT 2"


@pytest.fixture
def database():
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        migrate(database, "state", [FIRST])
        yield database


def state_of(database):
    (version,) = database.execute("PRAGMA user_version").fetchone()
    return version, database.execute("SELECT * FROM t").fetchall()


def test_each_step_runs_once(database):
    for _ in range(2):
        migrate(database, "state", [FIRST, SECOND])
        assert state_of(database) == (2, [(1, 2)])


def test_a_step_that_fails_leaves_the_old_format_whole(database):
    with pytest.raises(sqlite3.OperationalError):
        migrate(database, "state", [FIRST, SECOND, "DELETE FROM t; no such statement"])
    assert state_of(database) == (1, [(1,)])


def test_the_very_next_format_is_refused_and_left_alone(database):
    with pytest.raises(NewerFormat, match=r"state .* \(format 1; this one reads 0\)"):
        migrate(database, "state", [])
    assert state_of(database) == (1, [(1,)])


def test_a_new_field_does_not_make_a_stored_group_damaged(tmp_path):
    found = copies(tmp_path, "a", "b")
    stored = encoding.encode_group(found)
    stored["rows"][0]["new"] = stored["rows"][0]["traits"]["new"] = 1
    assert encoding.decode_group(stored) == found


def test_an_advantage_whose_term_has_gone_is_still_an_advantage(tmp_path):
    a, b = file_at(tmp_path / "a", b"a"), file_at(tmp_path / "b", b"b")
    found = group(a, row(b, "same-content", a, advantages=(Advantage.NOT_COMPARED,)))
    stored = json.dumps(encoding.encode_group(found)).replace("NOT_COMPARED", "RENAMED")
    better = encoding.decode_group(json.loads(stored)).rows[1]
    assert [*map(str, better.advantages)] == [Advantage.NOT_COMPARED]
