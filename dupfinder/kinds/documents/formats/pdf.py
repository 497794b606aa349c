"""PDF: the text of its pages, and whether they are only pictures of text."""

import re
from contextlib import closing
from dataclasses import replace
from itertools import islice

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from dupfinder.kinds.documents.document import Document, damaged, locked
from dupfinder.kinds.documents.formats import pdf_extras
from dupfinder.kinds.documents.formats.builder import PAGE_NUMBER, DocumentBuilder
from dupfinder.kinds.documents.formats.pdf_text import page_text
from dupfinder.kinds.documents.wording import DocumentDamage
from dupfinder.kinds.protocol import Declined
from dupfinder.model import Kind

_STAMP_WORDS = 30  # "Scanned with ... on ... by ...", a fax's top line or a court's filing mark
_SCAN_COVER = 0.15  # of the page; a receipt on an A4 sheet covers more, and a logo less
_LONG_STAMP_WORDS, _FULL_COVER = 60, 0.7  # an archive's terms of use, under a whole page
_GARBLED_SHARE = 0.1  # of the characters; above it the fonts do not say what their shapes mean
_WORD = re.compile(r"[^\W\d\u2e80-\u9fff]+|[\u2e80-\u9fff]{1,2}")
_GARBLED = re.compile("[\0-\x08\x0e-\x1f\ue000-\uf8ff\ufffd]")


def read(data: bytes, thorough: bool) -> Document | Declined:
    out, texts, stamps, pictured = DocumentBuilder(), [], [], 0
    with closing(open_pdf(data)) as pdf:
        for index in range(len(pdf)):
            with closing(pdf[index]) as page:
                texts.append(text := page_text(page, thorough))
                words = [found[0] for found in islice(_WORD.finditer(text), _LONG_STAMP_WORDS + 1)]
                if _is_stamped_picture(page, len(words)):
                    stamps.append(words)
                    pictured += 1
                else:
                    pictured += pdf_extras.has_recognised_text(page, _FULL_COVER)
                pdf_extras.note_annotations(out, pdf, page, with_links=thorough)
                if thorough:
                    pdf_extras.note_graphics(out, page)
        if not _is_legible("".join(texts)):
            return Declined(Kind.PICTURE)
        pdf_extras.note_document(out, pdf)
    out.add("\n".join(_without_page_numbers(texts)))
    # A stamp says the same on every page, unlike the captions of slides or of an album.
    vocabulary = {word for words in stamps for word in words}
    return replace(
        out.document("PDF", len(texts)),
        pictures=(),  # they are decoded from the file, in the rare case that they are needed
        is_scan=2 * pictured > len(texts),
        is_stamped_scan=2 * len(stamps) > len(texts) and len(vocabulary) <= _LONG_STAMP_WORDS,
    )


def open_pdf(data: bytes) -> pdfium.PdfDocument:
    """Open a PDF with its form, without which fields are neither read nor drawn."""
    try:
        pdf = pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise locked() from error
        raise damaged(DocumentDamage.NO_PAGES) from error
    pdf.init_forms()
    return pdf


def _is_stamped_picture(page: pdfium.PdfPage, words: int) -> bool:
    if words > _LONG_STAMP_WORDS:
        return False
    return pdf_extras.picture_share(page) >= (_SCAN_COVER if words <= _STAMP_WORDS else _FULL_COVER)


def _is_legible(text: str) -> bool:
    return bool(re.search(r"\w", text)) and len(_GARBLED.findall(text)) <= _GARBLED_SHARE * len(
        text
    )


def _without_page_numbers(texts: list[str]) -> list[str]:
    """Drop a first or last line that counts the pages, if every page but the first has one."""
    pages = [text.strip("\n").split("\n") for text in texts]
    for edge in (0, -1):
        if all(_is_number(lines[edge], n) for n, lines in enumerate(pages[1:], 2)):
            numbered = pages if pages and _is_number(pages[0][edge], 1) else pages[1:]
            for lines in numbered if len(numbered) > 1 else ():
                lines[edge] = ""
    return ["\n".join(lines).strip("\n") for lines in pages]


def _is_number(line: str, number: int) -> bool:
    found = PAGE_NUMBER.fullmatch(line)
    return bool(found and found[1] == str(number))
