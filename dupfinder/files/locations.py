"""Where the stored data lives. The folders are readable by their owner only."""

import os
from pathlib import Path

import platformdirs

HOME_VARIABLE = "DUPFINDER_HOME"


def cache_folder() -> Path:
    return _home() or platformdirs.user_cache_path("dupfinder", appauthor=False)


def state_folder() -> Path:
    """Settings, decisions, saved reviews and the journal."""
    return _home() or platformdirs.user_data_path("dupfinder", appauthor=False)


def private_file(path: Path) -> Path:
    """Create the file, if need be, and its folder, for their owner alone. Raises OSError.

    SQLite gives its side files the permissions of the database.
    """
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    # Closing any descriptor of a file drops this process's locks on it, so an existing
    # database must not be opened here.
    if not path.exists():
        os.close(os.open(path, os.O_CREAT | os.O_WRONLY, 0o600))
    return path


def _home() -> Path | None:
    home = os.environ.get(HOME_VARIABLE)
    return Path(home).expanduser().absolute() if home else None
