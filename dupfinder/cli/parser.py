"""The commands, their options and their help."""

import argparse
import os
from collections.abc import Sequence
from typing import Any, NoReturn

from dupfinder import __version__
from dupfinder.cli import argparse_texts, terminal, values
from dupfinder.model.options import DEFAULT_KEEP, DEFAULT_THRESHOLD, KEEP_RULES, ONLY, SCHEMES
from dupfinder.wording.display import printable
from dupfinder.wording.translation import later, tr

_COMMANDS = {
    "demo": later("open the window on a throw-away folder of sample files"),
    "scan": later("look for copies without a window; no file is changed"),
    "folders": later("list the folders that repeat another folder; no file is changed"),
    "missing": later("list what would be lost if a folder went"),
    "apply": later("move what a report marks `delete` to the trash, after asking"),
    "undo": later("bring back what the last clean-up moved"),
    "history": later("list the clean-ups so far"),
    "compare": later("tell how alike two files are, and what differs"),
    "find": later("list what is like a file, among all scanned so far or in these folders"),
    "watch": later("watch for new duplicates in these folders, until Ctrl+C"),
    "cache": later("show or clear what dupfinder remembers of your files"),
    "decisions": later('list or forget what you declared "not duplicates"'),
    "protected": later("list the protected folders, or lift a protection"),
    "kept": later("list the files that you chose to keep, or take that back"),
}
_EXAMPLES = """\
  dupfinder scan Pictures Backup --protect Pictures --csv report.csv
  dupfinder apply report.csv --dry-run
  dupfinder missing Backup --in Pictures --in Documents
  dupfinder scan --help"""
_RULE_NAMES = {"folder": "folder:PATH", "format": "format:TYPE"}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when an option is added.
        style = argparse.RawDescriptionHelpFormatter
        super().__init__(allow_abbrev=False, formatter_class=style, **settings)

    def print_help(self, file: Any = None) -> None:
        with terminal.results():
            super().print_help(file)

    def error(self, message: str) -> NoReturn:
        advice = tr("Try `{command} --help`.", command=self.prog)
        self.exit(2, f"{self.prog}: {printable(message)}\n{advice}\n")


@argparse_texts.translated()
def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """Parse a command, or else the window's arguments. A folder named `scan` is `./scan`."""
    if not arguments or arguments[0] not in _COMMANDS:
        return _window_parser().parse_args(arguments)
    name, text = arguments[0], tr(_COMMANDS[arguments[0]])
    parser = _Parser(prog=f"dupfinder {name}", description=f"{text[0].upper()}{text[1:]}.")
    parser.set_defaults(command=name)
    _ARGUMENTS[name](parser)
    # Left to itself, the intermixed form cuts off as many letters as the English prefix has.
    parser.usage = parser.format_usage().removeprefix(tr(argparse_texts.USAGE)).rstrip()
    if "--" in arguments:  # which the intermixed form mistakes before Python 3.13
        return parser.parse_args(arguments[1:])
    return parser.parse_intermixed_args(arguments[1:])


def _window_parser() -> _Parser:
    indent = " " * len(tr(argparse_texts.USAGE))
    usage = f"dupfinder [{tr('FOLDER')} ...]\n{indent}dupfinder {tr('COMMAND')} ..."
    overview = (
        tr("Find copies of photos, videos, documents and folders, and clean them up safely."),
        tr("Without a command, open the window and scan any FOLDER at once."),
        "",
        tr("commands:"),
        *(f"  {name:11}{tr(text)}" for name, text in _COMMANDS.items()),
    )
    statuses = tr(
        "exit status: 0 done, 1 something was refused or failed, 2 a wrong call, 130 interrupted"
    )
    epilog = f"{tr('examples:')}\n{_EXAMPLES}\n\n{statuses}"
    parser = _Parser(prog="dupfinder", usage=usage, description="\n".join(overview), epilog=epilog)
    parser.add_argument("folders", nargs="*", type=_folder_or_typo, help=argparse.SUPPRESS)
    text = tr("show the version and exit")
    parser.add_argument(
        "--version", action="version", version=f"dupfinder {__version__}", help=text
    )
    parser.set_defaults(command="window")
    return parser


def _folder_or_typo(text: str) -> str:
    if not os.path.exists(text):
        from difflib import get_close_matches

        hint = tr("try `dupfinder --help`")
        if near := get_close_matches(text, _COMMANDS, 1):
            hint = tr("did you mean `dupfinder {command}`?", command=near[0])
        problem = tr("{name}: there is no such folder or command; {hint}", name=text, hint=hint)
        raise values.WrongCall(problem)
    return values.folder(text)


def _scan(parser: _Parser) -> None:
    rules = (f"  {_RULE_NAMES.get(name, name):15}{tr(text)}" for name, text in KEEP_RULES.items())
    title = tr("rules for --keep, of which the first that tells two files apart decides:")
    parser.epilog = "\n".join([title, *rules])
    add = parser.add_argument
    add("folders", nargs="+", metavar=tr("FOLDER"), type=values.folder)
    _reporting(parser)
    add(
        "--mark",
        choices=("none", "identical", "same"),
        default="identical",
        help=tr(
            "which files to mark for the trash, as `delete`: none, exact copies (the default), "
            "or smaller and converted copies too"
        ),
    )
    add(
        "--protect",
        action="append",
        metavar=tr("FOLDER"),
        type=values.folder,
        help=tr("compare with it too, and never mark a file in it (repeatable)"),
    )
    add(
        "--keep",
        metavar=tr("RULE,..."),
        type=values.keep_rules,
        help=tr("how the main copy is chosen (default: {rules})", rules=",".join(DEFAULT_KEEP)),
    )
    add(
        "--across",
        action="store_true",
        help=tr("only copies that lie in different ones of the given folders"),
    )
    text = tr("leave out smaller files; such as 500k or 2M")
    add("--min-size", metavar=tr("SIZE"), type=values.size, help=text)
    _searching(parser)


def _missing(parser: _Parser) -> None:
    add = parser.add_argument
    add("folder", metavar=tr("FOLDER"), type=values.folder)
    text = tr("where its files should be already (repeatable)")
    add(
        "--in",
        dest="others",
        action="append",
        required=True,
        metavar=tr("OTHER"),
        type=values.folder,
        help=text,
    )
    text = tr("copy the listed files there, with their paths below FOLDER and their dates")
    add("--copy-to", metavar=tr("FOLDER"), type=values.named, help=text)
    _reporting(parser)
    _workers(parser)
    _comparing(parser)


def _reporting(parser: _Parser) -> None:
    add = parser.add_argument
    add(
        "--csv",
        metavar=tr("FILE"),
        help=tr("also write a report for a spreadsheet; - is standard output"),
    )
    add("--json", metavar=tr("FILE"), help=tr("likewise, as JSON"))
    add("--overwrite", action="store_true", help=tr("let a report replace a file that is not one"))
    add("--exact", action="store_true", help=tr("find exact copies only, which is much faster"))
    _verbose(parser)


def _verbose(parser: _Parser) -> None:
    text = tr("list every file, and not a summary")
    parser.add_argument("-v", "--verbose", action="store_true", help=text)


def _workers(parser: _Parser) -> None:
    text = tr("how many files are read at once (default: one for each processor core)")
    parser.add_argument("--workers", metavar="N", type=int, help=text)


def _searching(parser: _Parser) -> None:
    add = parser.add_argument
    add("--only", choices=ONLY, help=tr("look at one kind of file"))
    add(
        "--exclude",
        action="append",
        metavar=tr("PATTERN"),
        help=tr("leave out names such as *.bak (repeatable)"),
    )
    add(
        "--look-alikes",
        action="store_true",
        help=tr("also list different files with the same layout"),
    )
    _workers(parser)
    _comparing(parser)


def _comparing(parser: _Parser) -> None:
    add = parser.add_argument
    text = tr("report files that are at least this much alike (default: {n})", n=DEFAULT_THRESHOLD)
    add("--threshold", metavar=tr("PERCENT"), type=values.percent, help=text)
    text = tr("advanced: the MinHash scheme that finds pairs (default: {name})", name=SCHEMES[0])
    add("--scheme", choices=SCHEMES, help=text)
    add(
        "--no-cache",
        dest="cache",
        action="store_false",
        help=tr("read every file afresh, and remember nothing"),
    )


def _apply(parser: _Parser) -> None:
    add = parser.add_argument
    add("report", metavar=tr("REPORT"), help=tr("a CSV or JSON report; - is standard input"))
    add("-y", "--yes", action="store_true", help=tr("do not ask"))
    add("-n", "--dry-run", action="store_true", help=tr("show what would happen, and move nothing"))
    add(
        "--move-to",
        metavar=tr("FOLDER"),
        type=values.named,
        help=tr("move to this folder, and not to the trash"),
    )
    add(
        "--remove-emptied",
        action="store_true",
        help=tr("also remove the folders that this empties"),
    )
    _verbose(parser)


def _undo(parser: _Parser) -> None:
    text = tr("another clean-up, as `dupfinder history` numbers them")
    parser.add_argument("number", nargs="?", metavar=tr("NUMBER"), type=int, help=text)
    _verbose(parser)


def _history(parser: _Parser) -> None:
    parser.add_argument(
        "number", nargs="?", metavar=tr("NUMBER"), type=int, help=tr("list its files")
    )


def _compare(parser: _Parser) -> None:
    parser.add_argument("first", metavar="A", type=values.file)
    parser.add_argument(
        "second", metavar="B", type=values.file, help=tr("is described, compared to A")
    )
    parser.add_argument(
        "--in-full",
        action="store_true",
        help=tr("compare every frame of two long videos, and remember that for the next scan"),
    )
    _comparing(parser)


def _find(parser: _Parser) -> None:
    parser.add_argument("file", metavar=tr("FILE"), type=values.file)
    parser.add_argument("folders", nargs="*", default=[], metavar=tr("FOLDER"), type=values.folder)
    _searching(parser)


def _watch(parser: _Parser) -> None:
    parser.add_argument("folders", nargs="+", metavar=tr("FOLDER"), type=values.folder)
    _searching(parser)


def _cache(parser: _Parser) -> None:
    text = tr("clearing it touches none of your files, decisions or clean-ups")
    parser.add_argument("action", choices=("info", "clear"), help=text)


def _decisions(parser: _Parser) -> None:
    parser.add_argument("action", nargs="?", choices=("list", "forget", "clear"), default="list")
    parser.add_argument(
        "number", nargs="?", metavar=tr("NUMBER"), type=int, help=tr("the one to forget")
    )


def _protected(parser: _Parser) -> None:
    parser.add_argument("action", nargs="?", choices=("list", "lift"), default="list")
    parser.add_argument(
        "folder", nargs="?", metavar=tr("FOLDER"), help=tr("the one to protect no longer")
    )


def _kept(parser: _Parser) -> None:
    parser.add_argument("action", nargs="?", choices=("list", "lift"), default="list")
    parser.add_argument(
        "path", nargs="?", metavar=tr("PATH"), help=tr("a file, or a folder of them")
    )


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
