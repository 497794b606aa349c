"""A file's bytes to a `Document`, by whichever reader its content calls for."""

from dataclasses import replace

from dupfinder.documents.decoding import clean
from dupfinder.documents.document import Document
from dupfinder.documents.formats import plain
from dupfinder.documents.sniff import HEAD_BYTES, Family, family_of
from dupfinder.matching import Declined


def read_document(data: bytes, *, thorough: bool = True) -> Document | Declined:
    if family_of(data[:HEAD_BYTES]) is not Family.TEXT:
        return Declined.OTHER
    document = plain.read(data)
    return replace(document, text=clean(document.text))
