"""What is said of pictures."""

from dupfinder.wording.terms import Term


class PictureLabel(Term):
    KIND = "Pictures"
    COUNTED = "{count:,} picture", "{count:,} pictures"
    SIGNATURE = "Each picture is boiled down to a short signature of its small details."
