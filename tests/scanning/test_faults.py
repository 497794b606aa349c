"""Whatever goes wrong during a scan is said, and the scan goes on."""

import contextlib
import os
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from dupfinder import DupfinderError, Relation
from dupfinder.kinds.documents.limits import TEXT_BYTES
from dupfinder.store import cache_file
from tests.scanning.trees import text

PAIR = ["a.txt", "b.txt"]


@pytest.fixture(autouse=True)
def pair(tree):
    tree.write("a.txt", text(1), date=2000), tree.write("b.txt", text(1, [5]), date=1000)


def once_at(stage, action):
    def progress(step):
        if step.stage == stage and not done:
            done.append(action())

    done = []
    return progress


def test_a_file_that_vanishes_or_changes_before_it_is_read(tree):
    gone, changed = tree.write("gone.txt", text(1)), tree.write("changed.txt", text(1))
    meddle = once_at("Reading files", lambda: (gone.unlink(), changed.write_text(text(2))))
    result = tree.scan(progress=meddle)
    assert [*map(tree.names, result.groups)] == [PAIR]
    assert tree.skipped(result) == {
        "gone.txt": "it is no longer there",
        "changed.txt": "it changed during the scan",
    }


def test_a_file_that_changes_before_it_is_compared_leaves_no_verdict(tree):
    result = tree.scan(progress=once_at("Comparing", lambda: tree.write("b.txt", text(1) + "\n")))
    assert not result.groups
    assert "changed during the scan" in result.skipped[0].reason
    tree.write("b.txt", text(1, [5]))
    assert tree.scan().groups[0].rows[1].relation is Relation.SIMILAR


@pytest.mark.needs("pipes")
def test_a_pipe_that_takes_a_name_in_mid_scan_is_not_waited_for(tree):
    path = tree.write("c.txt", text(2))
    result = tree.scan(progress=once_at("Reading files", lambda: (path.unlink(), os.mkfifo(path))))
    assert tree.skipped(result) == {"c.txt": "it is not a regular file"}


def test_past_the_size_limit_a_file_is_skipped_and_matched_by_its_bytes(tree):
    for name in ("huge.log", "huge (1).log"):
        os.truncate(tree.write(name, text(2) * 10), TEXT_BYTES + 1)
    result = tree.scan()
    assert [*map(tree.names, result.groups)] == [["huge.log", "huge (1).log"], PAIR]
    assert "larger than the limit" in tree.skipped(result)["huge.log"]


@pytest.mark.parametrize("start", [0, 40_000])
def test_a_damaged_cache_is_started_anew(tree, start):
    tree.scan()
    data = cache_file.cache_path().read_bytes()
    cache_file.cache_path().write_bytes(data[:start].ljust(len(data), b"?"))
    result = tree.scan()
    assert [*map(tree.names, result.groups)] == [PAIR]
    assert "was damaged" in result.warnings[0]
    assert tree.scan().decoded == 0


def test_a_newer_cache_is_refused_and_left_alone(tree):
    tree.scan()
    with contextlib.closing(sqlite3.connect(cache_file.cache_path())) as database:
        database.execute(f"PRAGMA user_version = {cache_file.FORMAT + 1}")
    before = cache_file.cache_path().read_bytes()
    result = tree.scan()
    assert [*map(tree.names, result.groups)] == [PAIR]
    assert "newer dupfinder" in result.warnings[0]
    assert cache_file.cache_path().read_bytes() == before
    with pytest.raises(DupfinderError, match="newer dupfinder"):
        cache_file.cache_info()


@pytest.mark.needs("limits")
@pytest.mark.parametrize("room", [0, 100_000, 600_000])
def test_a_full_disk_costs_only_the_cache(tree, room):
    for seed in range(2, 300):
        tree.write(f"{seed}.txt", text(seed))
    program = (
        "import resource, sys, dupfinder;"
        f"resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}));"
        "result = dupfinder.scan(sys.argv[1]); print(len(result.groups), result.warnings[0])"
    )
    said = subprocess.check_output([sys.executable, "-B", "-c", program, tree.root], text=True)
    assert said.startswith("1 Nothing was remembered") and "cache.sqlite" in said
    result = tree.scan()
    assert (len(result.groups), result.warnings) == (1, ())


def test_two_scans_at_once_share_the_cache(tree):
    for seed in range(2, 200):
        tree.write(f"{seed}.txt", text(seed))
    with ThreadPoolExecutor() as threads:
        first, second = threads.map(lambda _: tree.scan(workers=1), range(2))
    assert first.groups == second.groups != ()
    assert first.warnings == second.warnings == ()
    assert tree.scan().decoded == 0


@pytest.mark.needs("modes")
def test_the_cache_is_readable_by_its_owner_only(tree):
    def look():
        modes.update(path.stat().st_mode & 0o777 for path in folder.glob("cache*"))

    modes, folder = set(), cache_file.cache_path().parent
    tree.scan(progress=once_at("Comparing", look))
    assert (modes, folder.stat().st_mode & 0o777) == ({0o600}, 0o700)
