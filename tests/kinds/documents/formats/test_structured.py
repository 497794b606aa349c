"""Formats whose text is not what their bytes spell: notebooks, calendars, dates and mailboxes."""

import json
import struct

import numpy as np
import pytest
from reportlab.lib.utils import ImageReader

from dupfinder import Kind
from dupfinder.files.source import Source
from dupfinder.kinds.documents.formats.dates import date_as_shown
from dupfinder.kinds.documents.matcher import DocumentMatcher
from dupfinder.kinds.documents.wording import Extra, InnerPart
from dupfinder.kinds.protocol import Recipe
from dupfinder.model.options import SCHEMES
from tests.kinds.documents.makers import (
    OFFICE,
    advantages,
    as_bytes,
    compare,
    docx,
    edited,
    fixture,
    mail,
    pdf,
    picture,
    prose,
    read,
    relation,
    verdict,
    workbook,
)

TEXT = prose(100)


def fingerprints(*contents):
    sources = [Source.of_bytes("file", as_bytes(content)) for content in contents]
    return DocumentMatcher(Recipe(SCHEMES[0], 60)).fingerprint(sources)


def notebook(outputs=(), count=None, indent=1, **metadata):
    cell = {"cell_type": "code", "execution_count": count, "metadata": metadata, "source": [TEXT]}
    return json.dumps({"cells": [cell | {"outputs": outputs}], "nbformat": 4}, indent=indent)


def test_notebooks():
    plotted = notebook([{"data": {"image/png": prose(5000, 1, space="+")}}])
    assert verdict(notebook(), plotted) == (
        "contained",
        "results of its calculations only in the other",
    )
    assert advantages(notebook(count=3, indent=None), notebook()) == (set(), set())
    assert advantages(notebook(tags=["keep"]), notebook())[0] == {InnerPart.CELLS}


def test_json_that_only_resembles_a_notebook_is_text():
    assert (
        read('{"cells": 3, "nbformat": 4}').format
        == read('{"doc_id": "7", "a": 1}').format
        == "text"
    )


def test_drive_stubs_match_by_their_document():
    def stub(key, indent=None):
        return json.dumps({"": prose(12), "doc_id": key, "email": "a@example.org"}, indent=indent)

    assert compare(stub("1aBc"), stub("1xYz")) is None
    assert relation(stub("1aBc"), stub("1aBc", 2)) == "same-content"


def invitation(title, day, more="STATUS:CONFIRMED", stamp=1):
    zone = "".join(f"TZNAME:{prose(5, n)}\r\n" for n in range(9))
    return (
        f"BEGIN:VCALENDAR\r\nBEGIN:VTIMEZONE\r\n{zone}END:VTIMEZONE\r\nBEGIN:VEVENT\r\n"
        f"DTSTAMP:{stamp}\r\nDTSTART:202001{day}\r\nSUMMARY:{title}\r\n{more}\r\n"
        f"DESCRIPTION:{'_' * 80}\\n{TEXT}\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n"
    )


def test_invitations_match_by_their_event():
    dentist = invitation("See the dentist", 11)
    assert compare(dentist, invitation("Fly to Oslo", 22)) is None
    assert advantages(dentist, invitation("See the den\r\n tist", 11, stamp=2)) == (set(), set())
    cancelled = invitation("See the dentist", 11, "STATUS:CANCELLED")
    assert verdict(dentist, cancelled) == ("similar", "event details differ")


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("d-mmm-yy", "3-Mar-25"),
        (r"dd\.mm\.yyyy;@", "03.03.2025"),
        ('[$-409]dddd", "mmmm d', "Monday, March 3"),
        ("m/d/yy h:mm AM/PM", "3/3/25 2:05 PM"),
        ("mm:ss", "05:09"),
        ("[h]:mm", "2025-03-03 14:05:09"),
    ],
)
def test_a_date_is_shown_by_its_format(code, shown):
    assert date_as_shown("2025-03-03 14:05:09", code) == shown


@pytest.mark.parametrize(
    ("code", "shown"),
    [(15, "{}-Mar-25"), ("dd/mm/yy", "{:02}/03/25"), (14, "3/{}/2025"), (14, "{:02}.03.2025")],
)
def test_a_statement_matches_its_csv(code, shown):
    book = workbook([[45716 + day, "tea", day] for day in range(1, 9)], code)
    export = "".join(f"{shown.format(day)},tea,{day}\n" for day in range(1, 9))
    assert relation(export, book) == "same-content"
    assert relation(export.replace(shown.format(8), shown.format(9)), book) == "similar"
    assert len(np.intersect1d(*(one.keys for one in fingerprints(export, book))))


def test_a_mailbox_of_one_is_a_mail_and_of_two_is_read_whole():
    first, second = (
        b"From a@example.org Mon Mar  3 10:00:00 2025\n" + mail(prose(50, n)) for n in (1, 2)
    )
    assert relation(first, mail(prose(50, 1))) == "same-content"
    assert read(first + b"\n" + second).format == "text"


@pytest.mark.parametrize(
    "chunk", [f"<html><p>{TEXT}", rf"{{\rtf1 {TEXT}}}", docx(TEXT)], ids=["html", "rtf", "docx"]
)
def test_a_body_that_is_an_embedded_file(chunk):
    link = f'<R><Relationship Id="r1" Type="{OFFICE}/aFChunk" Target="chunk"/></R>'
    parts = {"word/_rels/document.xml.rels": link, "word/chunk": chunk}
    assert (
        relation(docx("", f'<w:altChunk xmlns:r="{OFFICE}" r:id="r1"/>', parts), docx(TEXT))
        == "same-content"
    )


def test_a_drawn_outline_is_no_tracked_change():
    shape = "<p:sp><p:spPr><a:path><a:moveTo/></a:path></p:spPr></p:sp></p:spTree>"
    drawn = edited(fixture("slides.pptx"), "ppt/slides/slide1.xml", "</p:spTree>", shape)
    assert verdict(drawn, fixture("slides.pptx")) == ("similar", "drawings only here")


def scan(text, seed=1):
    def draw(page, _):
        page.drawImage(ImageReader(picture(seed)), 0, 0, 595, 841)

    return pdf(text, draw=draw)


def test_a_scan_with_text_is_a_picture_too():
    recognised, stamped, typed = fingerprints(scan(TEXT), scan("Scanned with a phone"), pdf(TEXT))
    assert (recognised.also, stamped.also, typed.also) == ((Kind.PICTURE,), (Kind.PICTURE,), ())
    assert len(recognised.keys)
    assert not len(stamped.keys)


@pytest.mark.parametrize(("mode", "also"), [(3, (Kind.PICTURE,)), (0, ())], ids=["hidden", "shown"])
def test_a_letter_on_a_full_page_letterhead_is_no_scan(mode, also):
    def draw(page, _):
        page.drawImage(ImageReader(picture(1)), 0, 0, 595, 841)
        for row in range(10):
            page.drawString(50, 700 - 14 * row, prose(10, row), mode=mode)

    assert fingerprints(pdf("", draw=draw))[0].also == also


def test_a_stamp_does_not_join_two_scans_but_a_figure_parts_two_tickets():
    assert compare(scan(prose(30)), scan(prose(30), seed=2)) is None
    assert relation(scan("Admit one to seat 18"), scan("Admit one to seat 16")) == "similar"


def compound_file(streams):
    """The old container, with each stream padded to the size from which it has its own sectors."""
    size, none, end = 4096, 0xFFFFFFFF, 0xFFFFFFFE

    def entry(name, kind, sibling, child, start, length):
        label = (name + "\0").encode("utf-16-le")
        return struct.pack(
            "<64sHBB3I36xIQ", label, len(label), kind, 1, none, sibling, child, start, length
        )

    numbers = range(1, len(streams) + 1)
    directory = entry("Root Entry", 5, none, 1, end, 0) + b"".join(
        entry(name, 2, n + 1 if n < len(streams) else none, none, n + 1, size)
        for n, name in zip(numbers, streams, strict=True)
    )
    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H6x10I", 0x3E, 4, 0xFFFE, 12, 6, 1, 1, 1, 0, size, end, 0, end, 0, 0
    )
    table = struct.pack("<I", 0xFFFFFFFD) + struct.pack("<I", end) * (len(streams) + 1)
    indices = [header.ljust(512, b"\xff").ljust(size, b"\0"), table.ljust(size, b"\xff")]
    return b"".join(
        sector.ljust(size, b"\0") for sector in (*indices, directory, *streams.values())
    )


def test_an_outlook_message():
    data = compound_file(
        {
            "__properties_version1.0": bytes(32)
            + struct.pack("<I4xQ", 0x00390040, 132223104 * 10**9),
            "__substg1.0_0037001F": "Notes".encode("utf-16-le"),
            "__substg1.0_1000001F": TEXT.encode("utf-16-le"),
        }
    )
    assert read(data).extras[Extra.ENVELOPE] == (
        "Subject: Notes",
        "Date: Wed, 01 Jan 2020 00:00:00 +0000",
    )
    assert InnerPart.UNCHECKED in advantages(data, TEXT)[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_mail_that_an_editor_has_saved_again(encoding):
    saved = "From a@example.org\nFrom: a@example.org\nSubject: Hi\n\nLe café est prêt, voilà tout\n"
    assert advantages(saved.encode(encoding), saved) == (set(), set())
