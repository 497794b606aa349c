"""Documents, as the pipeline sees them."""

from collections import OrderedDict
from collections.abc import Sequence

import numpy as np

from dupfinder.files.source import Source
from dupfinder.kinds.documents.characters import Hashes, distinct
from dupfinder.kinds.documents.code_pages import in_one_code_page
from dupfinder.kinds.documents.comparing import compare_documents
from dupfinder.kinds.documents.document import Document, damaged
from dupfinder.kinds.documents.keys import excerpt_hints, twin_keys
from dupfinder.kinds.documents.reading import read_document
from dupfinder.kinds.documents.shingles import shingles_of, shingles_of_many, words_of
from dupfinder.kinds.documents.sniff import is_named_as_document
from dupfinder.kinds.documents.wrapping import unhyphenated
from dupfinder.kinds.protocol import Comparison, Declined, Fingerprint, Recipe, Subject
from dupfinder.model import Traits
from dupfinder.model.errors import Unreadable
from dupfinder.sketch import Banding, Scheme, scheme_named

# The fewest slots that allow bands of four rows at the default threshold. With three rows,
# unrelated texts in one language would be proposed by the thousand.
SLOTS = 144
_REMEMBERED_CHARACTERS = 16 << 20  # a keeper is compared many times in a row


class DocumentMatcher:
    def __init__(self, recipe: Recipe) -> None:
        self.scheme: Scheme = scheme_named(recipe.scheme, SLOTS)
        self.banding = Banding.for_threshold(SLOTS, recipe.threshold / 100)
        self._remembered: OrderedDict[str, tuple[Document, int]] = OrderedDict()
        self._remembered_size = 0

    def fingerprint(self, sources: Sequence[Source]) -> list[Fingerprint | Declined | Unreadable]:
        answers = [_read(source) for source in sources]
        documents = [answer for answer in answers if isinstance(answer, Document)]
        prints = iter(self._fingerprints(documents) if documents else ())
        return [next(prints) if isinstance(answer, Document) else answer for answer in answers]

    def features(self, source: Source) -> Hashes:
        (words,) = words_of([unhyphenated(_document(source.read()).text)])
        return distinct(shingles_of(words))

    def compare(self, first: Subject, second: Subject) -> Comparison | None:
        return compare_documents(*in_one_code_page(self._load(first), self._load(second)))

    def _fingerprints(self, documents: list[Document]) -> list[Fingerprint]:
        words = words_of([unhyphenated(document.text) for document in documents])
        shingles = shingles_of_many(words)
        offsets = np.cumsum([0, *map(len, shingles)])
        together = np.concatenate(shingles)
        bands = self.scheme.band_keys(self.scheme.sign_many(together, offsets), self.banding)
        hints = excerpt_hints(words, together, offsets)
        return [_fingerprint(*parts) for parts in zip(documents, words, bands, hints, strict=True)]

    def _load(self, subject: Subject) -> Document:
        if subject.source.digest in self._remembered:
            self._remembered.move_to_end(subject.source.digest)
            return self._remembered[subject.source.digest][0]
        document = _document(subject.source.read())
        size = len(document.text) + sum(sum(map(len, items)) for items in document.extras.values())
        self._remembered[subject.source.digest] = document, size
        self._remembered_size += size
        while self._remembered_size > _REMEMBERED_CHARACTERS:
            self._remembered_size -= self._remembered.popitem(last=False)[1][1]
        return document


def _read(source: Source) -> Document | Declined | Unreadable:
    try:
        document = read_document(source.read(), thorough=False)
    except Unreadable as failure:
        return failure
    if document == Declined() and is_named_as_document(source.path):
        return damaged("its content is not what its name says")
    return document


def _document(data: bytes) -> Document:
    document = read_document(data)
    if isinstance(document, Declined):
        raise Unreadable("it has no text to compare")
    return document


def _fingerprint(document: Document, words: Hashes, bands: Hashes, hints: Hashes) -> Fingerprint:
    traits = Traits(document.format, len(words), 0, 0, document.pages, document.master)
    if not len(words):
        return Fingerprint(traits, words, words)
    keys = np.concatenate((bands[bands != 0], np.array(twin_keys(document), np.uint64)))
    return Fingerprint(traits, keys, hints)
