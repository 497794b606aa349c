"""What the walk leaves out, and the reason that it gives."""

import fnmatch
import os
import re
import stat
from collections.abc import Iterable

from dupfinder.files import locations
from dupfinder.files.places import is_general
from dupfinder.system.paths import composed, real_path
from dupfinder.wording.problems import LeftOut

VERSION_CONTROL = frozenset({".git", ".hg", ".svn", ".bzr", "_darcs"})
_PROGRAM_FOLDERS = (
    *("program files", "program files (x86)", "programdata", "appdata", "windowsapps"),
    *("steamapps", "epic games", "gog games", "xboxgames", "drive_c"),
)
_BACKUPS = ("backups.backupdb", "time machine backups", "windowsimagebackup", "filehistory")
_FOLDER_NAMES = {
    **dict.fromkeys(VERSION_CONTROL, LeftOut.VERSION_CONTROL),
    **dict.fromkeys(("node_modules", "__pycache__", "site-packages"), LeftOut.PROGRAM_FILES),
    **dict.fromkeys(("$recycle.bin", "recycler", ".trash", ".trashes"), LeftOut.TRASH),
    **dict.fromkeys(("system volume information", "lost+found", "@eadir"), LeftOut.SYSTEM_FOLDER),
    **dict.fromkeys(_PROGRAM_FOLDERS, LeftOut.PROGRAM),
    **dict.fromkeys(_BACKUPS, LeftOut.BACKUP),
}
# A person may give a folder any of these names, so it must also hold one of the system's own.
_SYSTEM_FOLDERS = {
    "windows": {"system32", "syswow64", "winsxs"},
    "library": {"application support", "preferences", "caches", "frameworks"},
    "system": {"library"},
    "private": {"etc"},
    "usr": {"bin", "lib", "share"},
}
# The folders of a Linux system, where they lie beside `usr` and `etc`.
_AT_SYSTEM_ROOT = re.compile(r"s?bin|boot|dev|etc|lib(32|64)?|opt|proc|snap|sys|var")
_IN_TRASH = re.compile(
    r"[\\/](\$recycle\.bin|recycler[\\/]s-1-[\d-]+|\.trash(es|-\d+)?|trash[\\/]files)([\\/]|$)",
    re.IGNORECASE,
)
_TIME_MACHINE = re.compile(r"\d{4}-\d\d-\d\d-\d{6}\.(backup|previous|inprogress|interrupted)")
_INSTALLED = re.compile(
    r"unins\d{3}\.exe|uninstall\.exe|(lib)?steam_api(64)?\.(dll|so)|unityplayer\.(dll|so)"
    r"|goggame-\d+\.info|resources\.pak|apprun"
)
_LIBRARIES_OF_A_PROGRAM = 2  # beside an .exe; one alone may be a stray download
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
    ".backupbundle": LeftOut.BACKUP,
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
    """Return why this folder is left out unless the user names it, or None."""
    name = os.path.basename(path).lower()
    if reason := _FOLDER_NAMES.get(name) or _FOLDER_SUFFIXES.get(os.path.splitext(name)[1]):
        return reason
    if _TIME_MACHINE.fullmatch(name):
        return LeftOut.BACKUP
    if reason := _reason_by_contents(path, name):
        return reason
    hidden = getattr(status, "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN
    if name.startswith(".") or hidden or getattr(status, "st_flags", 0) & stat.UF_HIDDEN:
        return LeftOut.HIDDEN_FOLDER
    return None


def file_reason(name: str, status: os.stat_result) -> LeftOut | None:
    """Return why this file is left out, or None."""
    if not stat.S_ISREG(status.st_mode):
        return LeftOut.SPECIAL_FILE
    if is_litter(name) or name.startswith("._"):
        return LeftOut.SYSTEM_FILE
    return None if status.st_size else LeftOut.EMPTY_FILE


def is_litter(name: str) -> bool:
    """Whether a file manager made this file, and would make it again."""
    return name.lower() in _SYSTEM_FILES


def is_in_trash(folder: str) -> bool:
    """Whether this is a trash of any system, or lies in one, by its path."""
    return bool(_IN_TRASH.search(folder))


def own_folders() -> set[str]:
    folders = (locations.cache_folder(), locations.state_folder())
    return {real_path(folder) for folder in folders}


def _reason_by_contents(folder: str, name: str) -> LeftOut | None:
    inside = _names_in(folder)
    if name.startswith(".trash-") or (name == "trash" and {"files", "info"} <= inside):
        return LeftOut.TRASH
    if "pyvenv.cfg" in inside or "conda-meta" in inside:
        return LeftOut.VIRTUAL_ENVIRONMENT
    if not inside.isdisjoint(_SYSTEM_FOLDERS.get(name, ())) or (
        _AT_SYSTEM_ROOT.fullmatch(name) and {"usr", "etc"} <= _names_in(os.path.dirname(folder))
    ):
        return LeftOut.SYSTEM_FOLDER
    libraries = sum(each.endswith(".dll") for each in inside)
    is_program = any(map(_INSTALLED.fullmatch, inside)) or (
        libraries >= _LIBRARIES_OF_A_PROGRAM and any(each.endswith(".exe") for each in inside)
    )
    return LeftOut.PROGRAM if is_program and not is_general(folder) else None


def _names_in(folder: str) -> set[str]:
    try:
        return {name.lower() for name in os.listdir(folder)}
    except OSError:
        return set()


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
