"""Questions about single files: find, watch and compare."""

import contextlib
import queue
import threading
import time

import pytest

from dupfinder import DupfinderError, Relation
from dupfinder.model.options import SCHEMES, Options
from dupfinder.queries import find as lookup
from dupfinder.queries import watch as watching
from dupfinder.queries.compare import explain
from dupfinder.store.cache_file import cache_info
from tests.kinds.pictures.editing import cropped
from tests.kinds.pictures.making import photo
from tests.scanning.trees import binary, text, words


@pytest.fixture
def find(tree, tmp_path):
    def find(content, *folders):
        asked = tmp_path / "asked"
        asked.write_bytes(content.encode() if isinstance(content, str) else content)
        group = lookup.find(str(asked), [str(tree / folder) for folder in folders], Options())
        return [(tree.name(row.path), row.relation) for row in group.rows[1:]]

    return find


@pytest.mark.parametrize("scheme", SCHEMES)
def test_find_lists_the_known_files_best_first(tree, find, scheme):
    tree.write("same.txt", text(1)), tree.write("wrapped.txt", "\n".join(words(1)))
    tree.write("edited.txt", text(1, [5, 90])), tree.write("other.txt", text(2))
    tree.scan(scheme=scheme)
    assert find(text(1)) == [
        ("same.txt", Relation.IDENTICAL),
        ("wrapped.txt", Relation.SAME_CONTENT),
        ("edited.txt", Relation.SIMILAR),
    ]
    assert cache_info().files == 4


def test_find_knows_pictures_and_other_files(tree, find, tmp_path):
    photo(1).save(tree / "photo.jpg")
    tree.write("film.mp4", binary(1, 100_000))
    tree.scan()
    cropped(photo(1), 0.1, 0.1, 0.8, 0.8).save(tmp_path / "crop.jpg")
    assert find((tmp_path / "crop.jpg").read_bytes()) == [("photo.jpg", Relation.SIMILAR)]
    assert find(binary(1, 100_000)) == [("film.mp4", Relation.IDENTICAL)]
    assert find(binary(1, 100_000)[:-1] + b"?") == []


def test_find_reaches_every_scan_and_no_file_that_is_gone_or_changed(tree, find):
    for seed in range(6):
        tree.write(f"{seed}/a.txt", text(seed))
        tree.scan(str(seed))
    (tree / "1/a.txt").unlink()
    tree.write("2/a.txt", text(9))
    found = [name for seed in range(6) for name, _ in find(text(seed, [7]))]
    assert found == [f"{seed}/a.txt" for seed in (0, 3, 4, 5)]


def test_find_keeps_to_the_folders_given(tree, find):
    tree.write("known/a.txt", text(1)), tree.write("new/a.txt", text(1))
    tree.scan("known")
    assert find(text(1), "new") == [("new/a.txt", Relation.IDENTICAL)]


def test_find_does_not_call_a_damaged_file_new(find):
    with pytest.raises(DupfinderError, match="asked: it is damaged"):
        find(b"\x89PNG\r\n\x1a\n" + bytes(50))


@contextlib.contextmanager
def watched(tree):
    found, cancel, ready = queue.Queue(), threading.Event(), threading.Event()
    arguments = ([str(tree.root)], Options(), found.put, cancel, None, ready.set)
    thread = threading.Thread(target=watching.watch, args=arguments)
    thread.start()
    try:
        assert ready.wait(30)
        yield found
    finally:
        cancel.set()
        thread.join()


def test_watch_reports_a_file_once_it_is_whole(tree):
    tree.write("there.txt", text(1))
    with watched(tree) as found:
        tree.write("unlike.txt", text(2)), tree.write("film.txt.part", text(1))
        tree.write(".hidden/a.txt", text(1))
        with open(tree / "slow.txt", "w") as file:
            for part in (text(1)[:1500], text(1)[1500:]):
                file.write(part)
                file.flush()
                time.sleep(0.4)
        group = found.get(timeout=30)
    assert tree.names(group) == ["slow.txt", "there.txt"]
    assert group.rows[1].relation is Relation.IDENTICAL
    assert found.empty()


def test_watch_looks_into_a_folder_that_is_moved_in(tree, tmp_path):
    tree.write("there.txt", text(1))
    (tmp_path / "new").mkdir()
    (tmp_path / "new/a.txt").write_text(text(1, [5]))
    with watched(tree) as found:
        (tmp_path / "new").rename(tree / "new")
        assert tree.names(found.get(timeout=30)) == ["new/a.txt", "there.txt"]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_compare_gives_the_exact_figure_beside_the_estimate(tree, scheme):
    paths = tree.write("a.txt", text(1)), tree.write("b.txt", text(1, range(10, 300, 30)))
    found = explain(*map(str, paths), Options(scheme=scheme))
    exact = (298 - 30) / (298 + 30)  # ten changed words, each in three shingles
    assert found.similarity == pytest.approx(exact, abs=1e-4) == found.jaccard
    assert abs(found.estimate - exact) < 3 * found.standard_error < 0.15
    assert 0 < found.bands_agreeing < found.bands


def test_compare_says_when_files_are_unrelated_or_one(tree):
    letter, film = str(tree.write("a.txt", text(1))), str(tree.write("b.mp4", binary(1)))
    assert explain(letter, film, Options()).relation is None
    with pytest.raises(DupfinderError, match="one file"):
        explain(letter, letter, Options())
