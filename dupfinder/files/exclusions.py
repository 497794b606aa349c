"""What the walk leaves out, and the reason that it gives."""

import fnmatch
import os
import re
import stat
from collections.abc import Iterable

from dupfinder.files import locations
from dupfinder.system.paths import composed, real_path
from dupfinder.wording.problems import LeftOut

_FOLDER_NAMES = {
    **dict.fromkeys((".git", ".hg", ".svn", ".bzr", "_darcs"), LeftOut.VERSION_CONTROL),
    **dict.fromkeys(("node_modules", "__pycache__", "site-packages"), LeftOut.PROGRAM_FILES),
    **dict.fromkeys(("$recycle.bin", "recycler", ".trash", ".trashes"), LeftOut.TRASH),
    **dict.fromkeys(("system volume information", "lost+found", "@eadir"), LeftOut.SYSTEM_FOLDER),
}
_BUNDLES = (".app", ".framework", ".bundle", ".plugin", ".kext", ".appex")
_PHOTO_LIBRARIES = (
    *(".photoslibrary", ".photolibrary", ".aplibrary", ".migratedphotolibrary", ".lrdata"),
    *(".lrlibrary", ".cocatalog", ".imovielibrary", ".fcpbundle", ".musiclibrary", ".tvlibrary"),
)
# Folders that macOS shows as one document. Taking a file out of one would damage it.
_PACKAGES = (".rtfd", ".pages", ".numbers", ".key", ".scriv", ".band", ".logicx", ".sparsebundle")
_FOLDER_SUFFIXES = {
    **dict.fromkeys(_BUNDLES, LeftOut.APP),
    **dict.fromkeys(_PHOTO_LIBRARIES, LeftOut.LIBRARY),
    **dict.fromkeys(_PACKAGES, LeftOut.PACKAGE),
}
_SYSTEM_FILES = frozenset({".ds_store", "thumbs.db", "ehthumbs.db", "desktop.ini", ".localized"})

# Windows: OFFLINE, RECALL_ON_OPEN and RECALL_ON_DATA_ACCESS. macOS: SF_DATALESS.
_WINDOWS_ONLINE = 0x1000 | 0x40000 | 0x400000
_MAC_ONLINE = 0x40000000
_WINDOWS_JUNCTION = 0xA0000003


def is_link(status: os.stat_result) -> bool:
    tag = getattr(status, "st_reparse_tag", 0)
    return stat.S_ISLNK(status.st_mode) or tag == _WINDOWS_JUNCTION


def is_online_only(name: str, status: os.stat_result) -> bool:
    return bool(
        getattr(status, "st_file_attributes", 0) & _WINDOWS_ONLINE
        or getattr(status, "st_flags", 0) & _MAC_ONLINE
        or (name.endswith(".icloud") and name.startswith("."))
    )


def folder_reason(path: str, status: os.stat_result) -> LeftOut | None:
    """Why this folder is left out unless the user names it."""
    name = os.path.basename(path).lower()
    if reason := _FOLDER_NAMES.get(name) or _FOLDER_SUFFIXES.get(os.path.splitext(name)[1]):
        return reason
    if name.startswith(".trash-") or (name == "trash" and _holds(path, "files", "info")):
        return LeftOut.TRASH
    if _holds(path, "pyvenv.cfg") or _holds(path, "conda-meta"):
        return LeftOut.VIRTUAL_ENVIRONMENT
    hidden = getattr(status, "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN
    if name.startswith(".") or hidden or getattr(status, "st_flags", 0) & stat.UF_HIDDEN:
        return LeftOut.HIDDEN_FOLDER
    return None


def file_reason(name: str, status: os.stat_result) -> LeftOut | None:
    """Why this file is left out."""
    if not stat.S_ISREG(status.st_mode):
        return LeftOut.SPECIAL_FILE
    if name.lower() in _SYSTEM_FILES or name.startswith("._"):
        return LeftOut.SYSTEM_FILE
    return None if status.st_size else LeftOut.EMPTY_FILE


def own_folders() -> set[str]:
    folders = (locations.cache_folder(), locations.state_folder())
    return {real_path(folder) for folder in folders}


def _holds(folder: str, *names: str) -> bool:
    return all(os.path.lexists(os.path.join(folder, name)) for name in names)


class Globs:
    """The user's patterns. Each may match a whole path, or any end of the part below the root."""

    def __init__(self, patterns: Iterable[str]) -> None:
        stripped = [composed(pattern).replace(os.sep, "/").rstrip("/") for pattern in patterns]
        forms = [fnmatch.translate(p.removeprefix("./")) for p in stripped if p]
        self._pattern = re.compile("|".join(forms), re.IGNORECASE) if forms else None

    def match(self, path: str, root: str) -> bool:
        if self._pattern is None:
            return False
        whole = path.replace(os.sep, "/")
        parts = whole[len(root) :].lstrip("/").split("/")
        tails = ("/".join(parts[n:]) for n in range(len(parts)))
        return any(map(self._pattern.match, map(composed, (whole, *tails))))
