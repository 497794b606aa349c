import csv
import io
import json
import os
import random
import re
import unicodedata

import pytest

from dupfinder.model import ScanResult
from dupfinder.model.errors import DupfinderError
from dupfinder.reports import NotAReport, formats, write_report
from dupfinder.reports.cells import from_cell, to_cell
from dupfinder.reports.reading import read_report
from tests.cleanup.making import copies, statements
from tests.portable import POSIX


def report_of(group, form="csv"):
    stream = io.BytesIO()
    write_report(stream, ScanResult((group,)), {group.rows[-1].path}, form)
    return stream.getvalue()


def said(data):
    return sorted(line[:5] for line in read_report(data, "report"))


def saved(rows, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue().encode(encoding)


def table(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_the_csv_has_the_promised_columns(tmp_path):
    months = statements(tmp_path)
    data = report_of(months)
    header = "group,action,relation,similarity,path,compared_to,kind,size,modified,note,digest"
    assert data.startswith(b"\xef\xbb\xbf" + header.encode() + b",also_like,why_kept,needed_by\r\n")
    _, keeper, _, copy = table(data)
    assert keeper[:8] == ["1", "keep", "keeper", "", str(tmp_path / "jan"), "", "other", "7"]
    assert copy[1:6] == ["delete", "identical", "1.0", months.rows[2].path, months.rows[1].path]
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\+00:00", copy[8])
    assert copy[10] == months.rows[2].file.digest


def test_json_says_the_same_and_has_a_version(tmp_path):
    months = statements(tmp_path)
    report = json.loads(report_of(months, "json"))
    assert (report["format"], report["version"]) == ("dupfinder-report", 1)
    assert said(report_of(months, "json")) == said(report_of(months))


def change(column, how):
    return lambda rows: saved(
        [rows[0], *([*row[:column], how(row[column]), *row[column + 1 :]] for row in rows[1:])]
    )


RESAVED = {
    "semicolons": lambda rows: saved(rows, delimiter=";"),
    "unicode text": lambda rows: saved(rows, "utf-16", delimiter="\t"),
    "utf-16 without a mark": lambda rows: saved(rows, "utf-16-be"),
    "western windows": lambda rows: saved(rows, "cp1252", delimiter=";"),
    "old mac": lambda rows: saved(rows, "mac_roman", lineterminator="\r"),
    "ms-dos": lambda rows: saved(rows, "cp850"),
    "all quoted": lambda rows: saved(rows, quoting=csv.QUOTE_ALL),
    "decimal commas": change(3, lambda cell: cell.replace(".", ",")),
    "groups with decimals": change(0, lambda cell: cell + ",00"),
    "shouted actions": change(1, lambda cell: f" {cell.upper()} "),
    "decomposed accents": change(4, lambda cell: unicodedata.normalize("NFD", cell)),
    "capital header": lambda rows: saved([[name.title() for name in rows[0]], *rows[1:]]),
    "sorted with the header": lambda rows: saved(sorted(rows)),
    "moved and added columns": lambda rows: saved(["mine", *row[::-1]] for row in rows),
    "title and gaps": lambda rows: saved([["My list"], [], rows[0], [""] * 11, *rows[1:], ["Sum"]]),
    "separator hint": lambda rows: b"sep=;\r\n" + saved(rows, delimiter=";"),
    "each line in one cell": lambda rows: saved([x] for x in saved(rows).decode().splitlines()),
    "a stray byte": lambda rows: saved(rows).replace(b"other", b"\xe9ther", 1),
}


@pytest.mark.parametrize("how", RESAVED)
def test_a_resaved_report_says_the_same(tmp_path, how):
    data = report_of(copies(tmp_path, "Grüße, 1; a.txt", 'say "é".txt' if POSIX else "é.txt"))
    assert said(RESAVED[how](table(data))) == said(data)


@pytest.mark.parametrize(("name", "encoding"), [("счёт", "cp1251"), ("写真", "cp932")])
def test_the_disk_tells_the_code_page(tmp_path, name, encoding):
    data = report_of(copies(tmp_path, "a", name))
    assert said(saved(table(data), encoding)) == said(data)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "it is empty"),
        (b"PK\x03\x04....", "save the report as CSV"),
        (b"date,amount\n1,2\n", "no header row"),
        (bytes(range(256)), "no header row"),
        (b"group;action;path\n", "no column called digest"),
        (b"group,action,action,path,digest\n", "two columns called action"),
        ("group,action".encode("utf-16")[:-1], "cut short"),
        (b'{"format": "dupfinder-report", "version": 1, "gro', "JSON is damaged"),
        (b'{"format": "dupfinder-report", "version": 2}', "newer dupfinder"),
    ],
)
def test_what_is_no_report_gets_its_cause(data, cause):
    with pytest.raises(DupfinderError, match=f"^report .*{cause}"):
        read_report(data, "report")


def test_any_text_survives_a_cell_and_starts_no_formula():
    rng = random.Random(1)
    pieces = [*'=+-@;,"\n\r\t \\x{}a1\x1b\udcff\u202e\xa0', "\\x{41}"]
    for _ in range(3000):
        text = "/" * rng.randrange(2) + "".join(rng.choices(pieces, k=rng.randint(1, 6)))
        cell = to_cell(text)
        assert from_cell(cell.encode().decode().replace("\n", "\r\n")) == text
        assert not re.search(r'(^|[;\n])[ "]*[=+@-]|[\x1b\t\r]', cell)


def test_ordinary_paths_are_written_as_they_are():
    for path in (r"C:\new\x1\table.txt", "/a/100%20 é - 写真, (1).jpg", "/a/=b", "/two\nlines"):
        assert to_cell(path) == path


def test_a_report_replaces_a_report_and_nothing_else(tmp_path):
    result, target = ScanResult((copies(tmp_path, "a", "b"),)), tmp_path / "out.csv"
    fresh = report_of(result.groups[0])
    for earlier in (b"", fresh, RESAVED["unicode text"](table(fresh))):
        target.write_bytes(earlier)
        write_report(str(target), result, form="json")
        write_report(str(target), result)
    target.write_text("date,amount")
    with pytest.raises(NotAReport):
        write_report(str(target), result)
    assert target.read_text() == "date,amount"
    write_report(str(target), result, overwrite=True)
    assert len(said(target.read_bytes())) == 2


def test_a_failed_write_leaves_the_earlier_report(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    result, target = ScanResult((copies(tmp_path, "a", "b"),)), tmp_path / "out.csv"
    write_report(str(target), result)
    before = target.read_bytes()
    monkeypatch.setattr(formats, "_date", full)
    with pytest.raises(DupfinderError, match="no space left"):
        write_report(str(target), result)
    assert (target.read_bytes(), sorted(os.listdir(tmp_path))) == (before, ["a", "b", "out.csv"])


@pytest.mark.needs("pipes")
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_report(str(pipe), ScanResult(()))
        assert b"group,action" in reader.read()
    assert pipe.is_fifo()
