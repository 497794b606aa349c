import random
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from benchmarks.kill_cleanups import Bench
from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cleanup.plan import make_plan
from dupfinder.cleanup.undo import undo
from dupfinder.review.marks import Marks
from tests.cleanup.making import PROJECT, file_at, group, row
from tests.portable import link


@pytest.mark.parametrize(
    "way",
    ["trash", pytest.param("Qt", marks=pytest.mark.needs("freedesktop")), "folder", "other disk"],
)
@pytest.mark.parametrize("what", ["file", "folder"])
def test_dying_at_any_step_loses_nothing(tmp_path, way, what):
    command = [sys.executable, "-m", "tests.cleanup.crashing", tmp_path.resolve(), way, what]
    assert int(subprocess.check_output(command, cwd=PROJECT)) >= 10


@pytest.mark.parametrize("command", ["scan", "folders"])
def test_clean_ups_killed_at_random_lose_nothing(tmp_path, command):
    bench = Bench(tmp_path.resolve(), seed=1, command=command)
    totals = sum(map(bench.round, bench.ways), Counter())
    assert totals["rounds"] == len(bench.ways)
    assert (totals["lost"], totals["stray"], totals["undo_failed"]) == (0, 0, 0)


def random_group(rng, root, number):
    """A file holds "picture:quality", so that what survives can be read from the disk."""

    def new(picture, quality):
        path = root / rng.choice(["safe", "x", "x/y", "z"]) / f"{rng.getrandbits(48)}"
        data = f"{number}.{picture}:{quality}".encode()
        return file_at(path, data, protected=path.parent.name == "safe")

    files, rows = {(0, 5): new(0, 5)}, []
    for _ in range(rng.randint(1, 6)):
        picture, quality = facts = rng.randrange(3), rng.randint(3, 6)
        twins = [other for other in files if other[0] == picture]
        file = new(*facts)
        if facts in files:
            rows.append(row(file, "identical", files[facts]))
        elif twins:
            twin = rng.choice(twins)
            advantage = "more detail" * (quality > twin[1])
            rows.append(row(file, "same-content", files[twin], advantage=advantage))
        else:
            rows.append(row(file, "similar", files[0, 5]))
        files.setdefault(facts, file)
    return group(files[0, 5], *rows)


def meddle(rng, paths):
    for path in map(Path, rng.sample(paths, len(paths) // 5)):
        other = Path(rng.choice(paths))
        path.unlink(missing_ok=True)
        kind = rng.choice(["gone", "edited", "link", "hard link"])
        if kind == "edited":
            path.write_text(f"edit {path.name}:0")
        elif kind == "link":
            link(path, other)
        elif kind == "hard link" and other.is_file() and not other.is_symlink():
            path.hardlink_to(other)


def on_disk(root):
    files = (path for path in root.rglob("*") if not path.is_symlink() and path.is_file())
    return {str(path): path.read_text() for path in files}


@pytest.mark.parametrize("seed", range(30))
def test_no_group_ever_loses_its_last_copy(root, away, seed):
    rng = random.Random(seed)
    groups = [random_group(rng, root, number) for number in range(8)]
    paths = [row.path for found in groups for row in found]
    marks = Marks(groups)
    for _ in range(3):
        marks.mark(rng.sample(paths, rng.randrange(len(paths) // 2)))
        marks.unmark(rng.sample(paths, 3))
        losses = make_plan(marks, [str(root)]).losses
        by_rule = marks.mark_by_rule(rng.choice(["identical", "same"])).marked
        plan = make_plan(marks, [str(root)], [str(root / "safe")])
        assert {move.file.path for move in plan.losses} == {move.file.path for move in losses}
        assert not set(by_rule) & {move.file.path for move in plan.losses}
    meddle(rng, paths)
    before = on_disk(root)

    outcome = carry_out(plan, str(away))

    after, moved = on_disk(root), {file.path for file in outcome.moved}
    assert before.keys() - after.keys() == moved <= marks.marked
    assert not any(Path(path).parent.name == "safe" for path in moved)
    left = [text.split(":") for text in after.values()]
    for move in plan.only(moved).moves:
        picture, quality = before[move.file.path].split(":")
        assert any(other.split(".")[0] == picture.split(".")[0] for other, _ in left)
        assert move.losses or any(other == picture and q >= quality for other, q in left)
    assert (undo().refused, on_disk(root)) == ((), before)
