"""Taking stock of all that would go with a folder: what a scan read, and what it left out."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from dupfinder.files import archives
from dupfinder.files.archives import ZipListing
from dupfinder.files.entry import Entry
from dupfinder.files.exclusions import is_in_trash
from dupfinder.files.set_aside import SetAside
from dupfinder.files.trees import EMPTY_FILE, FOLDER, list_tree
from dupfinder.files.walk import Listing
from dupfinder.model import Skipped, Stage
from dupfinder.model.errors import DupfinderError, Unreadable
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.read.exact import hash_entries
from dupfinder.scanning.session import Session
from dupfinder.wording.problems import LeftOut, Problem
from dupfinder.wording.terms import Message

# The members of an archive are listed as the files of a folder whose path begins with this.
# No real path does, so they lie in no real folder.
PACKED = "\0"
_DISCARDED = (LeftOut.TRASH, LeftOut.SET_ASIDE, LeftOut.OWN_DATA)
_VOLATILE = re.compile(r"(^|[\\/])\.?(caches?|te?mp|thumbnails|trash)[\\/]", re.IGNORECASE)
LIKELY_SHARE = 0.5  # of an archive's members have a known size; with fewer it repeats nothing


@dataclass(slots=True)
class Stock:
    """All by path, but for `contents`."""

    set_aside: SetAside
    entries: list[Entry] = field(default_factory=list)
    digests: dict[str, str] = field(default_factory=dict)  # of those that had to be read
    contents: dict[str, Content] = field(default_factory=dict)  # by digest
    causes: dict[str, Message] = field(default_factory=dict)  # why a file was not compared
    markers: dict[str, str] = field(default_factory=dict)  # the folders and the empty files
    discarded: set[str] = field(default_factory=set)  # in the trash, or set aside: never a copy
    volatile: set[str] = field(default_factory=set)  # in a program's cache: a copy only of such
    archives: dict[str, ZipListing] = field(default_factory=dict)
    _unread: list[Entry] = field(default_factory=list)

    def add_listing(self, listing: Listing) -> None:
        self.entries += listing.entries
        self.markers |= dict.fromkeys(listing.folders, FOLDER)
        if any(map(is_in_trash, listing.folders)):
            self.discarded.update(e.path for e in listing.entries if self._is_discarded(e.path))

    def add_contents(self, contents: Sequence[Content]) -> None:
        self.contents |= {content.digest: content for content in contents}
        self.digests |= {e.path: content.digest for content in contents for e in content.entries}

    def add_unchecked(self, item: Skipped) -> None:
        self.entries.append(Entry(item.path, 0, 0, 0, 0, 0))
        left_out = Problem.IS_LEFT_OUT.of(what=item.message)
        self.causes[item.path] = left_out if item.by_default else item.message

    def add_left_out(
        self, session: Session, item: Skipped, wanted: Callable[[Entry], bool] = lambda _: True
    ) -> None:
        """Add a file or a whole folder that the walk passed over."""
        tree = list_tree(item.path, session.pool.check_cancelled)
        files = [*filter(wanted, tree.files)]
        self._unread += files
        self.entries += [*files, *(entry for entry, _ in tree.unchecked)]
        self.causes |= {entry.path: cause for entry, cause in tree.unchecked}
        self.markers |= {entry.path: FOLDER for entry in tree.folders}
        self.markers |= {entry.path: EMPTY_FILE for entry in tree.empty_files}
        above = len(os.path.dirname(item.path))
        self.volatile.update(e.path for e in files if _VOLATILE.search(e.path[above:]))
        whole = item.cause in _DISCARDED
        self.discarded.update(e.path for e in files if whole or self._is_discarded(e.path))

    def hash_possible_copies(self, session: Session, sizes: Iterable[int] = ()) -> None:
        """Hash each file that the scan did not, if one that it left out has its size."""
        self._note_faults(session)
        counts = Counter(entry.size for entry in self.entries)
        unread = self.entries if session.only else self._unread
        wanted = {*sizes, *(entry.size for entry in unread if counts[entry.size] > 1)}
        unhashed = [
            entry
            for entry in (self.entries if wanted else ())
            if entry.size in wanted
            and not (entry.path in self.digests or entry.path in self.causes)
        ]
        self.hash(session, unhashed)

    def hash(self, session: Session, entries: Sequence[Entry]) -> None:
        self.digests |= {e.path: digest for e, digest in hash_entries(session, entries).items()}
        self._note_faults(session)

    def add_archives(self, session: Session, zips: Sequence[Entry]) -> set[int]:
        """Add the members of each archive that could repeat something, and return their sizes."""
        copies: defaultdict[str, list[str]] = defaultdict(list)
        for entry in zips:
            copies[self.digests.get(entry.path, entry.path)].append(entry.path)
        listed = _list(session, [paths[0] for paths in copies.values()], hashed=False)
        loose = {entry.size for entry in self.entries}
        packed = Counter(size for each in listed.values() for size in {m.size for m in each.files})
        known = loose | {size for size, count in packed.items() if count > 1}
        # One that is the larger of two has to be read for the sake of the other.
        likely = {p for p, each in listed.items() if _share(each, known) >= LIKELY_SHARE}
        their_sizes = {member.size for path in likely for member in listed[path].files} - loose
        likely |= {p for p, each in listed.items() if _share(each, their_sizes)}
        hashed = _list(session, sorted(likely), hashed=True)
        for digest, paths in copies.items():
            found = hashed.get(paths[0]) or (listed.get(paths[0]) if len(paths) > 1 else None)
            if found and found.files:
                for path in paths:
                    self._add_members(path, found, digest)
        self.hash(session, [e for e in zips if e.path in hashed and e.path not in self.digests])
        return {member.size for each in hashed.values() for member in each.files}

    def _add_members(self, path: str, listing: ZipListing, digest: str) -> None:
        """Members that were not read are known to be equal only in equal archives."""
        self.archives[path] = listing
        for member in listing.members:
            place = f"{PACKED}{path}{os.sep}{member.path}"
            if not member.size:
                self.markers[place] = member.digest
                continue
            while place in self.digests:  # a zip can hold one name twice
                place += "~"
            if path in self.discarded:
                self.discarded.add(place)
            self.entries.append(Entry(place, member.size, 0, 0, 0, 0))
            self.digests[place] = member.digest or f"{digest} {member.path}"

    def _is_discarded(self, path: str) -> bool:
        aside = self.set_aside
        return (
            is_in_trash(os.path.dirname(path)) or aside.holds(path) or aside.holds_folder_of(path)
        )

    def _note_faults(self, session: Session) -> None:
        for item in session.skipped:
            if not item.by_default and item.message.term is not Problem.MEMBERS_UNREAD:
                self.causes.setdefault(item.path, item.message)


def list_archives(paths: Sequence[str], hashed: bool) -> list[ZipListing | Unreadable]:
    """Return each archive's listing, or why it has none. Runs in a worker."""
    answers: list[ZipListing | Unreadable] = []
    for path in paths:
        try:
            answers.append(archives.list_archive(path, hashed))
        except Unreadable as error:
            answers.append(error)
    return answers


def _list(session: Session, paths: Sequence[str], hashed: bool) -> dict[str, ZipListing]:
    found = {}
    batches = ([path] for path in paths)
    for done, ((path, answer),) in enumerate(session.pool.each(list_archives, batches, hashed), 1):
        if isinstance(answer, DupfinderError):
            session.skip(path, Problem.MEMBERS_UNREAD.of(cause=answer.message))
        else:
            found[path] = answer
        session.report(Stage.FOLDERS, done, len(paths))
    return found


def _share(listing: ZipListing, sizes: set[int]) -> float:
    files = listing.files
    return sum(member.size in sizes for member in files) / len(files) if files else 0.0
