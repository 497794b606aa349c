"""Which function serves which command."""

from argparse import Namespace


def run(call: Namespace) -> int:
    match call.command:
        case "scan":
            from dupfinder.cli.scan import scan

            return scan(call)
        case "folders" | "missing":
            from dupfinder.cli import folders

            table = {"folders": folders.folders, "missing": folders.missing}
        case "apply" | "undo" | "history":
            from dupfinder.cli import cleaning, history

            table = {"apply": cleaning.apply, "undo": cleaning.undo, "history": history.history}
        case "compare" | "find" | "watch":
            from dupfinder.cli import asking

            table = {"compare": asking.compare, "find": asking.find, "watch": asking.watch}
        case "cache" | "decisions" | "protected" | "kept":
            from dupfinder.cli import stored

            table = {
                "cache": stored.cache,
                "decisions": stored.decisions,
                "protected": stored.protected,
                "kept": stored.kept,
            }
        case _:
            return _window(call)
    return table[call.command](call)


def _window(call: Namespace) -> int:
    from dupfinder.cli import terminal
    from dupfinder.cli.qt_check import qt_problem

    if problem := qt_problem():
        terminal.warn(*problem.splitlines())
        return terminal.FAILED
    from dupfinder.gui.app import run

    return run(call.folders, demo=call.command == "demo")
