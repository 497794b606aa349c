"""What a scan covers: the folders named, with all that the user has said of them before."""

import os
from collections.abc import Iterable

from dupfinder.files.identity import Folders, is_or_lies_in
from dupfinder.files.set_aside import SetAside
from dupfinder.files.walk import Scope, real_folders
from dupfinder.model.errors import DupfinderError
from dupfinder.model.options import Options
from dupfinder.scanning.session import Session
from dupfinder.store import journal, scans
from dupfinder.system.paths import real_path
from dupfinder.wording.failures import Notice


def scope_of(session: Session, folders: Iterable[str | os.PathLike[str]]) -> Scope:
    """Return what to walk. Raises `DupfinderError` for a folder that is not there.

    Damaged state does not stop a scan. It stops the clean-up, which reads it again.
    """
    options = session.options
    named, protected = real_folders(folders), {*real_folders(options.protect)}
    covered = Folders(named)
    references = tuple(sorted(folder for folder in protected if not covered.hold_folder(folder)))
    set_aside = SetAside()
    try:
        protected.update(scans.protected_folders())
        set_aside = journal.set_aside()
    except DupfinderError as error:
        session.warn(Notice.STATE_UNREAD.of(cause=error.message))
    roots, guarded = tuple(sorted((*named, *references))), tuple(sorted(protected))
    return Scope(roots, guarded, options.exclude, set_aside, options.min_size, references)


def protected_in_reach(scope: Scope, options: Options) -> tuple[str, ...]:
    """Return the protected folders that were named for this scan, or that overlap its roots."""
    named = set(map(real_path, options.protect))
    return tuple(
        folder
        for folder in scope.protected
        if folder in named
        or any(is_or_lies_in(folder, root) or is_or_lies_in(root, folder) for root in scope.roots)
    )


def record_scope(session: Session, scope: Scope) -> None:
    """Store the roots and the protection. A failure is only a warning, since the result may be how
    a full disk gets cleared.
    """
    try:
        scans.protect(session.options.protect)
        scans.record_roots(scope.roots)
    except DupfinderError as error:
        session.warn(Notice.SCAN_NOT_RECORDED.of(cause=error.message))
