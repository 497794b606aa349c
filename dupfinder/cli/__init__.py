"""The command line. A command's module is imported only when it runs, to keep start-up short."""

import sys
from collections.abc import Sequence

from dupfinder.cli import terminal
from dupfinder.cli.parser import parse
from dupfinder.cli.terminal import DONE, FAILED, INTERRUPTED, WRONG_CALL
from dupfinder.cli.values import WrongCall
from dupfinder.model.errors import Cancelled, DupfinderError, reason_of
from dupfinder.system.languages import preferred_languages
from dupfinder.wording.terms import localised
from dupfinder.wording.translation import choose, tr

_SCANNING = ("scan", "folders", "missing", "watch")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    terminal.prepare()
    choose(preferred_languages())
    try:
        status = _run(arguments)
        terminal.flush()
    except DupfinderError as error:
        terminal.warn(f"dupfinder: {localised(error.message)}")
        return WRONG_CALL if isinstance(error, WrongCall) else FAILED
    except OSError as error:  # such as a current folder that has been removed
        place = f"{error.filename}: " if error.filename else ""
        terminal.warn(f"dupfinder: {place}{localised(reason_of(error))}")
        return FAILED
    except (KeyboardInterrupt, Cancelled):
        terminal.warn(tr("Interrupted."))
        return INTERRUPTED
    return status


def _run(arguments: Sequence[str] | None) -> int:
    try:
        call = parse(sys.argv[1:] if arguments is None else arguments)
    except SystemExit as end:  # argparse has printed the help, the version or its complaint
        return WRONG_CALL if end.code else DONE
    from dupfinder.cli.commands import run
    from dupfinder.system import priority

    # A program that passes arguments has other work too, and keeps its priority.
    if arguments is None and call.command in _SCANNING:
        priority.lower()
    return run(call)
