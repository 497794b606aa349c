"""The keep rules: which of several files should be the keeper. A lower key is a better keeper."""

import os
from collections.abc import Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from dupfinder.files import names
from dupfinder.files.identity import lies_in
from dupfinder.kinds import registry
from dupfinder.model import File
from dupfinder.scanning.group.folder_order import FolderOrder
from dupfinder.system.paths import composed, real_path
from dupfinder.wording.keeping import Reason

Key = tuple[object, ...]

_SAME_FORMAT = {"jpg": "jpeg", "tif": "tiff", "htm": "html", "heif": "heic", "txt": "text"}


_BY_RULE = {
    "folder": Reason.PREFERRED_FOLDER,
    "format": Reason.PREFERRED_FORMAT,
    "newest": Reason.NEWEST,
    "oldest": Reason.OLDEST,
    "shortest-path": Reason.SHORTEST_PATH,
}


class Among(Enum):
    """What the rivals are to each other."""

    IDENTICAL = auto()
    EQUAL_TWINS = auto()  # it has nothing that a twin lacks
    TWINS = auto()
    VERSIONS = auto()


class Candidate(NamedTuple):
    file: File
    among: Among
    beaten_by: int = 0  # how many rivals a comparison found more complete or better


class KeepOrder:
    def __init__(
        self, rules: Sequence[str], by_hand: Mapping[str, float], folders: FolderOrder
    ) -> None:
        """`by_hand` has the keepers that the user chose, with when. The latest wins."""
        self._by_hand, self.folders = by_hand, folders
        self._rules = [_parsed(rule) for rule in rules]
        if "quality" not in rules:
            self._rules.append(("quality", ""))

    def key(self, candidate: Candidate) -> Key:
        return tuple([value for value, _ in self._criteria(candidate)])

    def reason(self, winner: Candidate, loser: Candidate) -> Reason:
        """Return the first criterion that tells the two apart."""
        for (ours, reason), (theirs, _) in zip(*map(self._criteria, (winner, loser)), strict=True):
            if ours != theirs:
                folders = (os.path.dirname(each.file.path) for each in (winner, loser))
                return reason or self.folders.reason(*folders)
        return Reason.FIRST_NAME

    def is_asked_for(self, winner: File, loser: File) -> bool:
        """Whether the user's own choice, protection or keep rule puts the one before the other."""
        return (
            self._by_hand.get(winner.path, 0) > self._by_hand.get(loser.path, 0)
            or winner.protected > loser.protected
            or any(
                _by_rule(rule, value, winner) != _by_rule(rule, value, loser)
                for rule, value in self._rules
                if rule != "quality"
            )
        )

    def _criteria(self, candidate: Candidate) -> Iterator[tuple[object, Reason | None]]:
        """Yield the criteria in their order. The folders' own order has the reason for None."""
        file, among, beaten_by = candidate
        yield -self._by_hand.get(file.path, 0), Reason.BY_HAND
        yield among is not Among.VERSIONS and not file.protected, Reason.PROTECTED
        for rule, value in self._rules:
            if rule == "quality":
                yield beaten_by, Reason.QUALITY
                yield not file.traits.master, Reason.MASTER
                yield not file.traits.camera_data, Reason.CAMERA_DATA
            else:
                yield _by_rule(rule, value, file), _BY_RULE[rule]
        # Of a document's versions the latest is wanted; of a picture's, the one before the edits.
        revised = registry.latest_is_best(file.kind) and among is not Among.IDENTICAL
        folder, name = os.path.split(file.path)
        yield revised, Reason.QUALITY
        yield -file.mtime_ns if revised and among is Among.VERSIONS else 0, Reason.NEWEST
        yield self.folders.standing(folder), None
        yield among is Among.EQUAL_TWINS, Reason.QUALITY
        equal = among in (Among.IDENTICAL, Among.EQUAL_TWINS)
        yield self.folders.rank(folder) if equal else 0, None
        yield not file.companions, Reason.COMPANIONS
        yield names.looks_like_a_copy(name), Reason.OTHER_NAMED_AS_COPY
        yield equal and names.is_from_a_device(name), Reason.TYPED_NAME
        yield (-file.mtime_ns, Reason.NEWEST) if revised else (file.mtime_ns, Reason.OLDEST)
        yield len(file.path), Reason.SHORTEST_PATH
        yield file.path, Reason.FIRST_NAME


def _parsed(rule: str) -> tuple[str, str]:
    name, _, value = rule.partition(":")
    if name == "folder":
        return name, composed(os.path.normcase(real_path(os.path.expanduser(value))))
    return name, _format_name(value)


def _format_name(text: str) -> str:
    name = text.lower().lstrip(".")
    return _SAME_FORMAT.get(name, name)


def _by_rule(name: str, value: str, file: File) -> object:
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
        case _:
            return len(file.path)
