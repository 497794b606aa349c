"""Why a file or folder was not read."""

from dupfinder.wording.terms import Term


class Problem(Term):
    GONE = "it is no longer there"
    CHANGED = "it changed during the scan"
    NOT_REGULAR = "it is not a regular file"
    TOO_LARGE = "it is larger than the limit of {limit:size}"
    NO_MEMORY = "there is not enough memory to read it"
    DAMAGED = "it is damaged ({detail})"
    LOCKED = "it is password-protected"
