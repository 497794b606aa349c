"""What must be true on the disk just before a file moves."""

import os

from dupfinder.cleanup.plan import Move, Plan
from dupfinder.cleanup.sighting import Sighting, Unsafe, verify
from dupfinder.files.companions import companions_among
from dupfinder.files.exclusions import is_in_trash
from dupfinder.files.identity import Folders, ancestors
from dupfinder.model import File
from dupfinder.model.errors import reason_of
from dupfinder.review.choices import KeptFiles
from dupfinder.store import journal, scans
from dupfinder.wording.refusals import Refused
from dupfinder.wording.terms import Message


class Checks:
    """Reads what the user has protected and kept, so that no client can fail to pass it on.

    Raises `DupfinderError` if that cannot be read.
    """

    def __init__(self, plan: Plan) -> None:
        self.roots = Folders(plan.roots)
        self.protected = Folders((*plan.protected, *scans.protected_folders()))
        self.kept, self._set_aside = KeptFiles(), journal.set_aside()
        self._moves = {move.file.path: move for move in plan.moves}
        self._folders = {pair.path for pair in plan.folders}
        self._companions: dict[str, dict[str, list[str]]] = {}
        # For each tuple of survivors: how many of the first have failed, and why the first did.
        # The moves of a group share one, so none is tried again for each of thousands of copies.
        self._failed: dict[int, tuple[int, Message]] = {}
        self.refused: set[str] = set()  # so far; their companions stay with them

    def check(self, move: Move) -> tuple[Sighting, Sighting]:
        """Return the file and the kept file that it relies on. Raises `Unsafe`."""
        self._check_companions(move.file)
        return self._check_alone(move)

    def find_survivor(self, move: Move, seen: Sighting, besides: str = "") -> Sighting:
        """Return a kept file that can stand in for this one. Raises `Unsafe`."""
        start, problem = self._failed.get(id(move.survivors), (0, None))
        for place in range(start, len(move.survivors)):
            if (file := move.survivors[place]).path == besides:
                continue
            try:
                self.check_can_survive(file.path, move.file.path)
                kept = verify(file.path, file.digest)
            except Unsafe as error:
                problem = problem or Refused.NO_SURVIVOR.of(path=file.path, cause=error.message)
                if place == start:
                    self._failed[id(move.survivors)] = (start := place + 1), problem
                continue
            if kept.identity != seen.identity:
                return kept
            problem = problem or Refused.NO_SURVIVOR.of(path=file.path, cause=Refused.SAME_FILE)
        raise Unsafe(problem or Refused.LAST_COPY)

    def _check_alone(self, move: Move) -> tuple[Sighting, Sighting]:
        path = move.file.path
        if move.file.protected or self.protected.hold(path):
            raise Unsafe(Refused.PROTECTED)
        if path in self.kept:
            raise Unsafe(Refused.KEPT)
        if not self.roots.hold(path):
            raise Unsafe(Refused.OUTSIDE)
        seen = verify(path, move.file.digest)
        if not os.access(os.path.dirname(path), os.W_OK):
            raise Unsafe(Refused.READ_ONLY)
        return seen, self.find_survivor(move, seen)

    def check_can_survive(self, path: str, going: str) -> None:
        """Raise `Unsafe` unless the file at this place will outlast the one that is going."""
        if path in self._moves or not self._folders.isdisjoint(ancestors(path)):
            raise Unsafe(Refused.MARKED_TOO)
        if self._set_aside.holds(path) or self._set_aside.holds_folder_of(path):
            raise Unsafe(Refused.SET_ASIDE)
        if is_in_trash(os.path.dirname(path)) and not is_in_trash(os.path.dirname(going)):
            raise Unsafe(Refused.IN_TRASH)
        if not (self.roots.hold(path) or self.protected.hold(path)):
            raise Unsafe(Refused.OUTSIDE)

    def _check_companions(self, file: File) -> None:
        """Raise `Unsafe` if a companion would stay behind, unless the plan said so."""
        for path in self._beside(file.path):
            name = os.path.basename(path)
            if path in self.refused:
                raise Unsafe(Refused.COMPANION_STAYS.of(name=name))
            if path in self._moves:
                try:
                    self._check_alone(self._moves[path])
                except Unsafe as error:
                    reason = Refused.COMPANION_REFUSED.of(name=name, cause=error.message)
                    raise Unsafe(reason) from error
            elif path not in file.companions:
                raise Unsafe(Refused.COMPANION_IS_NEW.of(name=name))

    def _beside(self, path: str) -> list[str]:
        folder, name = os.path.split(path)
        if folder not in self._companions:
            try:
                self._companions[folder] = companions_among(os.listdir(folder)).of
            except OSError as error:
                raise Unsafe(reason_of(error)) from error
        paths = (os.path.join(folder, other) for other in self._companions[folder].get(name, ()))
        return list(filter(os.path.lexists, paths))
