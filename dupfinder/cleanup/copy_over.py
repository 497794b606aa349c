"""Copying the files that only one folder holds, verified and without overwriting."""

import os
import threading
from collections.abc import Container
from dataclasses import dataclass

from dupfinder.cleanup.carry_out import OnCount, make_folder
from dupfinder.cleanup.moving import copy_file, names_like
from dupfinder.cleanup.sighting import Unsafe, holds, look_at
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
    for done, source in enumerate(sources, 1):
        if cancel and cancel.is_set():
            return Copied(tuple(copied), tuple(refused), cancelled=True)
        try:
            target = os.path.join(destination, relative_to(result.folder, source))
            copied.append((source, _copy(source, target, result.folder)))
        except DupfinderError as error:
            refused.append(Refusal(source, error.message))
        except OSError as error:
            refused.append(Refusal(source, reason_of(error)))
        if progress:
            progress(done, len(sources))
    return Copied(tuple(copied), tuple(refused))


def _copy(source: str, target: str, top: str) -> str:
    seen, (folder, name) = look_at(source), os.path.split(target)
    check_destination(top, folder)  # a link on the way may lead back
    digest = digest_of_file(source)
    os.makedirs(folder, exist_ok=True)
    places = (os.path.join(folder, other) for other in names_like(name))
    place = next(p for p in places if not os.path.lexists(p) or holds(p, digest))
    if not os.path.lexists(place):
        copy_file(source, place, digest)
        disk.flush_folder(folder)
    if not seen.is_unchanged():
        raise Unsafe(Refused.CHANGED_WHILE_COPIED)
    return place
