import io

import pypdfium2 as pdfium
import pytest
from reportlab.lib.utils import ImageReader

from dupfinder.kinds.protocol import Better
from tests.kinds.documents.makers import (
    compare,
    docx,
    edited,
    fixture,
    mail,
    pdf,
    picture,
    prose,
    relation,
    run,
    verdict,
)

TEXT = prose(100)


def drawn(draw):
    return lambda n: pdf(TEXT, draw=lambda page, _: draw(page, n))


def with_attachment(n):
    document, buffer = pdfium.PdfDocument(pdf(TEXT)), io.BytesIO()
    document.new_attachment("a.txt").set_data(b"%d" % n)
    document.save(buffer)
    return buffer.getvalue()


def comment(n):
    return (
        f'<w:comments xmlns:w="w"><w:comment><w:p>{run(f"see {n}")}</w:p></w:comment></w:comments>'
    )


VARIANTS = [
    ("pictures", drawn(lambda page, n: page.drawImage(ImageReader(picture(n)), 50, 50, 80, 40))),
    ("pictures", lambda n: docx(TEXT, parts={"word/media/image1.png": b"%d" % n})),
    ("pictures", lambda n: f"<html>{TEXT}<img src='data:image/png;base64,AAA{n}'>"),
    ("pictures", lambda n: rf"{{\rtf1 {TEXT}{{\pict\pngblip 0{n}}}}}"),
    ("drawings", drawn(lambda page, n: page.bezier(50, 50, 60, 90 * n, 80, 20, 150, 60))),
    ("drawings", lambda n: docx(TEXT, parts={"word/charts/chart1.xml": f"<c><v>{n}</v></c>"})),
    ("shaded areas", drawn(lambda page, n: page.rect(50, 50, 20, 40 * n, fill=1))),
    ("ruled lines", drawn(lambda page, n: page.line(50, 804, 90 * n, 804))),
    ("signatures", lambda n: docx(TEXT, parts={"_xmlsignatures/sig1.xml": f"<s><v>{n}</v></s>"})),
    ("filled form fields", drawn(lambda page, n: page.acroForm.textfield(name="a", value=f"{n}"))),
    ("filled form fields", lambda n: f"<html>{TEXT}<input name=a value={n}>"),
    ("comments", drawn(lambda page, n: page.textAnnotation(f"see {n}", Rect=(9, 9, 30, 30)))),
    ("comments", drawn(lambda page, n: page.highlightAnnotation("", (50, 700, 90 * n, 714)))),
    ("comments", lambda n: docx(TEXT, parts={"word/comments.xml": comment(n)})),
    ("attachments", with_attachment),
    ("attachments", lambda n: mail(TEXT, attachment=b"%d" % n)),
    ("attachments", lambda n: docx(TEXT, parts={"word/embeddings/a.bin": b"%d" % n})),
    ("macros", lambda n: docx(TEXT, parts={"word/vbaProject.bin": b"%d" % n})),
    ("tracked changes", lambda n: docx(TEXT, f"<w:p><w:del>{run(f'was {n}')}</w:del></w:p>")),
    ("hidden parts", lambda n: docx(TEXT, f"<w:p>{run(f'key {n}', '<w:vanish/>')}</w:p>")),
    ("headers or footers", lambda n: docx(TEXT, header=run(f"202{n}"))),
    ("mail headers", lambda n: mail(TEXT, subject=f"Week {n}")),
    ("link targets", lambda n: f"<html><a href='https://example.org/{n}'>{TEXT}</a>"),
    ("link targets", drawn(lambda page, n: page.linkURL(f"https://example.org/{n}", (0, 0, 9, 9)))),
    ("scripts", lambda n: f"<html><script>go({n})</script>{TEXT}"),
    (
        "formulas",
        lambda n: edited(fixture("sheet.xlsx"), "xl/worksheets/sheet1.xml", "B3*2", f"6+{n}*0"),
    ),
    ("formulas", lambda n: edited(fixture("sheet.ods"), "content.xml", "[.B3]*2", f"6+{n}*0")),
    (
        "unrounded values",
        lambda n: edited(fixture("sheet.ods"), "content.xml", '"120.5"', f'"120.50{n}"'),
    ),
    ("speaker notes", lambda n: edited(fixture("slides.odp"), "content.xml", "frost", f"{n}")),
]


@pytest.mark.parametrize(("kind", "make"), VARIANTS, ids=[kind for kind, _ in VARIANTS])
def test_the_note_names_what_differs_beside_the_text(kind, make):
    assert verdict(make(1), make(2)) == ("similar", f"{kind} differ")
    assert relation(make(1), make(1)) == "same-content"


def test_a_ticked_box_is_a_difference():
    form = drawn(lambda page, n: page.acroForm.checkbox(name="agreed", checked=bool(n)))
    assert verdict(form(1), form(0)) == (
        "similar",
        "the pages look different, filled form fields only here",
    )


def test_the_signed_copy_contains_the_unsigned_one():
    signed = drawn(lambda page, n: page.bezier(50, 50, 60, 90, 80, 20, 150, 60))(1)
    assert verdict(pdf(TEXT), signed) == ("contained", "drawings only in the other")
    assert compare(pdf(TEXT), signed).better is Better.SECOND


def test_an_excerpt_with_a_comment_is_not_contained():
    excerpt = docx(TEXT, parts={"word/comments.xml": comment(1)})
    assert relation(excerpt, f"{TEXT} {prose(100, 1)}") == "similar"


@pytest.mark.parametrize("suffix", ["xls", "xlsx", "ods"])
def test_a_comment_on_a_cell(suffix):
    found, note = verdict(fixture(f"commented.{suffix}"), fixture(f"sheet.{suffix}"))
    assert found == "similar"
    assert "comments" in note


def test_a_csv_export_lacks_the_formulas():
    export = 'Item,Debit,Credit,When\nRent,,120.5,2020-01-02\n"a, b",3,6,12%\n'
    found = compare(export, fixture("sheet.xlsx"))
    assert (found.first.relation, found.better) == ("contained", Better.SECOND)
    assert "formulas" in found.first.note


def test_a_mail_holds_more_than_its_text():
    found = compare(mail(TEXT), TEXT)
    assert (found.first.relation, found.first.advantage) == ("same-content", "mail headers")
    assert (found.second.advantage, found.better) == ("", Better.FIRST)


def test_mails_are_compared_by_the_version_that_is_shown():
    first, second = (mail("Open in a browser.", html=f"<p>{prose(90, n)}") for n in (1, 2))
    assert compare(first, second) is None


def test_struck_out_words_are_a_difference():
    plain, struck = (docx(TEXT, f"<w:p>{run('not', style)}</w:p>") for style in ("", "<w:strike/>"))
    assert verdict(struck, plain) == ("similar", "struck-out words only here")


def test_an_exponent_in_a_pdf_is_not_a_digit():
    def power(page, rise):
        text = page.beginText(50, 300)
        text.textOut("about 10")
        text.setRise(rise)
        text.textOut("2")
        page.drawText(text)

    assert verdict(drawn(power)(4), drawn(power)(0)) == ("similar", "1 number differs")
