"""`find` lists the files that are like one file, as they are now."""

import pytest

from dupfinder import DupfinderError, Relation
from dupfinder.kinds import registry
from dupfinder.model.options import SCHEMES, Options
from dupfinder.queries import find as lookup
from dupfinder.store import reserve
from dupfinder.store.cache_file import cache_info
from tests.kinds.pictures.editing import cropped
from tests.kinds.pictures.making import photo
from tests.scanning.trees import binary, text, words

pytestmark = pytest.mark.usefixtures("in_process")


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


def test_after_an_upgrade_find_reads_again_what_has_gone_stale(tree, find, monkeypatch):
    tree.write("letter.txt", text(1)), tree.write("archive.bin", binary(1))
    tree.scan(workers=1)
    monkeypatch.setattr(registry, "PIPELINE_VERSION", registry.PIPELINE_VERSION + 1)
    tree.write("other/new.txt", text(2))
    tree.scan("other", workers=1)  # which drops the old version's fingerprints
    assert find(text(1, [5])) == [("letter.txt", Relation.SIMILAR)]
    assert find(binary(1)) == [("archive.bin", Relation.IDENTICAL)]


def test_on_a_full_disk_find_does_not_answer_nothing(tree, find, monkeypatch):
    tree.write("old/a.bin", binary(1))
    tree.scan(workers=1)
    (tree / "old").rename(tree / "new")
    monkeypatch.setattr(reserve, "free_bytes", lambda _: 0)
    tree.scan(workers=1)
    with pytest.raises(DupfinderError, match="nearly full"):
        find(binary(1))
    assert find(binary(1), "new") == [("new/a.bin", Relation.IDENTICAL)]
