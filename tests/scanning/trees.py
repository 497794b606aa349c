"""Folders of real files to scan, spoken of by their relative names."""

import os
import random
import time
import zipfile

import dupfinder
from dupfinder.review.folder_marks import FolderMarks
from dupfinder.review.marks import Marks

SETTLING_SECONDS = 0.03  # a date younger than this is not trusted by the next scan


def words(seed, count=300):
    rng = random.Random(seed)
    return ["".join(rng.choices("abcdefghiklmnoprstuw", k=rng.randint(3, 8))) for _ in range(count)]


def text(seed, changed=()):
    """A text, with the words at these places replaced."""
    found = words(seed)
    for place in changed:
        found[place] = found[place][::-1] + "x"
    return " ".join(found)


def binary(seed, size=2000):
    return b"\0\1\2\3" + random.Random(seed).randbytes(size)


class Tree:
    def __init__(self, root):
        self.root = root
        root.mkdir()

    def __truediv__(self, name):
        return self.root / name

    def write(self, name, content, date=None):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        if date is not None:
            os.utime(path, (date, date))
        return path

    def scan(self, *folders, **options):
        time.sleep(SETTLING_SECONDS)
        return dupfinder.scan([self.root / folder for folder in folders or [""]], **options)

    def name(self, path):
        return os.path.relpath(path, self.root).replace(os.sep, "/")

    def names(self, group):
        return [self.name(row.path) for row in group]

    def groups(self, *folders, **options):
        """Each group's names, the keeper first."""
        return sorted(map(self.names, self.scan(*folders, **options).groups))

    def skipped(self, result):
        return {self.name(skip.path): skip.reason for skip in result.skipped}

    def fill(self, folder, numbers, name="IMG_{:04}.dat", date=None):
        """Write one file of no known type for each number. Equal numbers give equal bytes."""
        for number in numbers:
            self.write(f"{folder}/{name.format(number)}", binary(number, 40), date)

    def marked(self, *folders, rule="identical", **options):
        marks = Marks(self.scan(*folders, **options).groups)
        return set(map(self.name, marks.mark_by_rule(rule).marked))

    def pairs(self, *folders, rule="identical", **options):
        """For each folder that repeats another: its relation, that other, and its mark."""
        roots = [self.root / folder for folder in folders or [""]]
        pairs = dupfinder.folders(roots, **options).pairs
        (marks := FolderMarks(pairs)).mark_by_rule(rule)
        return {
            self.name(p.path): (p.relation, self.name(p.compared_to), p.path in marks.marked)
            for p in pairs
        }

    def zip(self, name, folder, top="", method=zipfile.ZIP_DEFLATED):
        with zipfile.ZipFile(self.root / name, "w", method) as archive:
            for path in sorted((self.root / folder).rglob("*")):
                archive.write(path, top + path.relative_to(self.root / folder).as_posix())
        return self.root / name
