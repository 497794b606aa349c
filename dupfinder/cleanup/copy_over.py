"""Copying the files that only one folder holds, verified and without overwriting."""

import functools
import os
import threading
from collections.abc import Container, Iterator
from dataclasses import dataclass

from dupfinder.cleanup.carry_out import OnCount, make_folder
from dupfinder.cleanup.moving import copy_file, names_like
from dupfinder.cleanup.sighting import Unsafe, holds, look_at
from dupfinder.files.companions import companions_among
from dupfinder.files.digests import digest_of_file
from dupfinder.files.identity import Folders
from dupfinder.files.trees import relative_to
from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.model.folders import MissingResult
from dupfinder.review.change import Refusal
from dupfinder.system import disk
from dupfinder.wording.failures import Failure
from dupfinder.wording.folders import FolderStays
from dupfinder.wording.refusals import Refused


@dataclass(frozen=True, slots=True)
class Copied:
    copied: tuple[tuple[str, str], ...] = ()  # each file with its copy, new or there already
    refused: tuple[Refusal, ...] = ()
    cancelled: bool = False


def check_destination(folder: str, destination: str) -> None:
    """Raise `DupfinderError` if copies there would go with the folder."""
    if Folders([folder]).hold_folder(os.path.abspath(destination)):
        cause = FolderStays.INSIDE_SOURCE.of(folder=folder)
        raise DupfinderError(Failure.CANNOT_USE.of(path=destination, cause=cause))


def copy_over(
    result: MissingResult,
    destination: str,
    paths: Container[str] | None = None,
    progress: OnCount | None = None,
    cancel: threading.Event | None = None,
) -> Copied:
    """Copy the listed files, or those among `paths`, with their relative paths and their dates.

    Where another file has the name, the copy gets a number. Raises `DupfinderError` if the
    destination is unusable.
    """
    check_destination(result.folder, destination)
    sources = [row.path for row in result.rows if paths is None or row.path in paths]
    destination = make_folder(destination) if sources else destination
    copied, refused = list[tuple[str, str]](), list[Refusal]()
    namer = _Namer()
    for done, source in enumerate(sources, 1):
        if cancel and cancel.is_set():
            return Copied(tuple(copied), tuple(refused), cancelled=True)
        try:
            target = os.path.join(destination, relative_to(result.folder, source))
            copied.append((source, _copy(source, os.path.dirname(target), result.folder, namer)))
        except DupfinderError as error:
            refused.append(Refusal(source, error.message))
        except OSError as error:
            refused.append(Refusal(source, reason_of(error)))
        if progress:
            progress(done, len(sources))
    return Copied(tuple(copied), tuple(refused))


class _Namer:
    """Gives a picture and its companions one number, so that they still share a name."""

    def __init__(self) -> None:
        self._companions = functools.cache(lambda folder: companions_among(os.listdir(folder)).of)
        self._chosen: dict[str, str] = {}

    def place_for(self, source: str, folder: str) -> str:
        """Return a path in the folder that is free, or that holds the file already."""
        if source not in self._chosen or not _fits(source, self._chosen[source]):
            start, name = os.path.split(source)
            family = self._family(start, name)
            for names in _numberings(family):
                places = {
                    os.path.join(start, old): os.path.join(folder, new)
                    for old, new in zip(family, names, strict=True)
                }
                if all(_fits(*each) for each in places.items()):
                    self._chosen |= places
                    break
        return self._chosen[source]

    def _family(self, folder: str, name: str) -> list[str]:
        """Return the name and its companions that begin alike, the shortest stem first."""
        of = self._companions(folder)
        near = {name, *of.get(name, ())}
        family = sorted(near.union(*(of.get(n, ()) for n in near)), key=lambda n: len(_stem(n)))
        alike = [each for each in family if each.startswith(_stem(family[0]) + ".")]
        return alike if name in alike else [name]


def _stem(name: str) -> str:
    return os.path.splitext(name)[0]


def _numberings(family: list[str]) -> Iterator[list[str]]:
    """Yield the names, then "a (2).jpg" with "a (2).jpg.xmp", and so on."""
    stem, suffix = os.path.splitext(family[0])
    endings = [name[len(stem) :] for name in family[1:]]
    spare = max((disk.name_length(ending) - len(suffix) for ending in endings), default=0)
    for first in names_like(family[0], max(spare, 0)):
        yield [first, *(first.removesuffix(suffix) + ending for ending in endings)]


def _fits(source: str, place: str) -> bool:
    try:
        return not os.path.lexists(place) or holds(place, digest_of_file(look_at(source).path))
    except (OSError, Unsafe):
        return False


def _copy(source: str, folder: str, top: str, namer: _Namer) -> str:
    if os.path.isdir(source) and not os.path.islink(source):
        os.listdir(source)  # it has a row since it could not be listed; this raises the cause
    seen = look_at(source)
    check_destination(top, folder)  # a link on the way may lead back
    digest = digest_of_file(source)
    os.makedirs(folder, exist_ok=True)
    place = namer.place_for(source, folder)
    if not holds(place, digest):
        copy_file(source, place, digest)
        disk.flush_folder(folder)
    if not seen.is_unchanged():
        raise Unsafe(Refused.CHANGED_WHILE_COPIED)
    return place
