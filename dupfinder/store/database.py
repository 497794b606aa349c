"""The SQLite files that cannot be rebuilt. A damaged one is reported, and never replaced."""

import contextlib
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from dupfinder.files import locations
from dupfinder.model.errors import DupfinderError, reason_of

WAIT_SECONDS = 30  # for another copy of the app to finish a write


@dataclass(frozen=True, slots=True)
class Database:
    name: str
    version: int
    schema: str

    @property
    def path(self) -> Path:
        return locations.state_folder() / self.name

    @contextlib.contextmanager
    def open(self) -> Iterator[sqlite3.Connection]:
        """A connection on which `with connection:` is a transaction. Raises `DupfinderError`."""
        with self.explaining():
            connection = self._connect()
        try:
            yield connection
        except sqlite3.Error as error:
            raise self._advice(error) from error
        finally:
            connection.close()

    @contextlib.contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """One short piece of work, in which a stored value that makes no sense is damage too."""
        with self.open() as connection, self.explaining(), connection:
            yield connection

    @contextlib.contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError, ValueError, TypeError, KeyError) as error:
            raise self._advice(error) from error

    def _connect(self) -> sqlite3.Connection:
        path = locations.private_file(self.path)
        connection = sqlite3.connect(path, WAIT_SECONDS, isolation_level="IMMEDIATE")
        try:
            (found,) = connection.execute("PRAGMA user_version").fetchone()
            refuse_newer(path, found, self.version)
            if not found:
                connection.executescript(
                    f"BEGIN IMMEDIATE; {self.schema}; PRAGMA user_version = {self.version}; COMMIT"
                )
        except BaseException:
            connection.close()
            raise
        return connection

    def _advice(self, error: Exception) -> DupfinderError:
        if isinstance(error, OSError):
            return DupfinderError(f"{self.path} cannot be used: {reason_of(error)}")
        if isinstance(error, sqlite3.OperationalError):
            return DupfinderError(f"{self.path} cannot be used: {error}")
        return DupfinderError(f"{self.path} is damaged ({error}). Move it away to start afresh.")


def refuse_newer(path: Path | str, found: int, known: int) -> None:
    if found > known:
        raise DupfinderError(
            f"{path} was written by a newer dupfinder (format {found}; this one reads {known}). "
            "Update dupfinder."
        )
