"""A result never depends on the cache, and a fault of this computer is never stored in it."""

import contextlib
import errno
import os
import pickle
import sqlite3
from types import SimpleNamespace
from unittest import mock

import pytest

from dupfinder import Kind
from dupfinder.cli import main
from dupfinder.kinds import registry
from dupfinder.model.errors import PassingFault, Unreadable
from dupfinder.model.options import Options
from dupfinder.queries.find import find
from dupfinder.scanning.read import reader
from dupfinder.scanning.workers.pool import Pool
from dupfinder.scanning.workers.worker import as_failure
from dupfinder.store import cache, reserve
from dupfinder.store.cache_file import clear_cache
from dupfinder.wording.failures import Notice
from tests.kinds.pictures.making import photo, scaled
from tests.scanning.trees import text


@pytest.fixture
def pairs(tree, in_process):
    """Three pairs of texts and one of pictures. Returns what a scan without the cache finds."""
    for seed in range(3):
        tree.write(f"old/{seed}.txt", text(seed)), tree.write(f"old/{seed}b.txt", text(seed, [5]))
    scaled(photo(1), 0.5).save(tree / "old/a.png"), scaled(photo(1), 0.4).save(tree / "old/b.jpg")
    found = summary(tree.scan(cache=False, workers=1))
    assert len(found) == 4
    return found


def summary(result):
    return sorted(
        [(os.path.basename(row.path), row.relation, row.similarity, row.note) for row in group]
        for group in result.groups
    )


def fill_the_disk(monkeypatch):
    monkeypatch.setattr(reserve, "free_bytes", lambda _: 0)


@pytest.mark.parametrize("stage", ["Reading files", "Comparing"])
@pytest.mark.parametrize("is_warm", [False, True])
@pytest.mark.parametrize("mishap", [lambda _: clear_cache(), fill_the_disk], ids=["clear", "fill"])
def test_losing_the_cache_in_mid_scan_changes_no_result(
    tree, pairs, monkeypatch, mishap, is_warm, stage
):
    if is_warm:
        tree.scan(workers=1)
        (tree / "old").rename(tree / "new")
    monkeypatch.setattr(cache, "FLUSH_SECONDS", 0)
    result = tree.scan(workers=1, progress=lambda step: step.stage == stage and mishap(monkeypatch))
    assert (summary(result), result.skipped) == (pairs, ())


@contextlib.contextmanager
def failing(step, fault):
    matcher = registry.SPECS[Kind.DOCUMENT].matcher.replace(":", ".")
    with mock.patch(f"{matcher}.{step}", side_effect=fault):
        yield


@pytest.mark.parametrize("step", ["fingerprint", "compare"])
@pytest.mark.parametrize(
    ("fault", "notice"),
    [(MemoryError(), Notice.MEMORY_SHORT), (ImportError("no lxml"), Notice.DECODER_MISSING)],
)
def test_a_passing_fault_is_reported_and_never_stored(tree, pairs, step, fault, notice):
    with failing(step, fault):
        result = tree.scan(workers=1)
        assert (result.complete, [each.term for each in result.notices]) == (False, [notice])
        assert main(["scan", str(tree.root), "--workers", "1"]) == 1
    assert len(find(str(tree / "old/0.txt"), [], Options(workers=1))) == 2
    assert summary(tree.scan(workers=1)) == pairs


def test_a_file_that_was_called_damaged_is_tried_again(tree, pairs):
    with failing("fingerprint", Unreadable("it is damaged")):
        assert len(tree.scan(workers=1).skipped) == 6
    assert summary(tree.scan(workers=1)) == pairs


@pytest.mark.parametrize(
    "error",
    [
        OSError(errno.ENOMEM, "Cannot allocate memory"),
        RuntimeError("std::bad_alloc"),
        ImportError("cv2.so: failed to map segment from shared object"),
    ],
)
def test_a_lack_of_memory_is_never_called_damage(error):
    damaged = Unreadable("it is damaged")
    damaged.__cause__ = error
    for failure in map(as_failure, (error, damaged)):
        assert isinstance(failure, PassingFault) and "not enough memory" in str(failure)


def test_a_new_version_of_a_library_makes_only_its_kind_be_read_again(tree, pairs, monkeypatch):
    tree.scan(workers=1)
    assert registry._installed("Pillow").startswith("Pillow=1")
    monkeypatch.setattr(registry, "_installed", upgraded("Pillow", registry._installed))
    assert tree.scan(workers=1).decoded == 2


def upgraded(library, installed):
    return lambda name: installed(name) + ".1" * (name == library)


@pytest.mark.parametrize(("age", "is_trusted"), [(0.005, False), (1, True)])
def test_a_date_within_the_clocks_tick_is_not_trusted(
    tree, in_process, monkeypatch, age, is_trusted
):
    status = tree.write("a.txt", text(1)).stat()
    if status.st_mtime_ns % 10**9 == 0:
        pytest.skip("this disk counts whole seconds")
    now = status.st_mtime_ns + int(age * 1e9)
    monkeypatch.setattr(reader, "time", SimpleNamespace(time_ns=lambda: now))
    tree.scan()
    steps = []
    tree.scan(progress=steps.append)
    assert any(step.stage == "Reading files" and step.total for step in steps) != is_trusted


def test_a_renamed_folder_of_files_of_one_size_costs_work_by_the_file(
    tree, in_process, monkeypatch
):
    """Counts the steps of SQLite's virtual machine, and the bytes that are sent to workers."""
    connect, run, steps, sent, costs = sqlite3.connect, Pool._run, [], [], []

    def sending(pool, job, arguments, seconds):
        sent.append(len(pickle.dumps(arguments)))
        return run(pool, job, arguments, seconds)

    def counting(*arguments, **options):
        database = connect(*arguments, **options)
        database.set_progress_handler(lambda: steps.append(1), 100)
        return database

    monkeypatch.setattr(sqlite3, "connect", counting)
    monkeypatch.setattr(Pool, "_run", sending)
    monkeypatch.setattr(cache, "_AT_ONCE", 5)  # as many queries as a large folder would take
    for count in (100, 400):
        clear_cache()
        for number in range(count):
            tree.write(f"{count}/old/{number}.txt", text(number)[:200])
        tree.scan(str(count), workers=1)
        (tree / f"{count}/old").rename(tree / f"{count}/new")
        steps.clear(), sent.clear()
        assert tree.scan(str(count), workers=1).decoded == 0
        costs.append((len(steps), sum(sent)))
    assert all(few < many < 4.5 * few for few, many in zip(*costs, strict=True))
