import random

import pytest
from reportlab.lib.utils import ImageReader

from dupfinder import Kind
from dupfinder.kinds.documents import limits
from dupfinder.kinds.documents.wording import Extra
from dupfinder.kinds.protocol import Declined
from dupfinder.model.errors import Unreadable
from tests.kinds.documents.makers import (
    docx,
    edited,
    epub,
    fixture,
    mail,
    pdf,
    picture,
    prose,
    read,
    relation,
    run,
    zipped,
)

TEXT = prose(120)
HALVES = " ".join(TEXT.split()[:60]), " ".join(TEXT.split()[60:])
MHT = (
    'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n'
    f"--b\nContent-Type: text/html\n\n<p>{TEXT}</p>\n--b\nContent-Type: text/css\n\np {{}}\n--b--\n"
)
SAVED = {
    "PDF": pdf(*HALVES),
    "DOCX": docx(TEXT),
    "EPUB": epub(*HALVES),
    "EML": mail(TEXT),
    "MHT": MHT,
    "RTF": rf"{{\rtf1{{\fonttbl{{\f0 Serif;}}}}{{\*\generator x}}{TEXT}\par}}",
    "HTML": f"<!DOCTYPE html><style>p {{}}</style><p><b>{TEXT[:3]}</b>{TEXT[3:]}",
}


@pytest.mark.parametrize("format", SAVED)
def test_one_text_in_each_format(format):
    assert read(SAVED[format]).format == format
    assert relation(SAVED[format], TEXT) == "same-content"


@pytest.mark.parametrize("suffix", ["doc", "docx", "odt", "rtf"])
def test_all_that_a_letter_holds_is_read(suffix):
    letter = read(fixture(f"letter.{suffix}"))
    assert (letter.format, letter.master) == (suffix.upper(), True)
    assert [line for line in letter.text.splitlines() if line] == [
        "First paragraph café with a link and note. struck 10² 😀",
        "Item\tDebit\tCredit",
        "Rent May\t\t120.50",
        "Last",
        "Foot text",
    ]
    assert letter.extras[Extra.COMMENTS] == ("a comment",)
    assert letter.extras[Extra.MARGINS] == ("My header",)
    assert letter.extras[Extra.LINKS] == ("https://example.org/x",)
    assert letter.extras[Extra.STRUCK] == ("struck",)
    assert letter.extras[Extra.PICTURES] == read(fixture("letter.odt")).extras[Extra.PICTURES]
    if suffix != "doc":
        assert "deleted words" in letter.extras[Extra.CHANGES][0]


@pytest.mark.parametrize("suffix", ["xls", "xlsx", "ods"])
def test_sheets(suffix):
    sheet = read(fixture(f"sheet.{suffix}"))
    assert sheet.format == suffix.upper()
    assert sheet.text.strip().splitlines() == [
        "Item\tDebit\tCredit\tWhen",
        "Rent\t\t120.5\t2020-01-02",
        "a, b\t3\t6\t12%",
    ]
    if suffix != "xls":
        assert len(sheet.extras[Extra.FORMULAS]) == 1


def test_a_sheet_with_formulas_is_the_same_in_xlsx_and_ods():
    assert relation(fixture("sheet.xlsx"), fixture("sheet.ods")) == "same-content"


@pytest.mark.parametrize("name", ["slides.ppt.gz", "slides.pptx", "slides.odp"])
def test_slides(name):
    deck = read(fixture(name))
    assert " ".join(deck.text.split()) == "The orchard in spring Forty trees were planted"
    assert deck.pages == 2
    if deck.format != "PPT":
        assert deck.extras[Extra.NOTES] == ("Mention the frost",)


def test_rtf_code_pages_follow_the_font():
    rtf = r"{\rtf1\ansicpg1250{\fonttbl{\f1\fcharset128 M;}}\'bf {\f1\'93\'fa} \u233?\{}"
    assert read(rtf).text == "ż 日 é{"


def test_html_declares_its_code_page():
    assert read("<meta charset=koi8-r><p>да".encode("koi8_r")).text.strip() == "да"


def test_html_breaks_only_at_blocks():
    assert read("<html><p>un<i>til</i></p><p>then<br>now").text.split() == ["until", "then", "now"]


def test_deeply_nested_html_is_read_to_its_end():
    assert read("<html>" + "<div>a " * 3000 + "end").text.split()[-1] == "end"


def test_a_memo_is_not_mail():
    assert read("From: the office\nTo: everyone\n\nThe door is locked.").format == "text"


def test_entities_are_not_expanded(tmp_path):
    (tmp_path / "other").write_text("elsewhere")
    doctype = f'<!DOCTYPE d [<!ENTITY e SYSTEM "{(tmp_path / "other").as_uri()}">]><w:document'
    package = edited(docx("word"), "word/document.xml", "<w:document", doctype)
    assert read(edited(package, "word/document.xml", ">word<", ">word&e;<")).text == "word\n"


def test_page_numbers_are_not_text():
    numbered = pdf(*HALVES, draw=lambda page, n: page.drawString(280, 30, f"Page {n} of 2"))
    field = f'<w:fldSimple w:instr="PAGE">{run("1")}</w:fldSimple>'
    assert relation(numbered, docx(TEXT, header=field)) == "same-content"


def full_page(canvas, number):
    canvas.drawImage(ImageReader(picture(number)), 0, 0, 595, 780)


def test_pictures_of_pages_are_a_scan():
    assert read(pdf("", draw=full_page)) == Declined(Kind.PICTURE)
    assert read(pdf(*["Scanned with a phone, 3 May"] * 20, draw=full_page)).is_stamped_scan
    assert read(pdf(prose(45), draw=full_page)).is_stamped_scan
    assert read(pdf("", draw=lambda page, _: page.circle(99, 99, 50))) == Declined(Kind.PICTURE)


def test_captioned_pictures_and_short_notes_are_text():
    assert read(pdf(*(prose(9, n) for n in range(8)), draw=full_page)).is_stamped_scan is False
    assert read(pdf("Back at five")).text == "Back at five"


def test_a_zip_of_other_things_is_declined():
    assert read(zipped({"a.txt": TEXT})) == Declined()


def locked_docx():
    """Office puts an encrypted package into the old container, as a stream of this name."""
    data = bytearray(fixture("letter.doc"))
    entry = data.index("WordDocument".encode("utf-16-le"))
    data[entry : entry + 66] = "EncryptedPackage".encode("utf-16-le").ljust(64, b"\0") + b"\x22\0"
    return bytes(data)


LOCKED = {
    **{suffix: fixture(f"locked.{suffix}") for suffix in ("doc", "odt", "xls")},
    "docx": locked_docx(),
    "pdf": pdf(TEXT, encrypt="secret"),
    "epub": epub(
        TEXT, parts={"META-INF/encryption.xml": '<e><CipherReference URI="a/part 9.xhtml"/></e>'}
    ),
}


@pytest.mark.parametrize("suffix", LOCKED)
def test_a_password_is_named(suffix):
    with pytest.raises(Unreadable, match="password-protected"):
        read(LOCKED[suffix])


@pytest.mark.parametrize("name", ["letter.doc", "letter.docx", "letter.rtf", "sheet.ods", "pdf"])
def test_a_file_cut_short_is_damaged(name):
    data = SAVED["PDF"] if name == "pdf" else fixture(name)
    with pytest.raises(Unreadable, match="it is damaged"):
        read(data[: len(data) // 2])


@pytest.mark.parametrize("name", ["letter.doc", "letter.rtf", "sheet.xls", "letter.odt"])
def test_flipped_bytes_give_a_reason_or_a_document(name):
    rng, outcomes = random.Random(1), set()
    for _ in range(40):
        data = bytearray(fixture(name))
        for _ in range(30):
            data[rng.randrange(16, len(data))] = rng.randrange(256)
        try:
            outcomes.add(type(read(bytes(data))).__name__)
        except Unreadable:
            outcomes.add("reason")
    assert "reason" in outcomes


def test_a_package_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    with pytest.raises(Unreadable, match="unpacks to more than"):
        read(docx(TEXT))
