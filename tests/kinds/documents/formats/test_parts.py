"""A file is spare only when all that it holds is accounted for."""

import email.policy
import json

import pytest

from dupfinder.kinds.documents.formats import oxide
from dupfinder.kinds.documents.wording import Extra, InnerPart, TextAdvantage
from dupfinder.kinds.protocol import Better
from tests.kinds.documents.makers import (
    advantages,
    compare,
    docx,
    edited,
    epub,
    fixture,
    mail,
    members,
    paragraph,
    prose,
    read,
    run,
    verdict,
    workbook,
    zipped,
)

TEXT = prose(100)
NOTHING = set(), set()
SHEET = "xl/worksheets/sheet1.xml"
BOOK = workbook([["rent", 120], ["tea", 3], ["soap", 2]])
SLIDES = fixture("slides.pptx")
PAGE = f"<html><body><p>{TEXT}</p></body></html>"
RTF = rf"{{\rtf1 {TEXT}}}"


def ending(markup="", style="", settings="", **options):
    return docx(TEXT, paragraph(markup + run("last words", style), settings), **options)


def inserted(package, member, before, markup):
    return edited(package, member, before, markup + before)


def with_member(package, name, content):
    return zipped(members(package) | {name: content})


def field(code):
    mark = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format
    return f"{mark('begin')}<w:r><w:instrText>{code}</w:instrText></w:r>{mark('end')}"


def properties(**values):
    items = "".join(f"<{name}>{value}</{name}>" for name, value in values.items())
    return {"docProps/core.xml": f"<core>{items}</core>"}


def odt_by(people):
    return with_member(ODT, "meta.xml", f"<document-meta><meta>{people}</meta></document-meta>")


CODE = 'def greet(name):\n    text = """Dear{}\n"""\n    return text.format(name)\n'
ODT, BOOKLET, MAIL = fixture("letter.odt"), epub(TEXT), mail(TEXT)
TEMPLATE = '<Types><Override ContentType="a.template.main+xml"/></Types>'
# The kind of part, a file with it, and the same without.
HOLDS_MORE = [
    (InnerPart.UNKNOWN, docx(TEXT, "<!-- a remark -->"), docx(TEXT)),
    (TextAdvantage.LINE_BREAKS, "a,b\nrent,5\n,\ntea,3\n", "a,b\nrent,5\ntea,3\n"),
    (TextAdvantage.SPACING, CODE.format(" "), CODE.format("")),
    (InnerPart.PROPERTIES, odt_by("<creator>Ann</creator>"), odt_by("")),
    (InnerPart.EMPHASIS, ending(style="<w:b/>"), ending()),
    (InnerPart.FORMATTING, ending(settings='<w:jc w:val="right"/>'), ending()),
    (InnerPart.FORMATTING, ending(style="<w:novel/>"), ending()),
    (InnerPart.FIELD_CODES, ending(field("ADDIN citation 7")), ending()),
    (InnerPart.BOOKMARKS, ending('<w:bookmarkStart w:name="here"/>'), ending()),
    (InnerPart.PROPERTIES, ending(parts=properties(title="Lease")), ending()),
    (InnerPart.STORED_DATA, ending(parts={"customXml/item1.xml": "<q>code</q>"}), ending()),
    (InnerPart.SETTINGS, ending(parts={"word/settings.xml": "<s><docVars/></s>"}), ending()),
    (InnerPart.TEMPLATE, ending(parts={"[Content_Types].xml": TEMPLATE}), ending()),
    (InnerPart.UNKNOWN, docx(TEXT, "<w:novel/>"), docx(TEXT)),
    (InnerPart.UNKNOWN, ending(parts={"word/glossary/a.xml": "<g><t>kept</t></g>"}), ending()),
    (InnerPart.UNKNOWN, ending() + b"appended", ending()),
    (InnerPart.CELL_RULES, inserted(BOOK, SHEET, "</worksheet>", '<autoFilter ref="A1"/>'), BOOK),
    (InnerPart.UNKNOWN, inserted(BOOK, SHEET, "</worksheet>", "<novel/>"), BOOK),
    (
        InnerPart.ANIMATIONS,
        inserted(SLIDES, "ppt/slides/slide1.xml", "</p:sld>", "<p:timing/>"),
        SLIDES,
    ),
    (
        InnerPart.UNKNOWN,
        edited(SLIDES, "ppt/slides/slide1.xml", "<p:sld ", '<p:sld novel="0" '),
        SLIDES,
    ),
    (InnerPart.UNKNOWN, inserted(ODT, "content.xml", "</office:text>", "<text:novel/>"), ODT),
    (InnerPart.UNKNOWN, with_member(ODT, "novel.bin", "data"), ODT),
    (
        InnerPart.PROPERTIES,
        inserted(ODT, "meta.xml", "</office:meta>", "<dc:title>A</dc:title>"),
        ODT,
    ),
    (InnerPart.STYLE_SHEETS, PAGE.replace("<body>", "<style>p {color: red}</style><body>"), PAGE),
    (InnerPart.CONTROLS, PAGE.replace("</body>", "<form action=/go></form></body>"), PAGE),
    (InnerPart.MARKUP, PAGE.replace("<p>", "<p data-novel=1>"), PAGE),
    (InnerPart.UNKNOWN, with_member(BOOKLET, "novel.bin", "data"), BOOKLET),
    (InnerPart.DELIVERY, b"X-Labels: tax\n" + MAIL, MAIL),
    (InnerPart.FORMATTING, RTF.replace("rtf1", r"rtf1\qc"), RTF),
    (InnerPart.PROPERTIES, RTF.replace("rtf1 ", r"rtf1{\info{\title Lease}}"), RTF),
    (InnerPart.UNKNOWN, RTF.replace("rtf1 ", r"rtf1{\*\novel data}"), RTF),
    (InnerPart.CELL_SPACING, 'a,b\n1,"Hill\nRoad"\n', "a,b\n1,Hill Road\n"),
    (InnerPart.SPECIAL_SPACES, TEXT.replace(" ", "\xa0", 1), TEXT),
]


@pytest.mark.parametrize(
    ("kind", "fuller", "bare"),
    HOLDS_MORE,
    ids=[f"{n}-{row[0].name}" for n, row in enumerate(HOLDS_MORE)],
)
def test_what_is_only_inside_is_an_advantage(kind, fuller, bare):
    assert advantages(fuller, bare) == ({kind}, set())
    assert compare(fuller, bare).better is Better.FIRST
    assert advantages(fuller, fuller) == NOTHING


@pytest.mark.parametrize(
    "name", ["letter.docx", "letter.odt", "sheet.xlsx", "sheet.ods", "slides.pptx", "slides.odp"]
)
def test_a_package_that_is_zipped_again_is_spare(name):
    assert advantages(zipped(members(fixture(name))), fixture(name)) == NOTHING


def test_what_a_save_changes_is_harmless():
    bold = (
        run("last ", "<w:b/>") + '<w:proofErr w:type="spellEnd"/>' + run("words", "<w:b/><w:lang/>")
    )
    cursor = '<w:bookmarkStart w:name="_GoBack"/><w:bookmarkEnd/>'
    later = docx(
        TEXT,
        f'<w:p w:rsidR="7">{cursor}{bold}</w:p>',
        properties(title="A", modified=2, revision=9),
        run_length=11,
    )
    assert (
        advantages(later, ending(style="<w:b/>", parts=properties(title="A", modified=1)))
        == NOTHING
    )
    saved = r"rtf1\ansi\insrsid7{\*\generator x}{\info{\revtim\yr2020}}"
    assert advantages(RTF.replace("rtf1 ", saved), RTF) == NOTHING
    assert advantages(b"X-Mozilla-Status: 0001\n" + MAIL, MAIL) == NOTHING


def test_automatic_styles_may_be_named_otherwise():
    assert advantages(edited(ODT, "content.xml", '"T1"', '"T77"'), ODT) == NOTHING


def test_only_the_styles_in_use_count():
    def styled(size, name):
        styles = f'<styles><style styleId="Quote"><sz val="{size}"/></style></styles>'
        return ending(settings=f'<w:pStyle w:val="{name}"/>', parts={"word/styles.xml": styles})

    assert advantages(styled(1, "Normal"), styled(2, "Normal")) == NOTHING
    assert all(advantages(styled(1, "Quote"), styled(2, "Quote")))


def test_the_same_formatting_on_other_words_is_not_an_equal():
    first = docx(TEXT, paragraph(run("pay ", "<w:b/>") + run("now")))
    second = docx(TEXT, paragraph(run("pay ") + run("now", "<w:b/>")))
    assert advantages(first, second) == ({InnerPart.EMPHASIS},) * 2


def listed(mark):
    numbering = (
        f'<n><abstractNum abstractNumId="0"><lvl ilvl="0"><lvlText val="{mark}"/></lvl>'
        '</abstractNum><num numId="1"><abstractNumId val="0"/></num></n>'
    )
    return ending(
        settings='<w:numPr><w:numId w:val="1"/></w:numPr>', parts={"word/numbering.xml": numbering}
    )


def placed(x):
    box = (
        '<p:sp><p:nvSpPr><p:cNvSpPr txBox="1"/></p:nvSpPr>'
        f'<p:spPr><a:xfrm><a:off x="{x}" y="0"/></a:xfrm></p:spPr></p:sp>'
    )
    return inserted(SLIDES, "ppt/slides/slide1.xml", "</p:spTree>", box)


SEEN = [
    (Extra.HIGHLIGHTS, ending(style='<w:highlight w:val="yellow"/>'), ending()),
    (Extra.HIGHLIGHTS, edited(BOOK, SHEET, '"B2" s="0"', '"B2" s="2"'), BOOK),
    (Extra.HIGHLIGHTS, RTF.replace("rtf1", r"rtf1\highlight3"), RTF),
    (Extra.HIGHLIGHTS, PAGE.replace("<p>", "<p><mark>"), PAGE),
    (Extra.STRUCK, edited(BOOK, SHEET, '"B2" s="0"', '"B2" s="3"'), BOOK),
    (Extra.LIST_MARKS, listed("☑"), listed("☐")),
    (Extra.PLACEMENT, placed(500_000), placed(5_000_000)),
]


@pytest.mark.parametrize(
    ("kind", "marked", "other"), SEEN, ids=[f"{n}-{row[0].name}" for n, row in enumerate(SEEN)]
)
def test_a_mark_that_a_reader_sees_makes_a_version(kind, marked, other):
    found, note = verdict(marked, other)
    assert found == "similar"
    assert note in (f"{kind} only here", f"{kind} differ")


def test_an_attachment_under_another_name():
    first = mail(TEXT, attachment=b"1")
    assert (
        advantages(first, first.replace(b"a.bin", b"b.bin")) == ({InnerPart.ATTACHMENT_NAMES},) * 2
    )


def test_a_draft_with_something_of_its_own_inside_says_so():
    later = docx(TEXT, paragraph(run(f"last words {prose(9, 1)}")))
    assert compare(ending(style="<w:b/>"), later).first.advantages == (InnerPart.EMPHASIS,)


@pytest.mark.parametrize("name", ["letter.doc", "sheet.xls", "slides.ppt.gz"])
def test_an_old_binary_file_is_never_spare(name):
    first = fixture(name)
    assert advantages(first, first + bytes(512)) == ({InnerPart.UNCHECKED},) * 2


def test_what_is_not_read_from_an_old_file_is_not_said_to_be_missing():
    assert verdict(fixture("sheet.xls"), fixture("sheet.xlsx")) == (
        "similar",
        "formulas may differ",
    )


def test_a_damaged_member_that_reading_passes_over_protects_the_file():
    assert InnerPart.UNCHECKED in advantages(ending(parts={"word/settings.xml": "<"}), ending())[0]


def test_two_formats_do_not_account_for_each_others_formatting():
    assert all(advantages(ending(style="<w:i/>"), rf"{{\rtf1 {TEXT}\par\i last words}}"))


def test_bare_text_is_spare_beside_its_document():
    assert advantages(TEXT, docx(TEXT)) == (set(), {TextAdvantage.EDITABLE})


def test_a_picture_that_the_library_passes_over_is_noticed(monkeypatch):
    monkeypatch.setattr(oxide, "add_text", lambda *_: 1)
    assert len(read(fixture("letter.doc")).extras[Extra.PICTURES]) == 1


def test_who_saved_an_odt_last_is_harmless_beside_its_author():
    author = "<initial-creator>Ann</initial-creator>"
    assert advantages(odt_by(f"{author}<creator>Bo</creator>"), odt_by(author)) == NOTHING


@pytest.mark.parametrize(
    ("hidden", "shown"),
    [
        (PAGE.replace("<p>", "<p hidden>"), PAGE),
        (PAGE.replace("<p>", "<p hidden>"), TEXT),
        (PAGE.replace("<p>", '<p style="display: none">'), PAGE),
        (edited(SLIDES, "ppt/slides/slide1.xml", "<p:sld ", '<p:sld show="0" '), SLIDES),
    ],
    ids=["attribute", "text", "style", "slide"],
)
def test_a_copy_that_hides_something_is_no_twin(hidden, shown):
    assert verdict(hidden, shown) == ("similar", "hidden parts only here")


@pytest.mark.parametrize(("start", "line_end"), [(b"", b"\r"), (b"", b"\r\n"), (b"\r\n", b"\n")])
def test_a_mails_line_ends_make_no_difference(start, line_end):
    message = email.message_from_bytes(MAIL, policy=email.policy.default)
    message.add_attachment("two\nlines\n", filename="a.txt")
    saved = message.as_bytes()
    assert advantages(start + saved.replace(b"\n", line_end), saved) == NOTHING


def test_a_notebooks_output_belongs_to_its_cell():
    def notebook(*outputs):
        cells = [{"source": prose(20, n), "outputs": each} for n, each in enumerate(outputs)]
        return json.dumps({"cells": cells, "nbformat": 4})

    result = [{"text": "42"}]
    assert all(advantages(notebook(result, []), notebook([], result)))


def test_one_hour_in_two_time_zones_is_not_the_same_event():
    event = f"BEGIN:VCALENDAR\nSUMMARY:{TEXT}\nDTSTART;TZID={{}}:20250303T100000\nEND:VCALENDAR"
    assert verdict(event.format("Europe/Paris"), event.format("Asia/Tokyo"))[0] == "similar"


def test_a_script_is_not_spare_beside_its_notebook():
    notebook = json.dumps({"cells": [{"source": TEXT}], "nbformat": 4})
    assert advantages(TEXT, notebook)[0] == {TextAdvantage.SCRIPT}


def test_the_language_of_a_script_is_not_harmless():
    typed, bare = (PAGE.replace("<p>", f"<script{x}>a</script><p>") for x in (' lang="ts"', ""))
    assert advantages(typed, bare)[0] == {Extra.SCRIPTS}
