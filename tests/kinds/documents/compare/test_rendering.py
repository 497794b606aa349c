"""Two PDFs with one text are the same only if their pages look alike."""

import io

import pypdfium2 as pdfium
import pytest
from pypdf import PdfWriter
from reportlab.lib.colors import transparent

from dupfinder.kinds.documents.compare import rendering
from dupfinder.kinds.documents.wording import PdfPart
from dupfinder.kinds.protocol import Better
from tests.kinds.documents.makers import advantages, compare, docx, pdf, prose, relation, verdict

TEXT = prose(100)
PLAIN = pdf(TEXT)


def drawn(draw):
    return pdf(TEXT, draw=lambda page, _: draw(page))


def changed(change):
    document, buffer = pdfium.PdfDocument(PLAIN), io.BytesIO()
    change(document[0])
    document.save(buffer)
    return buffer.getvalue()


def box(grey, y):
    def draw(page):
        page.setFillGray(grey)
        page.rect(48, y, 300, 28, stroke=0, fill=1)

    return drawn(draw)


@pytest.mark.parametrize(
    "spoiled",
    [
        box(0, 770),
        box(1, 770),
        changed(lambda page: page.set_cropbox(0, 700, 595, 841)),
        changed(lambda page: page.set_rotation(180)),
    ],
    ids=["black box", "white box", "cropped", "turned"],
)
def test_the_readable_original_is_neither_a_twin_nor_a_part(spoiled):
    assert relation(PLAIN, spoiled) == "similar"


@pytest.mark.parametrize(
    "spoiled",
    [box(0, 770), changed(lambda page: page.set_cropbox(0, 780, 595, 841))],
    ids=["black box", "cropped"],
)
def test_the_readable_original_is_the_keeper(spoiled):
    assert compare(PLAIN, spoiled).better is Better.FIRST
    assert relation(spoiled, docx(TEXT)) == "similar"


def test_a_longer_copy_with_a_black_box_does_not_contain_the_original():
    longer = pdf(
        f"{TEXT}\n{prose(20, 1)}", draw=lambda page, _: page.rect(48, 770, 300, 28, fill=1)
    )
    assert relation(PLAIN, longer) == "similar"


def test_a_pale_tint_is_seen():
    assert relation(box(0.95, 100), PLAIN) == "similar"


def test_an_entry_in_another_row_of_a_form():
    refund, owed = (drawn(lambda page, y=y: page.drawString(400, y, "5,000")) for y in (500, 476))
    assert verdict(refund, owed) == ("similar", "the pages look different")


def test_a_word_in_another_colour():
    def coloured(red):
        return drawn(lambda page: (page.setFillColorRGB(red, 0, 0), page.drawString(50, 99, "due")))

    assert relation(coloured(1), coloured(0)) == "similar"


def test_a_plain_save_is_spare():
    assert advantages(changed(lambda page: None), PLAIN) == (set(), set())


def test_a_blank_field_is_an_advantage():
    form = drawn(
        lambda page: page.acroForm.textfield(name="a", borderWidth=0, fillColor=transparent)
    )
    assert advantages(form, PLAIN) == ({PdfPart.FIELDS}, set())


def test_other_choices_in_a_list_box():
    def chosen(*values):
        options = {"name": "a", "options": ["x", "y", "z"], "fieldFlags": "multiSelect"}
        return drawn(lambda page: page.acroForm.listbox(value=list(values), **options))

    assert "filled form fields differ" in verdict(chosen("x", "y"), chosen("x", "z"))[1]


def test_pages_that_were_not_compared_are_not_called_the_same(monkeypatch):
    monkeypatch.setattr(rendering, "_MOST_PAGES", 0)
    assert verdict(PLAIN, pdf(TEXT, pageCompression=0)) == (
        "similar",
        "too many pages to compare how they look",
    )


def test_a_turned_page_is_not_said_to_be_in_another_order():
    upright = pdf(prose(200))
    writer, turned = PdfWriter(io.BytesIO(upright)), io.BytesIO()
    writer.pages[0].rotate(90)
    writer.write(turned)
    assert verdict(turned.getvalue(), upright) == ("similar", "the pages look different")
