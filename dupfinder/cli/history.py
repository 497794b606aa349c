"""`dupfinder history`."""

import time
from argparse import Namespace

from dupfinder.cli import listing, terminal
from dupfinder.store import journal
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import later, tr

_STATES = {
    journal.MoveState.MOVING: later("moving"),
    journal.MoveState.MOVED: later("moved"),
    journal.MoveState.RESTORED: later("restored"),
    journal.MoveState.MISSING: later("missing"),
}


def history(call: Namespace) -> int:
    if call.number is not None:
        terminal.say(*map(entry_line, journal.entries(journal.cleanup_numbered(call.number).id)))
    elif cleanups := journal.history():
        terminal.say(*map(_cleanup_line, cleanups))
    else:
        terminal.say(tr("There has been no clean-up."))
    return terminal.DONE


def entry_line(entry: journal.Moved) -> str:
    width = max(len(tr(state)) for state in _STATES.values()) + 2
    line = f"{tr(_STATES[entry.state]):<{width}}{entry.path}"
    if entry.is_folder and entry.files:
        files, size = listing.files_text(entry.files), size_text(entry.size)
        line += "  " + tr("(whole folder: {files}, {size})", files=files, size=size)
    elif entry.is_folder:
        line += "  " + tr("(empty folder)")
    away = entry.location and entry.state is not journal.MoveState.RESTORED
    return f"{line}  ->  {entry.location}" if away else line


def _cleanup_line(cleanup: journal.Cleanup) -> str:
    when = time.strftime("%Y-%m-%d %H:%M", time.localtime(cleanup.started))
    states = (
        tr("{count:,} can be restored", count=cleanup.restorable) if cleanup.restorable else "",
        tr("{count:,} missing", count=cleanup.missing) if cleanup.missing else "",
    )
    what = tr(
        "{amount} to {place}: {state}",
        amount=listing.amount(cleanup.count, cleanup.size),
        place=cleanup.folder or tr("the trash"),
        state=", ".join(filter(None, states)) or tr("undone"),
    )
    return f"{cleanup.id:>4}  {when}  {what}"
