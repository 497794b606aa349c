"""Taking a document apart, to account for all that it holds beside its text.

Each part of a file is the compared content, or is on a short list of harmless ones, or goes into
a ledger. What one ledger has and the other lacks is an advantage. So a part that nobody has
thought of keeps its file safe. This is slower than reading, and is done only for likely twins.
"""

from dupfinder.kinds.documents.document import Document
from dupfinder.kinds.documents.wording import InnerPart
from dupfinder.kinds.ledger import PartLedger


def account_for(document: Document) -> PartLedger:
    """List a document's parts. One that cannot be taken apart has `InnerPart.UNCHECKED`."""
    if document.is_pdf:
        from dupfinder.kinds.pdf_parts.accounting import account_for_pdf

        return account_for_pdf(document.source)
    ledger = PartLedger()
    for kind, part in document.inner_parts:
        ledger.add(kind, part)
    try:
        if document.source:
            _add_parts(ledger, document.format, document.source)
    except (MemoryError, ImportError):
        raise
    except Exception:  # a member that reading did not need may be damaged in any way
        ledger.add(InnerPart.UNCHECKED, document.source)
    return ledger


def _add_parts(ledger: PartLedger, format: str, source: bytes) -> None:
    from dupfinder.kinds.documents.formats.package import ZipPackage
    from dupfinder.kinds.documents.formats.parts import odf, ooxml, rtf, web

    match format:
        case "DOCX" | "XLSX" | "PPTX":
            ooxml.add_package(ledger, ZipPackage(source))
        case "ODT" | "ODS" | "ODP":
            odf.add_package(ledger, ZipPackage(source))
        case "EPUB":
            web.add_book(ledger, ZipPackage(source))
        case "EML" | "MHT":
            web.add_mail(ledger, source)
        case "HTML":
            web.add_page(ledger, source.decode("utf-8", "surrogatepass"))
        case "RTF":
            rtf.add_controls(ledger, source)
        case _:  # the old binary formats
            ledger.add(InnerPart.UNCHECKED, source)
