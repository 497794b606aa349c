"""What a PDF holds beside the look of its pages. Documents and scanned pictures both use it.

Importing this package or its `wording` loads no PDF library.
"""

from dupfinder.kinds.pdf_parts.wording import PdfPart
from dupfinder.wording.terms import Message

__all__ = ["PdfPart", "pdf_advantages"]


def pdf_advantages(ours: bytes, theirs: bytes) -> tuple[Message, ...]:
    """Return the kinds of parts that `ours` holds and `theirs` lacks, hidden text included.

    A file that cannot be taken apart has `PdfPart.UNCHECKED`. Only MemoryError and ImportError
    are raised.
    """
    from dupfinder.kinds.pdf_parts.accounting import account_for_pdf

    if ours == theirs:
        return ()
    return account_for_pdf(ours).missing_from(account_for_pdf(theirs))
