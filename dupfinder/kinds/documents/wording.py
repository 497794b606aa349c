"""What is said of documents."""

from dupfinder.wording.terms import Term


class DocumentLabel(Term):
    KIND = "Documents"
    COUNTED = "{count:,} document", "{count:,} documents"
    SIGNATURE = "Each text is boiled down to a short signature of its runs of words."
