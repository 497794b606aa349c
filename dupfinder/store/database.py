"""The SQLite files that cannot be rebuilt. A damaged one is reported, and never replaced."""

import contextlib
import os
import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from dupfinder.files import locations
from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.store import reserve
from dupfinder.store.migrations import Step, migrate
from dupfinder.wording.failures import Failure

WAIT_SECONDS = 30  # for another copy of the app to finish a write


@dataclass(frozen=True, slots=True)
class Database:
    name: str
    steps: Sequence[Step] = ()  # that lead from an empty file to the current format

    @property
    def path(self) -> Path:
        return locations.state_folder() / self.name

    @property
    def exists(self) -> bool:
        """Whether the file is there. A state folder that cannot be entered counts as empty."""
        return os.path.exists(self.path)

    @contextlib.contextmanager
    def open(self) -> Iterator[sqlite3.Connection]:
        """Open a connection, on which `with connection:` is a transaction.

        Raises `DupfinderError`.
        """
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
        """Open a connection for one transaction. A value that cannot be decoded is damage."""
        with self.open() as connection, self.explaining(), connection:
            yield connection

    @contextlib.contextmanager
    def explaining(self) -> Iterator[None]:
        """Turn the errors of SQLite, the system and decoding into a `DupfinderError`."""
        try:
            yield
        except (sqlite3.Error, OSError, ValueError, TypeError, KeyError) as error:
            raise self._advice(error) from error

    def _connect(self) -> sqlite3.Connection:
        reserve.lend()
        path = locations.private_file(self.path)
        connection = sqlite3.connect(path, WAIT_SECONDS, isolation_level="IMMEDIATE")
        try:
            connection.execute("PRAGMA fullfsync = ON")  # on macOS a plain flush stops at the cache
            migrate(connection, path, self.steps)
        except BaseException:
            connection.close()
            raise
        return connection

    def _advice(self, error: Exception) -> DupfinderError:
        path = str(self.path)
        if isinstance(error, OSError):
            return DupfinderError(Failure.CANNOT_USE.of(path=path, cause=reason_of(error)))
        if isinstance(error, sqlite3.OperationalError):
            return DupfinderError(Failure.CANNOT_USE.of(path=path, cause=str(error)))
        return DupfinderError(Failure.STATE_DAMAGED.of(path=path, detail=str(error)))
