"""The commands, their options and their help."""

import argparse
import os
from collections.abc import Sequence
from typing import Any, NoReturn

from dupfinder import __version__
from dupfinder.cli import values
from dupfinder.model.options import DEFAULT_KEEP, DEFAULT_THRESHOLD, KEEP_RULES, ONLY, SCHEMES
from dupfinder.wording.display import printable

_COMMANDS = {
    "demo": "open the window on a throw-away folder of sample files",
    "scan": "scan without a window, and print a summary; no file is changed",
    "folders": "list the folders that repeat another folder; no file is changed",
    "missing": "list what would be lost if a folder went",
    "apply": "move the rows that a report marks `delete` to the trash, after asking",
    "undo": "bring back what the last clean-up removed",
    "history": "list the clean-ups that `undo` knows",
    "compare": "tell how two files relate, and why",
    "find": "list what is like a file, among all scanned so far or in these folders",
    "watch": "report each new file that is like one already there, until Ctrl+C",
    "cache": "show or clear the stored fingerprints",
    "decisions": 'list or forget what was declared "not duplicates"',
    "protected": "list the folders in which nothing is marked or moved, or lift a protection",
    "kept": "list the files that were kept by hand, or let rules mark one again",
}
_OVERVIEW = "\n".join(
    [
        "Find near-duplicate documents and photos, and clean them up safely.",
        "Without a command, open the window and scan any FOLDER at once.\n\ncommands:",
        *(f"  {name:11}{text}" for name, text in _COMMANDS.items()),
    ]
)
_EXAMPLES = """examples:
  dupfinder scan Pictures Backup --protect Pictures --csv report.csv
  dupfinder apply report.csv --dry-run
  dupfinder missing Backup --in Pictures --in Documents
  dupfinder COMMAND --help

exit status: 0 done, 1 something was refused or failed, 2 a wrong call, 130 interrupted"""
_RULE_NAMES = {"folder": "folder:PATH", "format": "format:TYPE"}
_KEEP_HELP = "keep rules, of which the first that tells two files apart decides:\n" + "\n".join(
    f"  {_RULE_NAMES.get(name, name):15}{text}" for name, text in KEEP_RULES.items()
)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when an option is added.
        style = argparse.RawDescriptionHelpFormatter
        super().__init__(allow_abbrev=False, formatter_class=style, **settings)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {printable(message)}\nTry `{self.prog} --help`.\n")


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """A first argument that names a command is one; a folder of that name is `./scan`."""
    if not arguments or arguments[0] not in _COMMANDS:
        return _window_parser().parse_args(arguments)
    name, text = arguments[0], _COMMANDS[arguments[0]]
    parser = _Parser(prog=f"dupfinder {name}", description=f"{text[0].upper()}{text[1:]}.")
    parser.set_defaults(command=name)
    _ARGUMENTS[name](parser)
    if "--" in arguments:  # which the intermixed form mistakes before Python 3.13
        return parser.parse_args(arguments[1:])
    return parser.parse_intermixed_args(arguments[1:])


def _window_parser() -> _Parser:
    usage = "dupfinder [FOLDER ...]\n       dupfinder COMMAND ..."
    parser = _Parser(prog="dupfinder", usage=usage, description=_OVERVIEW, epilog=_EXAMPLES)
    parser.add_argument("folders", nargs="*", type=_folder_or_typo, help=argparse.SUPPRESS)
    parser.add_argument("--version", action="version", version=f"dupfinder {__version__}")
    parser.set_defaults(command="window")
    return parser


def _folder_or_typo(text: str) -> str:
    if not os.path.exists(text):
        from difflib import get_close_matches

        near = get_close_matches(text, _COMMANDS, 1)
        hint = f"did you mean `dupfinder {near[0]}`?" if near else "try `dupfinder --help`"
        raise values.WrongCall(f"{text}: there is no such folder or command; {hint}")
    return values.folder(text)


def _scan(parser: _Parser) -> None:
    parser.epilog = _KEEP_HELP
    add = parser.add_argument
    add("folders", nargs="+", metavar="FOLDER", type=values.folder)
    _reporting(parser)
    add(
        "--mark",
        choices=("none", "identical", "same"),
        default="identical",
        help="which rows get the action `delete`: none, exact copies (the default), or also "
        "those with the same content",
    )
    add(
        "--protect",
        action="append",
        metavar="FOLDER",
        type=values.folder,
        help="compare with it too, and never mark a file in it (repeatable)",
    )
    add(
        "--keep",
        metavar="RULE,...",
        type=values.keep_rules,
        help=f"how the keeper is chosen (default: {','.join(DEFAULT_KEEP)})",
    )
    add("--across", action="store_true", help="only groups that span two of the given folders")
    text = "leave out smaller files; such as 500k or 2M"
    add("--min-size", metavar="SIZE", type=values.size, help=text)
    _searching(parser)


def _missing(parser: _Parser) -> None:
    add = parser.add_argument
    add("folder", metavar="FOLDER", type=values.folder)
    text = "where its files should be already (repeatable)"
    add(
        "--in",
        dest="others",
        action="append",
        required=True,
        metavar="OTHER",
        type=values.folder,
        help=text,
    )
    text = "copy the listed files there, with their paths below FOLDER and their dates"
    add("--copy-to", metavar="FOLDER", type=values.named, help=text)
    _reporting(parser)
    _workers(parser)
    _comparing(parser)


def _reporting(parser: _Parser) -> None:
    add = parser.add_argument
    add("--csv", metavar="FILE", help="also write a report; - is standard output")
    add("--json", metavar="FILE", help="likewise, as JSON")
    add("--overwrite", action="store_true", help="let a report replace a file that is not one")
    add("--exact", action="store_true", help="byte-identical files only, without decoding any")
    add("-v", "--verbose", action="store_true", help="list all that was found or left out")


def _workers(parser: _Parser) -> None:
    text = "processes that read files (default: one a core)"
    parser.add_argument("--workers", metavar="N", type=int, help=text)


def _searching(parser: _Parser) -> None:
    add = parser.add_argument
    add("--only", choices=ONLY, help="look at one kind of file")
    add("--exclude", action="append", metavar="GLOB", help="leave out what matches (repeatable)")
    add("--look-alikes", action="store_true", help="also report one layout with other content")
    _workers(parser)
    _comparing(parser)


def _comparing(parser: _Parser) -> None:
    add = parser.add_argument
    text = f"least similarity to report (default: {DEFAULT_THRESHOLD})"
    add("--threshold", metavar="PERCENT", type=values.percent, help=text)
    add("--scheme", choices=SCHEMES, help=f"the MinHash scheme (default: {SCHEMES[0]})")
    add("--no-cache", dest="cache", action="store_false", help="neither read nor write the cache")


def _apply(parser: _Parser) -> None:
    add = parser.add_argument
    add("report", metavar="REPORT", help="a CSV or JSON report; - is standard input")
    add("-y", "--yes", action="store_true", help="do not ask")
    add("-n", "--dry-run", action="store_true", help="check and print the plan, and move nothing")
    add("--move-to", metavar="FOLDER", type=values.named, help="move there, keeping relative paths")
    add("--remove-emptied", action="store_true", help="also remove the folders that this empties")


def _undo(parser: _Parser) -> None:
    text = "another clean-up, as `dupfinder history` numbers them"
    parser.add_argument("number", nargs="?", metavar="NUMBER", type=int, help=text)


def _history(parser: _Parser) -> None:
    parser.add_argument("number", nargs="?", metavar="NUMBER", type=int, help="list its files")


def _compare(parser: _Parser) -> None:
    parser.add_argument("first", metavar="A", type=values.file)
    parser.add_argument("second", metavar="B", type=values.file, help="is described, compared to A")
    _comparing(parser)


def _find(parser: _Parser) -> None:
    parser.add_argument("file", metavar="FILE", type=values.file)
    parser.add_argument("folders", nargs="*", default=[], metavar="FOLDER", type=values.folder)
    _searching(parser)


def _watch(parser: _Parser) -> None:
    parser.add_argument("folders", nargs="+", metavar="FOLDER", type=values.folder)
    _searching(parser)


def _cache(parser: _Parser) -> None:
    text = "clearing touches neither decisions nor the journal"
    parser.add_argument("action", choices=("info", "clear"), help=text)


def _decisions(parser: _Parser) -> None:
    parser.add_argument("action", nargs="?", choices=("list", "forget", "clear"), default="list")
    parser.add_argument("number", nargs="?", metavar="NUMBER", type=int, help="the one to forget")


def _protected(parser: _Parser) -> None:
    parser.add_argument("action", nargs="?", choices=("list", "lift"), default="list")
    parser.add_argument("folder", nargs="?", metavar="FOLDER", help="the one to protect no longer")


def _kept(parser: _Parser) -> None:
    parser.add_argument("action", nargs="?", choices=("list", "lift"), default="list")
    parser.add_argument("path", nargs="?", metavar="PATH", help="a file, or a folder of them")


_ARGUMENTS = {
    "demo": lambda parser: parser.set_defaults(folders=[]),
    "scan": _scan,
    "folders": _scan,
    "missing": _missing,
    "apply": _apply,
    "undo": _undo,
    "history": _history,
    "compare": _compare,
    "find": _find,
    "watch": _watch,
    "cache": _cache,
    "decisions": _decisions,
    "protected": _protected,
    "kept": _kept,
}
