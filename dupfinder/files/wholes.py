"""Which files are parts of something: a project, a saved page, a note, an album of music."""

import contextlib
import functools
import os
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from dupfinder.files import references
from dupfinder.files.exclusions import VERSION_CONTROL
from dupfinder.files.identity import ancestors, common_folder
from dupfinder.files.places import is_general, users_folders
from dupfinder.files.references import folded
from dupfinder.wording.keeping import Need
from dupfinder.wording.terms import Message

_MANIFEST = re.compile(
    r"package\.json|cargo\.toml|pyproject\.toml|setup\.(py|cfg)|go\.mod|pom\.xml|makefile|gemfile"
    r"|(build|settings)\.gradle(\.kts)?|cmakelists\.txt|meson\.build|composer\.json|pubspec\.yaml"
    r"|package\.swift|mix\.exs|build\.(sbt|zig)|deno\.json|project\.godot|pipfile|\.obsidian"
    r"|.+\.(sln|csproj|vcxproj|xcodeproj|uproject|rproj|cabal|kicad_pro|prproj|aep|kdenlive|als"
    r"|rpp|aup|ardour)"
)
_PAGE_ENDINGS = (".html", ".htm", ".xhtml")
# Each browser language has its own word: page_files, page-Dateien, page.files, page_fichiers.
_PAGE_FOLDER = re.compile(r"(.+)[_.-][^\W\d_]+")
_PICTURE = re.compile(r".+\.(jpe?g|png|webp|gif|bmp)")
_COVER = re.compile(r"(cover|folder|front|back|album|albumart.*|artwork|poster|fanart)\.\w+")
_RECORDING = re.compile(r".+\.(mp3|flac|m4[ab]|aac|ogg|opus|wma|wav|aiff?|ape|wv)")
_PUBLICATION = re.compile(r".+\.(mkv|mp4|avi|epub|mobi|opf)")
_BORROWED = re.compile(
    r"(.*/)?((vendor|third[_-]?party|external|static|assets|fonts)/.*"
    r"|(licen[cs]e|copying|code_of_conduct|\.)[^/]*)"
)
# How far above a note its attachments may lie, where it names one without a path.
_NEAR_LEVELS = 2


class Whole(NamedTuple):
    """What a file is a part of."""

    need: Message
    folder: str  # the innermost one that holds all of it


class _FolderFacts(NamedTuple):
    is_project: bool
    pages: dict[str, str]  # by their stems
    page_folders: frozenset[str]  # the stems of the pages that have one
    recordings: int
    has_publication: bool
    names: int


class Wholes:
    """Finds the project, saved page or album that a file is a part of.

    It looks above the scanned folders too: a project's subfolder is still a part of it.
    """

    def __init__(self) -> None:
        self._contents = functools.cache(_contents_of)
        self._around: dict[str, Whole | None] = {}
        self._referred: dict[str, Whole] = {}

    def follow_references(
        self,
        referrers: Iterable[str],
        paths: Collection[str],
        check_cancelled: Callable[[], None] = lambda: None,
    ) -> None:
        """Find out which of `paths` these pages and notes refer to, and which refer to others."""
        by_name: defaultdict[str, list[str]] = defaultdict(list)
        for path in paths:
            by_name[folded(os.path.basename(path))].append(path)
        by_path = {folded(path): path for path in paths}
        for referrer in referrers if paths else ():
            check_cancelled()
            with contextlib.suppress(OSError):  # the scan lists what cannot be read
                for target in references.targets_in(referrer):
                    self._follow(referrer, target, by_name, by_path)

    def of_file(self, path: str) -> Whole | None:
        """Return the outermost thing that the file is a part of."""
        folder, name = os.path.split(path)
        found = self.of_folder(folder), self._beside(folder, name), self._referred.get(path)
        return min(filter(None, found), key=_reach, default=None)

    def of_folder(self, folder: str) -> Whole | None:
        """Return the outermost project or saved page that all in this folder is a part of."""
        unknown = []
        for above in ancestors(folder):
            if above in self._around:
                break
            unknown.append(above)
        for each in reversed(unknown):
            self._around[each] = self._around.get(os.path.dirname(each)) or self._begun_by(each)
        return self._around[folder]

    def is_in_project(self, folder: str) -> bool:
        return any(self._contents(above).is_project for above in ancestors(folder))

    def _begun_by(self, folder: str) -> Whole | None:
        parent, name = os.path.split(folder)
        if self._contents(folder).is_project:
            return Whole(Need.PROJECT.of(name=name), folder)
        named = _PAGE_FOLDER.fullmatch(name)
        if named and (page := self._contents(parent).pages.get(folded(named[1]))):
            return Whole(Need.PAGE.of(name=page), parent)
        return None

    def _beside(self, folder: str, name: str) -> Whole | None:
        contents, lower = self._contents(folder), name.lower()
        if lower.endswith(_PAGE_ENDINGS) and _stem(name) in contents.page_folders:
            return Whole(Need.OWN_PARTS, folder)
        if _PICTURE.fullmatch(lower) and not is_general(folder):
            has_media = contents.recordings or contents.has_publication
            if 2 * contents.recordings > contents.names or (has_media and _COVER.fullmatch(lower)):
                return Whole(Need.COVER, folder)
        return None

    def _follow(
        self, referrer: str, target: str, by_name: dict[str, list[str]], by_path: dict[str, str]
    ) -> None:
        folder, name = os.path.split(referrer)
        namesakes = by_name.get(folded(target.rpartition("/")[2]), [])
        asked_about = folded(referrer) in by_path
        if not (namesakes or asked_about):
            return
        near = [*ancestors(folder)][: _NEAR_LEVELS + 1]
        bases = near if target.startswith("/") else [folder]  # a site's root is somewhere above
        places = [os.path.join(base, target.lstrip("/")) for base in bases]
        places = [os.path.normpath(each) for each in (*places, os.path.join(folder, target))]
        found = [by_path[key] for key in map(folded, places) if key in by_path]
        existing = next(filter(os.path.isfile, places), None)
        if not (found or existing) and "/" not in target and not name.endswith(_PAGE_ENDINGS):
            found = [path for path in namesakes if os.path.dirname(os.path.dirname(path)) in near]
        for path in found:
            if path != referrer:
                self._note(path, Whole(Need.REFERRED.of(name=name), _holding(referrer, path)))
        if asked_about and existing and existing != referrer:
            self._note(referrer, Whole(Need.OWN_PARTS, _holding(referrer, existing)))

    def _note(self, path: str, whole: Whole) -> None:
        self._referred[path] = min(self._referred.get(path, whole), whole, key=_reach)


def is_borrowed(relative_path: str) -> bool:
    """Whether projects often take such a file from elsewhere: a licence, a setting, a library."""
    return bool(_BORROWED.fullmatch(relative_path.lower().replace(os.sep, "/")))


def _reach(whole: Whole) -> int:
    """Return a sort key that puts the outermost whole first."""
    return len(whole.folder)


def _holding(first: str, second: str) -> str:
    return common_folder((first, second)) or os.path.dirname(first)


def _stem(name: str) -> str:
    return folded(os.path.splitext(name)[0])


def _contents_of(folder: str) -> _FolderFacts:
    try:
        names = os.listdir(folder)
    except OSError:
        names = []
    lower = [name.lower() for name in names]
    # Settings under version control do not make a project of the home folder, nor does a
    # downloaded manifest of Downloads.
    is_project = (not VERSION_CONTROL.isdisjoint(lower) and folder not in users_folders()) or (
        any(map(_MANIFEST.fullmatch, lower)) and not is_general(folder)
    )
    pages = {_stem(name): name for name in names if name.lower().endswith(_PAGE_ENDINGS)}
    page_folders = frozenset(
        folded(named[1])
        for name in (names if pages else ())
        if (named := _PAGE_FOLDER.fullmatch(name))
        and folded(named[1]) in pages
        and os.path.isdir(os.path.join(folder, name))
    )
    recordings = sum(1 for name in lower if _RECORDING.fullmatch(name))
    has_publication = any(map(_PUBLICATION.fullmatch, lower))
    return _FolderFacts(is_project, pages, page_folders, recordings, has_publication, len(names))
