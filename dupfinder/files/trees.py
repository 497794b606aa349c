"""Listing a folder with nothing left out, and one hash for all that is in it."""

import os
import stat
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import xxhash

from dupfinder.files import exclusions
from dupfinder.files.entry import Entry, facts_of
from dupfinder.model.errors import reason_of
from dupfinder.system.paths import composed
from dupfinder.wording.problems import LeftOut, Problem
from dupfinder.wording.terms import Message

TREE_PREFIX = "tree:"
EMPTY_FILE, FOLDER = "empty", "folder"  # what stands for these in place of a digest


@dataclass(slots=True)
class TreeListing:
    files: list[Entry] = field(default_factory=list)
    empty_files: list[Entry] = field(default_factory=list)
    litter: list[Entry] = field(default_factory=list)
    folders: list[Entry] = field(default_factory=list)  # each before those that it holds
    # Links, devices, online-only files and whatever cannot be listed, each with the cause.
    unchecked: list[tuple[Entry, Message]] = field(default_factory=list)


def list_tree(top: str, check_cancelled: Callable[[], None] = lambda: None) -> TreeListing:
    """List a folder, itself included, or one file. No link is followed, and no file opened."""
    listing, pending = TreeListing(), [top]
    while pending:
        path = pending.pop()
        name, entry = os.path.basename(path), Entry(path, 0, 0, 0, 0, 0)
        try:
            status = os.lstat(path)
            entry = Entry(path, *facts_of(path, status))
            if cause := _why_unchecked(name, status):
                listing.unchecked.append((entry, cause))
            elif stat.S_ISDIR(status.st_mode):
                check_cancelled()
                entry = entry._replace(size=0)
                pending += (os.path.join(path, each) for each in sorted(os.listdir(path))[::-1])
                listing.folders.append(entry)
            elif exclusions.is_litter(name):
                listing.litter.append(entry)
            else:
                (listing.files if entry.size else listing.empty_files).append(entry)
        except OSError as error:
            listing.unchecked.append((entry, reason_of(error)))
    return listing


def relative_to(top: str, path: str) -> str:
    return path[len(top) :].lstrip(os.sep)


def tree_digest(items: Iterable[tuple[str, str]]) -> str:
    """Hash a tree, given the relative path and the digest of each thing in it, in any order."""
    lines = sorted(f"{composed(path)}\0{digest}" for path, digest in items if path)
    text = "\0".join(lines).replace(os.sep, "/")
    return TREE_PREFIX + xxhash.xxh3_128_hexdigest(text.encode("utf-8", "surrogatepass"))


def _why_unchecked(name: str, status: os.stat_result) -> Message | None:
    if exclusions.is_link(status):
        return Problem.IS_LEFT_OUT.of(what=LeftOut.LINK)
    if exclusions.is_online_only(name, status):
        return Problem.ONLINE_ONLY
    if stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode):
        return None
    return Problem.IS_LEFT_OUT.of(what=LeftOut.SPECIAL_FILE)
