"""The `Matcher` for documents: fingerprints for the index, and verdicts on pairs."""

import sys
from collections.abc import Sequence
from itertools import chain

import numpy as np
from cachetools import LRUCache

from dupfinder.files.source import Source
from dupfinder.kinds.documents.compare.findings import LEAST_SIMILARITY
from dupfinder.kinds.documents.compare.verdict import compare_documents
from dupfinder.kinds.documents.document import Document, FormatRank, damaged
from dupfinder.kinds.documents.features.keys import excerpt_hints, twin_keys
from dupfinder.kinds.documents.features.long_text import LONG_BYTES, fingerprint_in_pieces
from dupfinder.kinds.documents.features.sample import ShingleSample, share_less_than
from dupfinder.kinds.documents.features.shingles import shingled, shingles_of_many, words_of
from dupfinder.kinds.documents.formats.reading import read_document
from dupfinder.kinds.documents.sniff import is_named_as_document
from dupfinder.kinds.documents.text.characters import distinct
from dupfinder.kinds.documents.text.wrapping import dehyphenate
from dupfinder.kinds.documents.wording import DocumentDamage, DocumentProblem
from dupfinder.kinds.protocol import Comparison, Declined, Fingerprint, Recipe, Subject
from dupfinder.model import Kind, Traits
from dupfinder.model.errors import Unreadable
from dupfinder.sketch import Banding, Scheme, scheme_named
from dupfinder.sketch.hashing import Hashes

# The fewest slots that allow bands of four rows at the default threshold. With three rows,
# unrelated texts in one language would be proposed by the thousand.
SLOTS = 144
_STAMP_WORDS = 15  # "Scanned with ..." would propose every scan from one app; the pictures decide
# An excerpt has 90% of its shingles in the whole, and fewer before a PDF's headers are taken out.
_LEAST_CONTAINED = 0.6
_LONG_SAMPLE = 700  # shingles; a letterhead is under a tenth of such a text, and so of no account
_EXPORT_WORDS = 2  # times as many as its source, with a list number before each word
_CACHED_BYTES = 32 << 20  # a keeper is compared many times in a row


class DocumentMatcher:
    def __init__(self, recipe: Recipe) -> None:
        self.scheme: Scheme = scheme_named(recipe.scheme, SLOTS)
        self.banding = Banding.for_threshold(SLOTS, recipe.threshold / 100)
        self._recent: LRUCache[str, Document] = LRUCache(_CACHED_BYTES, _size_of)

    def fingerprint(self, sources: Sequence[Source]) -> list[Fingerprint | Declined | Unreadable]:
        answers = [self._read(source) for source in sources]
        documents = [answer for answer in answers if isinstance(answer, Document)]
        fingerprints = iter(self._fingerprints(documents) if documents else ())
        return [
            next(fingerprints) if isinstance(answer, Document) else answer for answer in answers
        ]

    def features(self, source: Source) -> Hashes:
        return shingled(dehyphenate(_document(source.read()).text)).distinct

    def compare(self, first: Subject, second: Subject, least: float = 0) -> Comparison | None:
        if (first.payload or second.payload) and not _may_be_export(first.traits, second.traits):
            samples = self._sample(first), self._sample(second)
            if share_less_than(*samples, of_both=LEAST_SIMILARITY, of_shorter=_LEAST_CONTAINED):
                return None
            are_pdfs = first.traits.format == second.traits.format == "PDF"
            if are_pdfs and max(len(each.shingles) for each in samples) > _LONG_SAMPLE:
                bound = least / 2  # which leaves room for the mending of broken words
                if share_less_than(*samples, of_both=bound, of_shorter=_LEAST_CONTAINED):
                    return Comparison.brief(bound)
        return compare_documents(self._load(first), self._load(second), least)

    def forget(self) -> None:
        self._recent.clear()
        shingled.cache_clear()

    def _read(self, source: Source) -> Document | Fingerprint | Declined | Unreadable:
        """Read it for its fingerprint, which a very long text gets at once."""
        try:
            data = source.read()
            if len(data) > LONG_BYTES and (
                found := fingerprint_in_pieces(data, self.scheme, self.banding)
            ):
                return found
            document = read_document(data, thorough=False)
        except Unreadable as failure:
            return failure
        if document == Declined() and is_named_as_document(source.path):
            return damaged(DocumentDamage.MISNAMED)
        return document

    def _sample(self, subject: Subject) -> ShingleSample:
        if subject.payload:
            return ShingleSample.from_bytes(subject.payload)
        document = self._load(subject)
        return ShingleSample.of(twin_keys(document), shingled(dehyphenate(document.text)).distinct)

    def _fingerprints(self, documents: list[Document]) -> list[Fingerprint]:
        words = words_of([dehyphenate(document.text) for document in documents])
        shingles = shingles_of_many(words)
        offsets = np.cumsum([0, *map(len, shingles)])
        together = np.concatenate(shingles)
        bands = self.scheme.band_keys(self.scheme.sign_many(together, offsets), self.banding)
        hints = excerpt_hints(words, together, offsets)
        return [
            _fingerprint(*parts)
            for parts in zip(documents, words, shingles, bands, hints, strict=True)
        ]

    def _load(self, subject: Subject) -> Document:
        document = self._recent.get(subject.source.digest)
        if document is None:
            document = _document(subject.source.read())
            if _size_of(document) <= self._recent.maxsize:
                self._recent[subject.source.digest] = document
        return document


def _may_be_export(first: Traits, second: Traits) -> bool:
    """Whether one may be the other's PDF, in which list numbers can break every shingle."""
    few, many = sorted((first.words, second.words))
    return (first.format == "PDF") != (second.format == "PDF") and many <= _EXPORT_WORDS * few


def _size_of(document: Document) -> int:
    extras = chain.from_iterable(document.extras.values())
    held = chain((document.text, document.source, document.guessed_from), extras, document.pictures)
    return sum(map(sys.getsizeof, held))


def _document(data: bytes) -> Document:
    document = read_document(data)
    if isinstance(document, Declined):
        raise Unreadable(DocumentProblem.NO_TEXT)
    return document


def _fingerprint(
    document: Document, words: Hashes, shingles: Hashes, bands: Hashes, hints: Hashes
) -> Fingerprint:
    traits = Traits(document.format, len(words), 0, 0, document.pages, document.master)
    also = (Kind.PICTURE,) if document.is_scan else ()
    is_stamp = document.is_stamped_scan and len(distinct(words)) <= _STAMP_WORDS
    if not len(words) or is_stamp:
        return Fingerprint(traits, words[:0], words[:0], also=also)
    twins = twin_keys(document)
    keys = np.concatenate((bands[bands != 0], np.array(twins, np.uint64)))
    is_slow = document.rank is not FormatRank.PLAIN  # plain text is quickly read again
    sample = ShingleSample.of(twins, shingles).to_bytes() if is_slow else b""
    return Fingerprint(traits, keys, hints, sample, also=also)
