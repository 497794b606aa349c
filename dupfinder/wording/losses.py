"""What goes with a file that is more than a mere copy."""

from dupfinder.wording.terms import Term


class Loss(Term):
    KEEPER = "it is the main copy, and no other file has the same content"
    PART = "it is a shorter or cropped version of another file"
    DIFFERENCES = "it has differences of its own"
    OTHER_FILE = "it is a different file that only looks alike"
    WITH_NOTE = "{loss} ({differences})"
    ALL_TWINS = "every copy of this content is marked"
    QUALITY = "it may be of better quality than the copy that stays"
    ADVANTAGE = "it has what the copy that stays lacks: {advantages}"
    NEEDED = "it is needed where it lies: {need}"
    COMPANIONS = "it belongs with {names}, which would be left behind"
