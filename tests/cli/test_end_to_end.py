"""The guards with the real scan in front of them."""

import os
import random
from pathlib import Path

import pytest
from PIL import Image

from dupfinder.assets import resource
from tests.cleanup.making import contents
from tests.portable import has_symlinks, link

APPLY = ("apply", "report.csv", "--move-to", "away", "--yes")


@pytest.mark.parametrize("keep", ["quality", "newest", "shortest-path"])
def test_an_original_never_goes_in_favour_of_its_thumbnail(run, tmp_path, keep):
    (root := tmp_path / "photos").mkdir()
    original = root / "original.jpg"
    original.write_bytes((resource("samples") / "Pictures/Autumn 2024/Larches.jpg").read_bytes())
    os.utime(original, (1e9, 1e9))
    with Image.open(original) as picture:
        picture.reduce(2).save(root / "t.jpg", quality=90)
    scan = run("scan", root, "--mark", "same", "--keep", keep, "--csv", "report.csv")
    assert "1 same-content" in scan.out
    run(*APPLY)
    assert (original.exists(), (root / "t.jpg").exists()) == (True, keep != "quality")


def grow_tree(rng, root):
    folders = [root / name for name in ("safe", "a", "a/b", "c")]
    files = []
    for folder in folders:
        folder.mkdir(parents=True)
        link(folder / "door", rng.choice(folders))
    for number in range(30):
        path, kind = rng.choice(folders) / f"{number}.bin", rng.randrange(6)
        if files and kind < 2:
            (link, Path.hardlink_to)[kind](path, rng.choice(files))
        else:
            path.write_bytes(bytes([0, rng.randrange(8)]))
            files.append(path)
    return files


def real_files(root):
    paths = (root / name for name in contents(root))
    return {path: path.read_bytes() for path in paths if not path.is_symlink()}


# Without links, the edit of seed 5 leaves no row that may move, and so would test nothing.
@pytest.mark.parametrize("seed", range(12) if has_symlinks() else [*range(5), *range(6, 13)])
def test_no_tree_and_no_edit_of_a_report_loses_a_content(run, edit, tmp_path, seed):
    rng, root = random.Random(seed), tmp_path.resolve() / "tree"
    files = grow_tree(rng, root)
    folders = root, root / "a", root / ("c/door" if has_symlinks() else "a/../c")
    assert run("scan", *folders, "--protect", root / "safe", "--csv", "report.csv").status == 0
    changes = {}
    for path in files:
        other, door = rng.choice(files), rng.choice(files).parent / "door" / path.name
        tamper = [None, {"group": "1"}, {"path": other}, {"path": door}, {"relation": "identical"}]
        extra = rng.choice(tamper + [{}] * 8)
        action = {"action": rng.choice(["keep", "delete", "delete"])}
        changes[path] = None if extra is None else action | extra
    edit(root, changes)
    for path in rng.sample(files, 3):
        path.write_bytes(rng.randbytes(2))
    rng.choice(files).unlink()
    before = real_files(root)

    assert run(*APPLY).status in (0, 1)

    after = real_files(root)
    assert set(after.values()) == set(before.values())
    assert len(after) < len(before)
    assert all(path in after for path in before if path.parent.name == "safe")
    assert (run("undo").status, real_files(root)) == (0, before)
