"""Finds the files under resources/, in a checkout and in an installed package alike."""

from pathlib import Path

_PACKAGE = Path(__file__).absolute().parent


def resource(relative: str) -> Path:
    """The path of a file or folder under resources/, such as `icons` or `samples`."""
    # The wheel carries the folder inside the package; a checkout has it beside the package.
    installed = _PACKAGE / "resources"
    return (installed if installed.is_dir() else _PACKAGE.parent / "resources") / relative
