"""Why a file was not marked, moved or restored. No phrase repeats the file's own path."""

from dupfinder.wording.terms import Term


class Refused(Term):
    LAST_COPY = "it is the last copy of its group"
    PROTECTED = "it is in a protected folder"
    KEPT = "you chose to keep it"
    IN_NO_GROUP = "it is in no group"
    CHANGED = "it has changed since the scan"
    OUTSIDE = "it is outside the folders that were scanned"
    READ_ONLY = "its folder is read-only"
    LINK = "it is a link"
    MARKED_TOO = "it is marked too"
    SAME_FILE = "it is the same file under another name"
    SET_ASIDE = "an earlier clean-up set it aside"
    IN_TRASH = "it lies in the trash"
    NO_SURVIVOR = "the copy that should stay, {path}, cannot be relied on: {cause}"
    SURVIVOR_WENT = "the copy that should stay, {path}, went or changed during the clean-up"
    SURVIVOR_WENT_FOR_GOOD = (
        "the copy that should stay, {path}, went or changed, and this one could not be put back "
        "({cause}). It is at {location}: restore it before you empty that"
    )
    COMPANION_STAYS = "it belongs with {name}, which stays"
    COMPANION_REFUSED = "it belongs with {name}, which stays: {cause}"
    COMPANION_IS_NEW = "it belongs with {name}, which the scan did not see"
    NO_JOURNAL = "the history, which undo needs, cannot be written: {cause}"
    TRASH_FAILED = "the trash cannot take it: {cause}"
    MOVE_FAILED = "it cannot be moved to {folder}: {cause}"
    ALREADY_THERE = "it is there already"
    COPY_DIFFERS = "the copy on the other disk differs from the file"
    CHANGED_WHILE_COPIED = "it changed while it was being copied"
    NAME_NOT_TEXT = "its name is not valid text"
    NO_QT = "the part of dupfinder that reaches the trash cannot be loaded ({detail})"
    STAYED = "the file stayed where it was"
    LOCKED = "it is locked; unlock it with Get Info in the Finder"
    IN_USE = "another program has it open"
    ATTRIBUTES_LOST = "that disk cannot hold the tags or other data that go with it ({names})"
    WINDOWS_ERROR = "Windows answered with error {code}"
    NO_BIN = "the drive {drive} has no Recycle Bin"
    BIN_OFF = "the Recycle Bin is turned off for the drive {drive}"
    BIN_UNKNOWN = "Windows does not tell how full the Recycle Bin of {drive} is"
    BIN_FULL = (
        "the Recycle Bin of {drive} has room for {room:size} and this clean-up needs "
        "{needed:size}, so Windows would delete the oldest files in it for good"
    )
    WOULD_BE_DESTROYED = "Windows would delete it for good, and not recycle it"
    TRASH_DROPS = "it has not kept an earlier file of this clean-up"
    VANISHED = "it has left its place, but is not in the trash. The copy {path} was kept"
    VANISHED_FROM = "it was moved to {location}, but is no longer there. The copy {path} was kept"
    OTHER_TRASH = "this system has another kind of trash"
    FOREIGN_TRASH = "{path} is not a folder of your own"


class NotRestored(Term):
    NAME_TAKEN = "another file has taken its name"
    STILL_AT = "{cause}; it is still at {location}"
    STRANGER = "{location} cannot be recognised as the file that was moved: {cause}"
    NOT_IN_TRASH = "it is no longer in the trash"
    TRASH_CLOSED = (
        "macOS does not let dupfinder look into the Trash. Drag it from there back to {folder}, or "
        "give dupfinder Full Disk Access in System Settings, Privacy & Security, and undo again"
    )
    NOT_IN_FOLDER = "it is no longer in {folder}"
    DRIVE_ABSENT = "the drive {drive} is not connected; connect it and undo again"


class BadRow(Term):
    """What is wrong with a row of an edited report."""

    NONE_KEPT = "the report keeps no file of its group, so it could be the last copy"
    NOT_REPORTED = "no scan reported this path with this `digest`; scan again"
    EDITED = "its relation is not the one that the scan found; edit only the action"
    PAIR_EDITED = "it is not the pair that was found; edit only the action"
    ENCODING_LOST = "there is no such file; if its name was garbled, save the report as UTF-8"
    UNKNOWN_ACTION = "line {line} says '{action}', and an action is keep or delete"
    NO_PATH = "line {line} has no absolute path"
    NO_DIGEST = "line {line} has no digest"
    IMPOSSIBLE_NAME = "no file can have this name where names are in {encoding}"
    LISTED_TWICE = "the report lists it twice, once to keep and once to delete"
