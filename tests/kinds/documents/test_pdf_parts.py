import io
import subprocess
import sys

import pypdfium2 as pdfium
import pytest
from pypdf import PdfWriter
from pypdf.generic import DictionaryObject, NameObject, NumberObject, RectangleObject
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader

from dupfinder.kinds.pdf_parts import PdfPart, pdf_advantages
from tests.kinds.documents.makers import pdf, picture


def scan(more=lambda page: None, **options):
    def draw(page, _):
        page.drawImage(ImageReader(picture(1)), 0, 0, 595, 841)
        more(page)

    return pdf("", draw=draw, **options)


def rewritten(change, data=None, **options):
    writer, buffer = PdfWriter(io.BytesIO(data or scan()), **options), io.BytesIO()
    change(writer)
    writer.write(buffer)
    return buffer.getvalue()


def entry(owner, key, value):
    return lambda writer: owner(writer).__setitem__(NameObject(key), value)


def first_page(writer):
    return writer.pages[0]


def hidden_text(words):
    return scan(lambda page: page.drawString(50, 50, words, mode=3))


def bookmarked(title):
    return rewritten(lambda writer: writer.add_outline_item(title=title, page_number=0))


def unheard_of(owner):
    return lambda n: rewritten(
        entry(owner, "/Novel", DictionaryObject({NameObject("/A"): NumberObject(n)}))
    )


def undrawn(number):
    def define(page):
        page.beginForm("draft")
        page.drawString(50, 50, f"draft {number}")
        page.endForm()
        page.doForm("draft")
        page._code.pop()

    return scan(define)


def with_page_removed(number):
    def second_page(page):
        page.showPage()
        page.drawString(50, 50, f"removed {number}")

    return rewritten(lambda writer: writer.remove_page(1), scan(second_page))


PARTS = [
    (PdfPart.UNKNOWN, undrawn),
    (PdfPart.UNKNOWN, with_page_removed),
    (PdfPart.TAGS, lambda n: scan(lambda page: page.addLiteral(f"/P <</Alt (a {n})>> BDC EMC"))),
    (PdfPart.TEXT_LAYER, lambda n: hidden_text(f"total {n}")),
    (PdfPart.GRAPHICS, lambda n: scan(lambda page: page.rect(9, 9, 50 * n, 20, fill=1))),
    (PdfPart.COMMENTS, lambda n: scan(lambda page: page.textAnnotation(f"paid {n}"))),
    (PdfPart.LINKS, lambda n: scan(lambda page: page.linkURL(f"mailto:{n}", (0, 0, 9, 9)))),
    (PdfPart.FIELDS, lambda n: scan(lambda page: page.acroForm.textfield(name=f"blank{n}"))),
    (PdfPart.PROPERTIES, lambda n: scan(lambda page: page.setKeywords(f"tax {n}"))),
    (PdfPart.BOOKMARKS, lambda n: bookmarked(f"clause {n}")),
    (PdfPart.ATTACHMENTS, lambda n: rewritten(lambda w: w.add_attachment(f"{n}.txt", b"a"))),
    (PdfPart.PAGE_LABELS, lambda n: rewritten(lambda w: w.set_page_label(0, 0, prefix=f"{n}"))),
    (
        PdfPart.CROPPED,
        lambda n: rewritten(entry(first_page, "/CropBox", RectangleObject([n, 0, 595, 841]))),
    ),
    (PdfPart.UNKNOWN, unheard_of(first_page)),
    (PdfPart.UNKNOWN, unheard_of(lambda writer: writer.root_object)),
    (PdfPart.UNKNOWN, lambda n: scan() + b"appended %d" % n),
]


def saved_by_pdfium(data):
    buffer = io.BytesIO()
    pdfium.PdfDocument(data).save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(("part", "make"), PARTS, ids=[part.name for part, _ in PARTS])
def test_a_part_is_an_advantage_unless_the_twin_has_its_equal(part, make):
    ours = make(1)
    assert pdf_advantages(ours, scan()) == pdf_advantages(ours, make(2)) == (part,)
    assert pdf_advantages(scan(), ours) == ()
    assert pdf_advantages(saved_by_pdfium(ours), ours) == ()


def test_the_saving_program_and_the_compression_are_harmless():
    other = rewritten(lambda w: w.add_metadata({"/Producer": "x"}), scan(pageCompression=0))
    assert pdf_advantages(other, scan()) == pdf_advantages(scan(), other) == ()


def test_a_title_in_xmp_equals_one_in_the_info():
    packet = (
        '<x:xmpmeta xmlns:x="x"><r:RDF xmlns:r="r"><r:Description><d:title xmlns:d="d"><r:Alt>'
        '<r:li xml:lang="x-default">Lease</r:li></r:Alt></d:title>'
        "</r:Description></r:RDF></x:xmpmeta>"
    )
    ours = rewritten(lambda writer: setattr(writer, "xmp_metadata", packet.encode()))
    assert pdf_advantages(ours, scan()) == (PdfPart.PROPERTIES,)
    assert pdf_advantages(ours, scan(lambda page: page.setTitle("Lease"))) == ()


def test_an_appended_save_keeps_the_earlier_version():
    noted = scan(lambda page: page.setSubject("private"))
    ours = rewritten(lambda writer: writer.add_metadata({"/Subject": ""}), noted, incremental=True)
    assert pdf_advantages(ours, scan()) == (PdfPart.EARLIER_VERSIONS,)


def test_a_restricted_file_is_taken_apart():
    ours = scan(lambda page: page.setTitle("Lease"), encrypt=StandardEncryption("", "owner", 0))
    assert set(pdf_advantages(ours, scan())) == {PdfPart.RESTRICTIONS, PdfPart.PROPERTIES}


def test_a_file_that_cannot_be_taken_apart_is_never_spare():
    assert pdf_advantages(b"%PDF-1.4 broken", b"%PDF-1.4 broken too") == (PdfPart.UNCHECKED,)


def test_the_terms_load_no_pdf_library():
    code = "import sys, dupfinder.kinds.pdf_parts; sys.exit(any('pypdf' in m for m in sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
