"""Bringing a stored file up to the current format, and refusing one of a later format.

A format is the list of steps that lead to it from an empty file, and its version is their count.
A step that has been released is never edited: a change is one more step.
"""

import sqlite3
from collections.abc import Callable, Sequence
from pathlib import Path

from dupfinder.model.errors import DupfinderError
from dupfinder.wording.failures import Failure

Step = str | Callable[[sqlite3.Connection], None]  # SQL statements, or a function that runs some


class NewerFormat(DupfinderError):
    """The file was written by a later dupfinder, and is left alone."""


def migrate(database: sqlite3.Connection, path: Path | str, steps: Sequence[Step]) -> None:
    """Run the steps that the file has not had, all or none. Raises `NewerFormat`."""
    if _version(database, path, steps) == len(steps):
        return
    with database:
        database.execute("BEGIN IMMEDIATE")
        # Another copy of the app may have done it while this one waited for the lock.
        for step in steps[_version(database, path, steps) :]:
            if callable(step):
                step(database)
            else:
                for statement in step.split(";"):  # `executescript` would commit first
                    database.execute(statement)
        database.execute(f"PRAGMA user_version = {len(steps)}")


def refuse_newer(path: Path | str, found: int, known: int) -> None:
    if found > known:
        raise NewerFormat(Failure.NEWER_FORMAT.of(path=str(path), found=found, known=known))


def _version(database: sqlite3.Connection, path: Path | str, steps: Sequence[Step]) -> int:
    found: int = database.execute("PRAGMA user_version").fetchone()[0]
    refuse_newer(path, found, len(steps))
    return found
