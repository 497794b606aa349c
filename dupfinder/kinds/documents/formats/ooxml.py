"""DOCX, PPTX and XLSX: which part holds what."""

import io
import re
from collections.abc import Iterator

from lxml import etree

from dupfinder.kinds.documents.document import Document
from dupfinder.kinds.documents.formats import sheets
from dupfinder.kinds.documents.formats.builder import DocumentBuilder
from dupfinder.kinds.documents.formats.ooxml_markup import (
    NAMES,
    ChunkReader,
    Relationship,
    XmlPart,
    main_part,
    relationships,
    used_styles,
)
from dupfinder.kinds.documents.formats.package import (
    Element,
    ZipPackage,
    attribute,
    name_of,
    outline,
)
from dupfinder.kinds.documents.wording import Extra
from dupfinder.kinds.protocol import Declined

# Parts that hold only styles, settings or copies, and those that the readers below take apart.
# Every other part is an extra, which a reader may see. `parts.ooxml` looks into all of them.
_NOT_AN_EXTRA = re.compile(
    r"\[Content_Types]|\[trash]|.*\.rels$|(docProps|docMetadata|customXml|customUI)/|mimetype"
    r"|\w+/(theme|fonts|glossary|printerSettings|slideLayouts|slideMasters|notesMasters|tags)/"
    r"|\w+/(handoutMasters|slides|notesSlides|worksheets|tables|persons|webextensions)/"
    r"|\w+/(styles|stylesWithEffects|settings|webSettings|fontTable|numbering|people|tableStyles"
    r"|presProps|viewProps|commentAuthors|authors|calcChain|sharedStrings|workbook|presentation"
    r"|document|header|footer|footnotes|endnotes|comments(Extended|Ids|Extensible)|customizations"
    r"|intelligence|revisionInfo|metadata)\d*\.(xml|bin)$|ppt/changesInfos/"
)
_PART_KINDS = (
    ("comment", Extra.COMMENTS),
    ("signature", Extra.SIGNATURES),
    ("vba", Extra.MACROS),
    ("activex", Extra.FIELDS),
    ("ctrlprop", Extra.FIELDS),
    ("media/image", Extra.PICTURES),
    ("revisions/", Extra.CHANGES),
    *((word, Extra.DRAWINGS) for word in ("chart", "diagram", "drawing", "ink/")),
)


def read(package: ZipPackage, thorough: bool, read_chunk: ChunkReader) -> Document | Declined:
    """Read a package. `read_chunk` reads a file of another format that is part of a DOCX's body."""
    main = main_part(package)
    out, seen = DocumentBuilder(), {main}
    if main.startswith("word/"):
        format, pages = "DOCX", 0
        document = XmlPart(package, main, out, seen, read_chunk)
        _add_text(document)
        if thorough:
            _note_typesetting(document)
    elif main.startswith("ppt/"):
        format, pages = "PPTX", _add_slides(XmlPart(package, main, out, seen, read_chunk))
    elif main.startswith("xl/"):
        format, pages = "XLSX", _add_sheets(package, out, thorough)
    else:
        return Declined()
    for name in package:
        if name not in seen and not _NOT_AN_EXTRA.match(name):
            _add_other_part(package, name, out)
    return out.document(format, pages)


def _add_text(document: XmlPart) -> None:
    document.add(document.root)
    for link in _of_kind(document, "footnotes", "endnotes"):
        notes = document.open(link)
        for note in notes.root:
            document.out.add_footnote(notes.text_of(note))
    for margin in map(document.open, _of_kind(document, "header", "footer")):
        document.out.note(Extra.MARGINS, margin.text_of(margin.root))


def _note_typesetting(document: XmlPart) -> None:
    """Note whether the body, or a style that it uses, has lists, capitals or a title page."""
    roots = [document.root]
    for link in _of_kind(document, "styles"):
        roots += used_styles(document.open(link).root, [document.root])
    found = {
        name_of(node) for root in roots for node in root.iter("{*}numPr", "{*}caps", "{*}smallCaps")
    }
    document.out.has_title_page = document.root.find(".//{*}titlePg") is not None
    document.out.has_lists |= "numPr" in found
    document.out.has_capitals = bool(found - {"numPr"})


def _add_slides(deck: XmlPart) -> int:
    entries = list(deck.root.iterfind("{*}sldIdLst/{*}sldId"))
    deck.out.has_lists = deck.out.has_capitals = True  # a slide inherits them from its master
    backdrops: dict[str, Relationship] = {}
    for entry in entries:
        slide = deck.open(next(deck.links_of(entry)))
        slide.add(slide.root)
        deck.out.add("\n")
        for link in _of_kind(slide, "notesSlide"):
            notes = slide.open(link)
            deck.out.note(Extra.NOTES, notes.text_of(notes.root))
        backdrops.update((link.target, link) for link in _of_kind(slide, "slideLayout"))
    # What a layout or master shows on its slides, apart from the prompts in its placeholders.
    for link in [*backdrops.values(), *_of_kind(deck, "slideMaster")]:
        backdrop = deck.open(link)
        for shape in backdrop.root.iterfind("{*}cSld/{*}spTree/*"):
            if shape.find("*/*/{*}ph") is None:
                deck.out.note(Extra.MARGINS, backdrop.text_of(shape))
    return len(entries)


def _add_sheets(package: ZipPackage, out: DocumentBuilder, thorough: bool) -> int:
    from dupfinder.kinds.documents.formats import oxide

    package.check_total_size()
    oxide.add_workbook(out, package.data, "xlsx")
    for name in package if thorough else ():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            _note_cells(out, package.read(name))
            for link in relationships(package, name).values():
                out.note(Extra.LINKS, link.target if link.external else "")
        elif name.startswith("xl/worksheets/sheet") and name.endswith(".bin"):
            out.note(Extra.FORMULAS, package.read(name))  # XLSB, whose cells are not taken apart
        elif name == "xl/workbook.xml":
            for defined in package.xml(name).iter("{*}definedName"):
                if not defined.get("name", "").startswith("_xlnm."):
                    out.note(Extra.FORMULAS, f"{defined.get('name')}: ={defined.text}")
    return 0


def _note_cells(out: DocumentBuilder, sheet: bytes) -> None:
    for _, row in etree.iterparse(io.BytesIO(sheet), tag="{*}row", resolve_entities=False):
        for part in row.iter("{*}f", "{*}v"):
            cell = part.getparent()
            if name_of(part) == "f":
                shared = f"as in group {part.get('si')}"
                out.note(Extra.FORMULAS, f"{cell.get('r')}: ={part.text or shared}")
            elif part.text and cell.get("t", "n") == "n":
                out.note(Extra.PRECISION, sheets.value_item(float(part.text)))
        row.clear()


def _add_other_part(package: ZipPackage, name: str, out: DocumentBuilder) -> None:
    kind = next((kind for word, kind in _PART_KINDS if word in name.lower()), Extra.ATTACHMENTS)
    if not name.endswith(".xml"):
        out.note(kind, package.read(name))
    elif kind is Extra.COMMENTS:
        for comment in package.xml(name).iter("{*}comment", "{*}cm", "{*}threadedComment"):
            out.note(kind, _comment_text(comment))
    elif len(root := package.xml(name)):
        out.note(kind, outline(root, NAMES))


def _comment_text(comment: Element) -> str:
    texts = (
        "\n" if name_of(node) == "p" else node.text or ""
        for node in comment.iter("{*}t", "{*}text", "{*}p")
    )
    return f"{attribute(comment, 'ref')} {''.join(texts)}"


def _of_kind(part: XmlPart, *kinds: str) -> Iterator[Relationship]:
    return (link for kind in kinds for link in part.links.values() if link.kind == kind)
