"""The keep rules: which of several files should be the keeper. A lower key is a better keeper."""

import os
import re
from collections.abc import Mapping, Sequence
from enum import Enum, auto

from dupfinder.files.identity import lies_in
from dupfinder.kinds import registry
from dupfinder.model import File
from dupfinder.system.paths import composed, real_path

Key = tuple[object, ...]

# As file managers and browsers name copies, in the commonest languages.
_COPY_WORDS = "copy|copie|copia|cópia|kopie|kopia|kopi|kopio|копия|副本|コピー|복사본|duplicate"
_COPY_NAME = re.compile(
    rf"\(\d{{1,3}}\)$|^({_COPY_WORDS})( \(\d+\))? (of|de|di|von|van) |conflicted copy"
    rf"|([ _(-]|の)({_COPY_WORDS})[ _-]?\(?\d*\)?$|\.(bak|old|orig)$|~$",
    re.IGNORECASE,
)
_COPY_FOLDER = re.compile(rf"\b(backups?|bak|old|te?mp|downloads|{_COPY_WORDS})\b", re.IGNORECASE)
_SAME_FORMAT = {"jpg": "jpeg", "tif": "tiff", "htm": "html", "heif": "heic", "txt": "text"}


class Among(Enum):
    """What the rivals are to each other."""

    IDENTICAL = auto()
    TWINS = auto()
    VERSIONS = auto()


class KeepOrder:
    def __init__(self, rules: Sequence[str], by_hand: Mapping[str, float]) -> None:
        """`by_hand` has the keepers that the user chose, with when. The latest wins."""
        self._by_hand = by_hand
        self._rules = [_parsed(rule) for rule in rules]
        if "quality" not in rules:
            self._rules.append(("quality", ""))

    def key(self, file: File, among: Among, beaten_by: int = 0) -> Key:
        """`beaten_by` counts the rivals that a comparison found more complete or better."""
        unprotected = among is not Among.VERSIONS and not file.protected
        ruled = (_by_rule(name, value, file, beaten_by) for name, value in self._rules)
        return (-self._by_hand.get(file.path, 0), unprotected, *ruled, *_among_equals(file, among))


def looks_like_a_copy(path: str) -> bool:
    name = os.path.basename(path)
    return bool(_COPY_NAME.search(name) or _COPY_NAME.search(os.path.splitext(name)[0]))


def _parsed(rule: str) -> tuple[str, str]:
    name, _, value = rule.partition(":")
    if name == "folder":
        return name, composed(os.path.normcase(real_path(os.path.expanduser(value))))
    return name, _format_name(value)


def _format_name(text: str) -> str:
    name = text.lower().lstrip(".")
    return _SAME_FORMAT.get(name, name)


def _by_rule(name: str, value: str, file: File, beaten_by: int) -> object:
    match name:
        case "folder":
            return not lies_in(composed(os.path.normcase(file.path)), value)
        case "format":
            return value not in map(
                _format_name, (file.traits.format, os.path.splitext(file.path)[1])
            )
        case "newest":
            return -file.mtime_ns
        case "oldest":
            return file.mtime_ns
        case "shortest-path":
            return len(file.path)
        case _:
            return beaten_by, not file.traits.master, not file.traits.camera_data


def _among_equals(file: File, among: Among) -> Key:
    """Of a document's versions the latest is wanted; of a picture's, the one before the edits."""
    revised = registry.latest_is_best(file.kind) and among is not Among.IDENTICAL
    date = -file.mtime_ns if revised else file.mtime_ns
    copy_folders = len(_COPY_FOLDER.findall(os.path.dirname(file.path)))
    name = (not file.companions, looks_like_a_copy(file.path), copy_folders)
    first = (date, name) if revised and among is Among.VERSIONS else (name, date)
    return (revised, *first, len(file.path), file.path)
