"""Groups of real files, with relations that the test chooses."""

import os
from pathlib import Path

from dupfinder.cleanup.plan import make_plan
from dupfinder.files.digests import digest_of
from dupfinder.model import File, Group, Kind, Relation, Row
from dupfinder.review.marks import Marks

PROJECT = Path(__file__).parents[2]


def file_at(path, data, **facts):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    return File(str(path), len(data), path.stat().st_mtime_ns, digest_of(data), Kind.OTHER, **facts)


def row(file, relation, to, **facts):
    return Row(file, Relation(relation), 1.0, to.path, **facts)


def group(keeper, *rows):
    return Group((Row(keeper, Relation.KEEPER), *rows))


def copies(root, *names, data=b"the same bytes"):
    keeper, *others = (file_at(root / name, data) for name in names)
    return group(keeper, *(row(file, "identical", keeper) for file in others))


def statements(root):
    """January is the keeper, February is similar, and a copy is identical to February."""
    january, february = file_at(root / "jan", b"January"), file_at(root / "feb", b"February")
    copy = file_at(root / "feb copy", b"February")
    return group(january, row(february, "similar", january), row(copy, "identical", february))


def live_photos(root):
    """A still and its video in each of two folders: a group of stills and a group of videos."""
    groups = []
    for name, other in (("a.heic", "a.mov"), ("a.mov", "a.heic")):
        keeper, copy = (
            file_at(root / side / name, name.encode(), companions=(str(root / side / other),))
            for side in ("main", "backup")
        )
        groups.append(group(keeper, row(copy, "identical", keeper)))
    return groups


def plan_of(root, *groups, marked=None, protected=()):
    marks = Marks(groups, [str(root / name) for name in marked or ()])
    if marked is None:
        marks.mark_by_rule("same")
    return make_plan(marks, [str(root)], [str(folder) for folder in protected])


def names(paths):
    return sorted(os.path.basename(path) for path in paths)


def contents(root):
    files = (path for path in root.rglob("*") if path.is_file())
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in files}
