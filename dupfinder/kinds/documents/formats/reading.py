"""A file's bytes to a `Document`, by whichever reader its content calls for."""

from dataclasses import replace

from dupfinder.kinds.documents.document import Document, damaged, normalise
from dupfinder.kinds.documents.formats import plain
from dupfinder.kinds.documents.sniff import HEAD_BYTES, FormatFamily, family_of
from dupfinder.kinds.protocol import Declined
from dupfinder.model.errors import Unreadable
from dupfinder.wording.terms import foreign

_LONGEST_DETAIL = 120  # characters of a parser's message, which may quote the whole file


def read_document(data: bytes, *, thorough: bool = True) -> Document | Declined:
    """Read a file of any document format. A parser's failure is raised as `Unreadable`.

    Without `thorough`, what is slow to get and leaves the words as they are may be left out.
    """
    family = family_of(data[:HEAD_BYTES])
    if family is None:
        return Declined()
    try:
        found = _read(family, data, thorough)
    except (Unreadable, ImportError, MemoryError):  # the last two say nothing about the file
        raise
    except Exception as error:  # parsers fail in more ways than they document
        raise damaged(foreign(str(error)[:_LONGEST_DETAIL] or type(error).__name__)) from error
    if isinstance(found, Declined):
        return found
    if family is not FormatFamily.TEXT and thorough:
        found = replace(found, source=data)
    return normalise(found, thorough)


def _read(family: FormatFamily, data: bytes, thorough: bool) -> Document | Declined:
    match family:
        case FormatFamily.TEXT:
            return plain.read(data)
        case FormatFamily.PDF:
            from dupfinder.kinds.documents.formats import pdf

            return pdf.read(data, thorough)
        case FormatFamily.RTF:
            from dupfinder.kinds.documents.formats import rtf

            return rtf.read(data)
        case FormatFamily.OLE:
            from dupfinder.kinds.documents.formats import ole

            return ole.read(data)
        case FormatFamily.ZIP:
            return _read_package(data, thorough)


def _read_package(data: bytes, thorough: bool) -> Document | Declined:
    from dupfinder.kinds.documents.formats import epub, odf, ooxml
    from dupfinder.kinds.documents.formats.package import ZipPackage

    package = ZipPackage(data)
    if "[Content_Types].xml" in package:
        return ooxml.read(package, thorough, read_document)
    if "META-INF/container.xml" in package:
        return epub.read(package)
    return odf.read(package) if "content.xml" in package else Declined()
