"""Why a file or folder was not read."""

from dupfinder.wording.terms import Fact, Message, Term


class Problem(Term):
    """A fault of one file or folder. The phrase does not repeat its path."""

    GONE = "it is no longer there"
    CHANGED = "it changed during the scan"
    NOT_REGULAR = "it is not a regular file"
    TOO_LARGE = "it is larger than the limit of {limit:size}"
    NO_MEMORY = "there is not enough memory to read it"
    DAMAGED = "it is damaged ({detail})"
    LOCKED = "it is password-protected"
    ONLINE_ONLY = "it is stored online only, and opening it would download it"
    NO_DECODER = "the part of dupfinder that reads it cannot be loaded ({detail})"
    TOO_SLOW = "reading it took more than {seconds:g} seconds"
    CRASHED = "reading it caused a crash, so it may be damaged"
    FAILED = "it could not be read ({detail})"
    NOT_COMPARED = "it could not be compared with {other}; of one of the two, {cause}"
    MEMBERS_UNREAD = "the files in it were not compared: {cause}"
    UNPACKS_TOO_FAR = "it unpacks to more than the limit of {limit:size}"
    HOLDS = "it holds {what}"
    NO_SUCH_FILE = "there is no such file"
    NO_SUCH_FOLDER = "there is no such folder"
    IS_A_FOLDER = "it is a folder, not a file"
    IS_A_FILE = "it is a file, not a folder"
    IS_LEFT_OUT = "it is {what}"
    OTHER_KIND = "it is not of the kind that was asked for"


def shortage_behind(problem: Message) -> Term | None:
    """Return `NO_DECODER` or `NO_MEMORY` if that is the cause, and not the file."""
    if isinstance(problem, Fact) and problem.term is Problem.NOT_COMPARED:
        cause = problem["cause"]
        return shortage_behind(cause) if isinstance(cause, Term | Fact) else None
    return problem.term if problem.term in (Problem.NO_DECODER, Problem.NO_MEMORY) else None


class LeftOut(Term):
    """What a scan passes over by default."""

    VERSION_CONTROL = "version control data"
    PROGRAM_FILES = "a program's own files"
    TRASH = "the trash"
    SYSTEM_FOLDER = "a system folder"
    APP = "an app"
    LIBRARY = "a library that only its own app should change"
    PACKAGE = "the parts of one document"
    VIRTUAL_ENVIRONMENT = "a virtual environment of Python"
    HIDDEN_FOLDER = "a hidden folder"
    SPECIAL_FILE = "a pipe, device or socket"
    SYSTEM_FILE = "a system file"
    EMPTY_FILE = "an empty file"
    EXCLUDED = "excluded by a pattern"
    LINK = "a link"
    OWN_DATA = "dupfinder's own data"
    SECOND_NAME = "a second name of one file"
    SECOND_VIEW = "the same file, reached by another path"
    TOO_SMALL = "smaller than the size that was asked for"
    PROGRAM = "an installed program or game"
    BACKUP = "a backup that only its own program should change"
    SET_ASIDE = "set aside by an earlier clean-up"
