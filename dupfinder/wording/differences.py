"""The differences and advantages that belong to no one kind. A kind's own are in its `wording`."""

from dupfinder.wording.terms import Term


class Difference(Term):
    """What a note says of a file, compared to another."""

    SAME_BYTES = "the same bytes"
    SAME_TEXT = "the same text"
    SAVED_AS = "saved as {format:format}"
    HAS = "has {advantage}"
    ALSO_LIKE = "also like {name}, in another group"
    NOTHING_IN_COMMON = "next to nothing in common"
    UNLIKE_KEEPER = "next to nothing in common with the main copy"
    NOT_COMPARABLE = "not exact copies, and nothing more can be told for this type"
    ALREADY_IN_FULL = "a scan compares such files in full"
    SPOT_CHECKED = "alike wherever it was checked, but too long to compare in full during a scan"
    SAME_LETTERHEAD = "the same letterhead or form, with other text"


class Advantage(Term):
    """What a file has that its copy lacks. No rule marks a file that has one."""

    MORE_DETAIL = "more detail"
    NOT_COMPARED = "possibly the better quality"
