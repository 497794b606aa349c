"""The window's settings: JSON values by name.

`store.encoding` has `encode_options` and `decode_options` for keeping an `Options` here.
"""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from dupfinder.files import locations
from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.store.atomic import replacing
from dupfinder.store.database import refuse_newer

FORMAT = 1


class DamagedSettings(DupfinderError):
    """The file makes no sense. Saving again sets it aside and starts a new one."""


def settings_path() -> Path:
    return locations.state_folder() / "settings.json"


def load_settings() -> dict[str, Any]:
    """Empty on a first start. Raises `DupfinderError` for a damaged or newer file."""
    path = settings_path()
    try:
        stored = json.loads(path.read_bytes())
        refuse_newer(path, stored["version"], FORMAT)
        return dict(stored["settings"])
    except FileNotFoundError:
        return {}
    except OSError as error:
        raise DupfinderError(f"{path} cannot be read: {reason_of(error)}") from error
    except (ValueError, TypeError, KeyError) as error:
        raise DamagedSettings(f"{path} is damaged, so the usual settings are used.") from error


def save_settings(changes: Mapping[str, Any]) -> None:
    """Store these values and keep the others. Raises `DupfinderError`."""
    path = settings_path()
    try:
        stored = {"version": FORMAT, "settings": {**_current(path), **changes}}
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with replacing(path, 0o600) as file:
            file.write(json.dumps(stored, indent=1).encode())
    except OSError as error:
        raise DupfinderError(f"{path} cannot be written: {reason_of(error)}") from error


def _current(path: Path) -> dict[str, Any]:
    try:
        return load_settings()
    except DamagedSettings:
        path.replace(path.with_suffix(".damaged"))
        return {}
