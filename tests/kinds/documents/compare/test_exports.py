"""A PDF against the file that it was made from."""

import io

import numpy as np
import pytest
from reportlab.lib.utils import ImageReader

from dupfinder.files.source import Source
from dupfinder.kinds.documents.matcher import DocumentMatcher
from dupfinder.kinds.protocol import Better, Recipe
from dupfinder.model.options import SCHEMES
from tests.kinds.documents.makers import (
    OFFICE,
    advantages,
    compare,
    docx,
    paragraph,
    pdf,
    picture,
    prose,
    read,
    relation,
    run,
    table,
    verdict,
)

TEXT, MORE = prose(60), prose(60, 1)
ITEMS = "2019 joined the council", "2021 moved away"
LIST = "".join(paragraph(run(item), "<w:numPr/>") for item in ITEMS)
PAGE_FIELD = f'<w:fldSimple w:instr="PAGE">{run("1")}</w:fldSimple>'


def printed_list(first, second, text=TEXT):
    return pdf(f"{text}\n{first} {ITEMS[0]}\n{second} {ITEMS[1]}")


@pytest.mark.parametrize(
    "marks", ["••", "--", ("1.", "2."), ("(a)", "(b)"), ("1.1", "1.2"), ("iv)", "v)")]
)
def test_bullets_and_list_numbers(marks):
    assert all(advantages(printed_list(*marks), docx(TEXT, LIST)))


def test_a_number_is_not_excused_where_the_source_has_no_list():
    assert (
        relation(printed_list("1.", "2."), docx(TEXT, LIST.replace("<w:numPr/>", ""))) == "similar"
    )


def test_a_changed_figure_is_the_only_difference_that_is_named():
    source = docx(TEXT, LIST.replace("2021", "2022"))
    assert verdict(source, printed_list("•", "•")) == ("similar", "1 number differs")


def test_a_short_list_and_its_pdf_are_proposed():
    sources = [
        Source.of_bytes("a", data) for data in (docx("", LIST), printed_list("1.", "2.", ""))
    ]
    first, second = DocumentMatcher(Recipe(SCHEMES[0], 60)).fingerprint(sources)
    assert len(np.intersect1d(first.keys, second.keys))


def test_capitals_only_where_the_source_sets_them():
    export = pdf(f"{TEXT}\nWORK")
    assert relation(export, docx(TEXT, paragraph(run("Work", "<w:caps/>")))) == "same-content"
    assert relation(export, docx(TEXT, paragraph(run("Work")))) == "similar"


def test_headers_with_page_numbers():
    def export(year):
        return pdf(
            TEXT, MORE, draw=lambda page, n: page.drawString(50, 30, f"Report {year}, page {n}")
        )

    source = docx(f"{TEXT} {MORE}", header=run("Report 2020, page ") + PAGE_FIELD)
    assert relation(export(2020), source) == "same-content"
    assert relation(export(2021), source) == "similar"
    assert relation(source, pdf(TEXT, MORE)) == "similar"


def with_link(kind, target, content):
    link = f'<R><Relationship Id="r1" Type="{OFFICE}/{kind}" Target="{target}"/></R>'
    return {"word/_rels/document.xml.rels": link, f"word/{target}": content}


def test_a_footnote_at_the_foot_of_its_page():
    notes = f'<w:notes xmlns:w="w"><w:note>{paragraph(run("See the lease."))}</w:note></w:notes>'
    source = docx(TEXT, paragraph(run(MORE)), with_link("footnotes", "footnotes.xml", notes))
    assert relation(pdf(f"{TEXT}1\n1 See the lease.", MORE), source) == "same-content"


def test_paragraphs_in_another_order_are_not_the_same():
    assert relation(pdf(f"{MORE}\n{TEXT}"), docx(TEXT, paragraph(run(MORE)))) == "similar"


def test_lost_spaces_but_not_regrouped_figures():
    assert relation(pdf(TEXT.replace(" ", "")), docx(TEXT)) == "same-content"
    assert relation(pdf(f"{TEXT}\nrows 1 23"), docx(f"{TEXT} rows 12 3")) == "similar"


def test_accents_are_joined_only_where_they_are_drawn_over_a_letter():
    def draw(page, _):
        page.drawString(50, 500, "caf")
        page.drawString(67, 500, "´")
        page.drawString(66, 500, "e it´s")

    assert read(pdf("", draw=draw)).text.split() == ["café", "it´s"]


def test_pictures_must_be_the_same_ones():
    def export(*seeds):
        def draw(page, _):
            for seed in seeds:
                page.drawImage(ImageReader(scene(seed).resize((90, 90))), 50, 50 * seed, 40, 30)

        return pdf(f"{TEXT} {MORE}", draw=draw)

    def scene(seed):
        return picture(seed).crop((0, 0, 4, 4)).resize((200, 200))

    scene(1).save(stored := io.BytesIO(), "PNG")
    shown = f'<w:blip xmlns:r="{OFFICE}" r:embed="r1"/>'
    source = docx(
        f"{TEXT} {MORE}", shown, with_link("image", "media/image1.png", stored.getvalue())
    )
    assert relation(export(1), source) == "same-content"
    assert relation(export(2), source) == relation(export(1, 2), source) == "similar"
    assert relation(source, export()) == "similar"


def test_a_box_over_the_text_is_not_in_the_source():
    covered = pdf(TEXT, draw=lambda page, _: page.rect(48, 795, 200, 16, fill=1))
    assert verdict(covered, docx(TEXT)) == ("similar", "covered or cropped-off words only here")


@pytest.mark.parametrize(("x", "expected"), [(400, "same-content"), (300, "similar")])
def test_a_figure_beside_an_empty_cell_must_stand_in_its_column(x, expected):
    def draw(page, _):
        for place in (
            (50, 500, "rent"),
            (300, 500, "10"),
            (400, 500, "20"),
            (50, 480, "tea"),
            (x, 480, "35"),
        ):
            page.drawString(*place)

    source = docx(TEXT, table(("rent", "10", "20"), ("tea", "", "35")))
    assert relation(pdf(TEXT, draw=draw), source) == expected


@pytest.mark.parametrize(
    "dump", [f"{TEXT}\n{MORE}", f"{TEXT}\nPage 1\n{MORE}\nPage 2"], ids=["bare", "numbered"]
)
def test_a_text_dump_never_beats_its_pdf(dump):
    assert compare(pdf(TEXT, MORE), dump).better is Better.FIRST
