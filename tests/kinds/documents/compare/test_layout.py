import pytest

from tests.kinds.documents.makers import compare, docx, pdf, prose, read, relation, table, verdict

TEXT = prose(80)
CSV = 'item,debit,credit\nrent,120.50,\n"tea, green",3.20,\nwage,,900.00\n'
CODE = "def total(rows):\n    for row in rows:\n        add(row)\n    save(rows)\n    return rows\n"
HEAD = ("item", "debit", "credit")


@pytest.mark.parametrize(
    "saved",
    [
        "item;debit;credit\r\nrent;120.50;\r\ntea, green;3.20;\r\nwage;;900.00",
        "item\tdebit\tcredit\nrent\t120.50\t\ntea, green\t3.20\t\nwage\t\t900.00\n",
        "sep=,\n" + CSV,
        CSV.replace("item", '"item"').encode("utf-16"),
    ],
)
def test_delimiters_and_quoting_make_no_difference(saved):
    assert relation(saved, CSV) == "same-content"


def test_prose_and_code_are_not_taken_for_csv():
    for text in ("Dear Sir, hello\nYours, me\n", "a = 1;\nb = 2;\nc = 3;\n"):
        assert read(text).format == "text"


def test_a_figure_in_another_cell():
    moved = CSV.replace("120.50,", ",120.50")
    assert verdict(moved, CSV) == ("similar", "values stand in other columns")
    assert relation(moved, CSV + "fare,2.00,\nsoap,1.10,\n") == "similar"
    assert relation(CSV, CSV + "fare,2.00,\nsoap,1.10,\n") == "contained"


def test_a_figure_in_another_row():
    assert relation(f"{CSV}fare,\n,2.00\n", f"{CSV}fare,2.00\n") == "similar"


def test_a_figure_in_another_cell_of_a_text():
    debit, credit = ("rent", "120.50", ""), ("rent", "", "120.50")
    assert relation(docx(TEXT, table(HEAD, debit)), docx(TEXT, table(HEAD, credit))) == "similar"

    def page(row):
        rows = "".join("<tr><td>" + "<td>".join(cells) for cells in (HEAD, row))
        return f"<html><p>{TEXT}<table>{rows}</table>"

    assert relation(page(debit), docx(TEXT, table(HEAD, debit))) == "same-content"
    assert relation(page(credit), docx(TEXT, table(HEAD, debit))) == "similar"


def test_a_figure_under_another_heading_in_plain_text():
    first, second = (f"{TEXT}\nitem   debit   credit\nrent{' ' * n}120.50\n" for n in (3, 11))
    assert verdict(first, second) == ("similar", "numbers stand in other columns")
    assert relation(first, first.replace("\n", "\r\n")) == "same-content"


def statement(place, row="rent"):
    def draw(canvas, _):
        canvas.drawString(50, 500, row)
        canvas.drawString(place, 500, "120.50")

    return pdf(TEXT, draw=draw)


def test_a_figure_in_another_column_of_a_pdf():
    assert verdict(statement(300), statement(400)) == ("similar", "numbers stand in other columns")
    assert relation(statement(300), statement(300.3)) == "same-content"


def test_a_table_with_empty_cells_cannot_be_confirmed_by_a_pdf():
    assert relation(statement(300), docx(TEXT, table(("rent", "120.50")))) == "same-content"
    assert relation(statement(300), docx(TEXT, table(("rent", "", "120.50")))) == "similar"


def test_a_table_is_not_marked_for_its_run_together_text():
    found = compare("a,b\n1,2\n3,4\n", "a b 1 2 3 4")
    assert (found.first.relation, found.first.advantage) == ("same-content", "its layout")


def test_code_indented_otherwise():
    assert verdict(CODE.replace("    save", "        save"), CODE) == (
        "similar",
        "indented or broken into lines otherwise",
    )
    assert relation(CODE.replace("\n", "  \r\n\r\n"), CODE) == "same-content"


@pytest.mark.parametrize(
    ("text", "other"),
    [
        ("server:\n  port: 80\n  name: home\n", "server:\n  port: 80\nname: home\n"),
        ("#!/bin/sh\nrm -r /tmp/old\n", "#!/bin/sh\nrm -r / tmp/old\n"),
        ("fruit\n  apple\n  pear\nnuts\n  pecan\n", "fruit\n  apple\npear\nnuts\n  pecan\n"),
        ("fruit\n  apple\npear\nnuts\n", "fruit\napple\npear\nnuts\n"),
        ("if ready:\n    x = 1\n    y = 2\n", "if ready:\n    x = 1\ny = 2\n"),
    ],
)
def test_white_space_that_changes_the_meaning(text, other):
    assert relation(text, other) == "similar"


def test_code_on_a_page_keeps_its_indentation():
    first, second = (
        f"<html><pre>{code}</pre>" for code in (CODE, CODE.replace("    save", "        save"))
    )
    assert relation(first, second) == "similar"


def test_indented_paragraphs_are_only_wrapping():
    assert relation(f"\t{TEXT}\n    {prose(50, 1)}", f"{TEXT} {prose(50, 1)}") == "same-content"
