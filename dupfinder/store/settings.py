"""The window's settings: JSON values by name.

`store.encoding` has `encode_options` and `decode_options` for keeping an `Options` here.
"""

import contextlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from dupfinder.files import locations
from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.store import scans
from dupfinder.store.atomic import replacing
from dupfinder.store.migrations import refuse_newer
from dupfinder.wording.failures import Failure


def _hand_over_protection(settings: dict[str, Any]) -> None:
    """Move the window's own list of protected folders into the shared store."""
    folders = settings.pop("protected", None)
    if isinstance(folders, list):
        scans.protect(folder for folder in folders if isinstance(folder, str))


_MIGRATIONS = (_hand_over_protection,)  # the first leads from format 1 to format 2
FORMAT = 1 + len(_MIGRATIONS)


class DamagedSettings(DupfinderError):
    """The file makes no sense. Saving again sets it aside and starts a new one."""


def settings_path() -> Path:
    return locations.state_folder() / "settings.json"


def load_settings() -> dict[str, Any]:
    """Return the settings, if any. Raises `DupfinderError` for a damaged or newer file."""
    path = settings_path()
    try:
        stored = json.loads(path.read_bytes())
        refuse_newer(path, stored["version"], FORMAT)
        settings, due = dict(stored["settings"]), _MIGRATIONS[stored["version"] - 1 :]
    except FileNotFoundError:
        return {}
    except OSError as error:
        raise DupfinderError(
            Failure.CANNOT_READ.of(path=str(path), cause=reason_of(error))
        ) from error
    except (ValueError, TypeError, KeyError) as error:
        raise DamagedSettings(Failure.SETTINGS_DAMAGED.of(path=str(path))) from error
    if due:
        for migrate in due:
            migrate(settings)
        _write(path, settings)
    return settings


def save_settings(changes: Mapping[str, Any]) -> None:
    """Store these values and keep the others. Raises `DupfinderError`."""
    path = settings_path()
    _write(path, {**_load_or_restart(path), **changes})


def _write(path: Path, settings: Mapping[str, Any]) -> None:
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with replacing(path, 0o600) as file:
            file.write(json.dumps({"version": FORMAT, "settings": settings}, indent=1).encode())
    except OSError as error:
        failure = Failure.CANNOT_WRITE.of(path=str(path), cause=reason_of(error))
        raise DupfinderError(failure) from error


def _load_or_restart(path: Path) -> dict[str, Any]:
    """Return the settings to add to. A damaged file is renamed, and counts as empty."""
    try:
        return load_settings()
    except DamagedSettings:
        with contextlib.suppress(OSError):  # then writing fails too, and says why
            path.replace(path.with_suffix(".damaged"))
        return {}
