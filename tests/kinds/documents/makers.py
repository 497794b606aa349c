"""Documents made on the spot, and the verdict on two of them."""

import gzip
import io
import random
import textwrap
import zipfile
from email.message import EmailMessage
from pathlib import Path
from xml.sax.saxutils import escape

from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from dupfinder.kinds.documents.compare.verdict import compare_documents
from dupfinder.kinds.documents.formats.reading import read_document

FILES = Path(__file__).parent / "files"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def fixture(name):
    data = (FILES / name).read_bytes()
    return gzip.decompress(data) if name.endswith(".gz") else data


def prose(count, seed=0, letters="abcdefghiklmnoprstuvwy", space=" "):
    """Made-up words; all seeds share one vocabulary."""
    rng = random.Random(0)
    vocabulary = ["".join(rng.choices(letters, k=rng.randint(2, 8))) for _ in range(3000)]
    return space.join(random.Random(seed).choices(vocabulary, k=count))


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def read(content):
    return read_document(as_bytes(content))


def compare(first, second):
    return compare_documents(read(first), read(second))


def verdict(content, other):
    """How the first relates to the second, as a relation and a note."""
    found = compare(content, other).first
    return found.relation.value, found.note


def advantages(content, other):
    """What each of two twins has that the other lacks."""
    found = compare(content, other)
    assert found.first.relation == "same-content", found.first.note
    return set(found.first.advantages), set(found.second.advantages)


def relation(content, other):
    return verdict(content, other)[0]


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def edited(package, part, old, new):
    parts = members(package)
    assert old.encode() in parts[part]
    return zipped(parts | {part: parts[part].replace(old.encode(), new.encode())})


def members(package):
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def paragraph(content, settings=""):
    return f"<w:p><w:pPr>{settings}</w:pPr>{content}</w:p>"


def run(text, style=""):
    return f"<w:r><w:rPr>{style}</w:rPr><w:t>{escape(text)}</w:t></w:r>"


def table(*rows):
    cells = ("".join(f"<w:tc><w:p>{run(cell)}</w:p></w:tc>" for cell in row) for row in rows)
    return "<w:tbl>" + "".join(f"<w:tr>{row}</w:tr>" for row in cells) + "</w:tbl>"


def docx(text, markup="", parts=None, header=None, run_length=37):
    def links(kind, target):
        link = f'<Relationship Id="r1" Type="{OFFICE}/{kind}" Target="{target}"/>'
        return f"<Relationships>{link}</Relationships>"

    runs = "".join(
        run(text[start : start + run_length]) for start in range(0, len(text), run_length)
    )
    body = f"<w:body><w:p>{runs}</w:p>{markup}</w:body>"
    package = {
        "[Content_Types].xml": "<Types/>",
        "_rels/.rels": links("officeDocument", "word/document.xml"),
        "word/document.xml": f'<w:document xmlns:w="w">{body}</w:document>',
    }
    if header:
        package["word/_rels/document.xml.rels"] = links("header", "header1.xml")
        package["word/header1.xml"] = f'<w:hdr xmlns:w="w"><w:p>{header}</w:p></w:hdr>'
    return zipped(package | (parts or {}))


def epub(*chapters, parts=None):
    numbers = range(len(chapters))
    items = "".join(f'<item id="c{n}" href="part%20{9 - n}.xhtml"/>' for n in numbers)
    spine = "".join(f'<itemref idref="c{n}"/>' for n in numbers)
    return zipped(
        {
            "mimetype": "application/epub+zip",
            "META-INF/container.xml": '<container><rootfile full-path="a/b.opf"/></container>',
            "a/b.opf": f"<package><manifest>{items}</manifest><spine>{spine}</spine></package>",
            **{
                f"a/part {9 - n}.xhtml": f"<html><head><title/></head><body>{text}</body></html>"
                for n, text in enumerate(chapters)
            },
            **(parts or {}),
        }
    )


def pdf(*pages, draw=None, width=80, **options):
    """`draw(canvas, page number)` adds to each page."""
    buffer = io.BytesIO()
    canvas = Canvas(buffer, **options)
    for number, text in enumerate(pages, 1):
        lines = [line for part in text.split("\n") for line in textwrap.wrap(part, width)]
        for row, line in enumerate(lines):
            canvas.drawString(50, 800 - 14 * row, line)
        if draw:
            draw(canvas, number)
        canvas.showPage()
    canvas.save()
    return buffer.getvalue()


def picture(seed):
    return Image.frombytes("RGB", (16, 16), random.Random(seed).randbytes(768))


def mail(text, subject="Notes", attachment=None, html=None):
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = "a@example.org", "b@example.org", subject
    message.set_content(text, cte="quoted-printable")
    if html:
        message.add_alternative(html, subtype="html")
    if attachment:
        message.add_attachment(attachment, "application", "octet-stream", filename="a.bin")
    return message.as_bytes()


def workbook(rows, date_format=0):
    """Numbers in the first column have the date format, by its built-in number or its code."""

    def cell(row, column, value):
        address = f'r="{"ABCDEF"[column]}{row}"'
        if isinstance(value, str):
            return f'<c {address} t="inlineStr"><is><t>{value}</t></is></c>'
        return f'<c {address} s="{int(not column)}"><v>{value}</v></c>'

    cells = "".join(
        f'<row r="{n}">{"".join(cell(n, *item) for item in enumerate(row))}</row>'
        for n, row in enumerate(rows, 1)
    )
    main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    number, code = (date_format, "") if isinstance(date_format, int) else (164, date_format)
    styles = (
        f'<styleSheet {main}><numFmts><numFmt numFmtId="164" formatCode="{code}"/></numFmts>'
        "<fonts><font/><font><strike/></font></fonts><fills><fill/><fill>"
        '<patternFill patternType="solid"><fgColor rgb="FFFF0000"/></patternFill></fill></fills>'
        f'<cellXfs><xf numFmtId="0"/><xf numFmtId="{number}"/><xf fillId="1"/><xf fontId="1"/>'
        "</cellXfs></styleSheet>"
    )
    sheet = f"<worksheet {main}><sheetData>{cells}</sheetData></worksheet>"
    parts = {"xl/worksheets/sheet1.xml": sheet, "xl/styles.xml": styles}
    return zipped(members(fixture("sheet.xlsx")) | parts)
