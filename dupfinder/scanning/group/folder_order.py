"""One order of all folders, which decides among equal files.

So between any two folders one side keeps all that they share, and no album is left in halves.
"""

import functools
import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import permutations
from typing import NamedTuple

from dupfinder.files import names
from dupfinder.files.entry import Entry
from dupfinder.files.exclusions import is_in_trash
from dupfinder.files.identity import ancestors, common_folder
from dupfinder.files.places import Place, place_of
from dupfinder.files.wholes import Wholes
from dupfinder.wording.keeping import Reason

# A file in more folders than this, such as a licence, says nothing of how two of them relate.
# Counting its pairs would take quadratic time.
COMMON_FOLDERS = 20
NEARLY_ALL = 0.8  # of a folder's files; a selection often has a few edits of its own
GATHERED_MIN_FILES = 4  # fewer are too few to tell a selection from chance


class Standing(NamedTuple):
    """What a folder's path says of it. The lower, the better a place to keep a file."""

    trash: bool = False  # scanned only where the user names it
    part: bool = False  # of a project or a saved page
    card: bool = False
    backups: int = 0
    transit: int = 0
    selection: bool = False
    not_at_home: bool = True

    @property
    def is_passage(self) -> bool:
        return bool(self.trash or self.part or self.card or self.backups or self.transit)


class _Merits(NamedTuple):
    """What a folder's files say of it, beside the folders that share them. Lower is better."""

    naming: int  # -1 where a person renamed the camera's files, 1 where they are named as copies
    gathered: bool  # picked from several other folders
    minus_files: int


class _Branch(NamedTuple):
    """The tie-break between two trees, taken where their paths part, so that one wins whole."""

    minus_files: int
    oldest_ns: int
    path_length: float
    name: str


_BY_STANDING = (
    *(Reason.OTHER_IN_TRASH, Reason.OTHER_IS_A_PART, Reason.OTHER_ON_CARD, Reason.OTHER_IN_BACKUP),
    *(Reason.OTHER_IN_TRANSIT, Reason.OTHER_IN_SELECTION, Reason.AT_HOME),
)


class FolderOrder:
    def __init__(
        self,
        entries: Iterable[Entry],
        equals: Iterable[Sequence[Entry]],
        roots: Sequence[str],
        wholes: Wholes,
    ) -> None:
        """`equals` holds the sets of files that are copies of each other."""
        self._top, self._wholes = common_folder(roots), wholes
        self.standing = functools.cache(self._standing)
        self._places = functools.cache(self._places_on_the_way)
        self._files = Counter(os.path.dirname(entry.path) for entry in entries)
        self._shared: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._in_sets: defaultdict[str, list[Entry]] = defaultdict(list)
        self._with_copy: Counter[str] = Counter()  # in a folder that is no place of passage
        self._naming: defaultdict[str, Counter[int]] = defaultdict(Counter)
        for files in equals:
            self._count(files)
        self._merits = {folder: self._merits_of(folder) for folder in self._in_sets}
        self._branches = self._branches_of_all()
        order = sorted(self._merits, key=lambda f: (self._merits[f], self._branches[f]))
        self._rank = {folder: rank for rank, folder in enumerate(order)}

    def rank(self, folder: str) -> int:
        """Return its place among the folders of equal standing."""
        return self._rank.get(folder, len(self._rank))

    def reason(self, winner: str, loser: str) -> Reason:
        """Return why the one folder comes before the other."""
        sides = zip(self.standing(winner), self.standing(loser), _BY_STANDING, strict=True)
        if by_standing := next((why for ours, theirs, why in sides if ours != theirs), None):
            return by_standing
        if loser not in self._merits or winner not in self._merits:
            return Reason.FIRST_FOLDER
        won, lost = self._merits[winner], self._merits[loser]
        if won.naming != lost.naming:
            return Reason.TYPED_NAME if won.naming < 0 else Reason.OTHER_NAMED_AS_COPY
        if won.gathered != lost.gathered:
            return Reason.OTHER_IN_SELECTION
        if self._files[winner] > self._files[loser]:
            return Reason.FULLER_FOLDER
        return Reason.FIRST_FOLDER

    def is_album_around(self, folder: str, selection: str) -> bool:
        """Whether the folder is a collection of its own, of which the other holds a small part."""
        standing, size = self.standing(folder), self._files[selection]
        return (
            not (standing.card or standing.backups or standing.selection)
            and folder != self._top
            and place_of(folder) is None
            and os.path.basename(folder) != os.path.basename(selection)
            and (size > 1 or place_of(selection) is Place.SELECTION)
            and 2 * size <= self._files[folder]
            and self._shared[selection][folder] >= NEARLY_ALL * size
        )

    def _standing(self, folder: str) -> Standing:
        places = self._places(folder)
        # A camera's folder that was copied into Pictures is no longer on its card.
        card = Place.CARD in places and Place.HOME not in places[: places.index(Place.CARD)]
        transit = places.count(Place.TRANSIT) + (Place.CARD in places and not card)
        backups, selection = places.count(Place.BACKUP), Place.SELECTION in places
        is_part = self._wholes.of_folder(folder) is not None
        away = Place.HOME not in places
        return Standing(is_in_trash(folder), is_part, card, backups, transit, selection, away)

    def _places_on_the_way(self, folder: str) -> list[Place]:
        """Return the known places that hold the folder, below the top that all roots share."""
        below = (each for each in ancestors(folder) if len(each) > len(self._top))
        return [*filter(None, map(place_of, below))][::-1]

    def _count(self, files: Sequence[Entry]) -> None:
        by_folder = {os.path.dirname(entry.path): entry for entry in files}
        if len(by_folder) < 2:
            return
        named = {folder: os.path.basename(entry.path) for folder, entry in by_folder.items()}
        distinct = set(named.values())
        scores = _naming_scores(distinct) if len(distinct) > 1 else {}
        settled = sum(not self.standing(folder).is_passage for folder in by_folder)
        for folder, entry in by_folder.items():
            self._in_sets[folder].append(entry)
            self._naming[folder][scores.get(named[folder], 0)] += 1
            self._with_copy[folder] += settled > 1
        if len(by_folder) <= COMMON_FOLDERS:
            for folder, other in permutations(by_folder, 2):
                self._shared[folder][other] += 1

    def _merits_of(self, folder: str) -> _Merits:
        votes, size = self._naming[folder], self._files[folder]
        naming = next((score for score, count in votes.items() if 2 * count > votes.total()), 0)
        shared = self._shared[folder]
        peers = [n for other, n in shared.items() if not self.standing(other).is_passage]
        gathered = size >= GATHERED_MIN_FILES and self._with_copy[
            folder
        ] >= NEARLY_ALL * size > max(peers, default=size)
        # Two copies of one album count as equally full, so that the trees around them decide.
        mirrors = (
            self._files[other]
            for other, count in shared.items()
            if os.path.basename(other) == os.path.basename(folder)
            and 2 * count >= self._files[other]
        )
        return _Merits(naming, gathered, -max(size, max(mirrors, default=0)))

    def _branches_of_all(self) -> dict[str, list[_Branch]]:
        """Return for each folder a `_Branch` for every level of its path, and one of its own."""
        own = {folder: self._branch([folder], "") for folder in self._in_sets}
        below: defaultdict[str, list[str]] = defaultdict(list)
        levels = {folder: [*ancestors(folder)][::-1] for folder in own}
        for folder, above in levels.items():
            for each in above:
                below[each].append(folder)
        trees = {
            top: own[held[0]]._replace(name=top) if len(held) == 1 else self._branch(held, top)
            for top, held in below.items()
        }
        return {folder: [*map(trees.__getitem__, levels[folder]), own[folder]] for folder in own}

    def _branch(self, folders: list[str], name: str) -> _Branch:
        entries = [entry for folder in folders for entry in self._in_sets[folder]]
        length = sum(len(entry.path) for entry in entries) / len(entries)
        files = sum(map(self._files.__getitem__, folders))
        return _Branch(-files, min(entry.mtime_ns for entry in entries), length, name)


def _naming_scores(rivals: set[str]) -> dict[str, int]:
    """Score the names of one content as `_Merits.naming` does."""
    copies = set(filter(names.looks_like_a_copy, rivals))
    scores = dict.fromkeys(copies, 1) if copies != rivals else {}
    if any(map(names.is_from_a_device, rivals)):
        scores |= dict.fromkeys(filter(names.is_typed, rivals - copies), -1)
    return scores
