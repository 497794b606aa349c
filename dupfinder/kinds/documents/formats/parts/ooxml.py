"""The members of a DOCX, XLSX or PPTX, and what is known about each."""

import re

from dupfinder.kinds.documents.formats.ooxml_markup import main_part, relationships, used_styles
from dupfinder.kinds.documents.formats.package import Element, ZipPackage, attribute, name_of
from dupfinder.kinds.documents.formats.parts.ooxml_elements import OoxmlAccountant
from dupfinder.kinds.documents.formats.parts.workbook import SheetAccountant, WorkbookTables
from dupfinder.kinds.documents.wording import Extra, InnerPart
from dupfinder.kinds.ledger import PartLedger
from dupfinder.wording.terms import Term

_CONTENT_TYPES = "[Content_Types].xml"
# Indexes, caches and copies that a program rebuilds, and the state of its window and printer.
_HARMLESS_MEMBER = re.compile(
    r"\[Content_Types]\.xml$|\[trash]/|.*\.rels$|docProps/thumbnail\.|customXml/itemProps"
    r"|\w+/printerSettings/|\w+/(fontTable|webSettings|stylesWithEffects|people|calcChain"
    r"|viewProps|revisionInfo)\.xml$|ppt/changesInfos/"
)
# They are accounted for where a paragraph or a cell refers to them.
_LOOKED_UP = ("word/numbering.xml", "xl/sharedStrings.xml")
_SHEET = re.compile(r"xl/worksheets/[^/]*\.xml$")
_ORDINARY_TYPE = re.compile(r"\.(document|sheet|presentation)\.main\+xml")
_MEMBER_KINDS: tuple[tuple[str, Term], ...] = (
    ("docprops/", InnerPart.PROPERTIES),
    ("comment", Extra.COMMENTS),
    ("signature", Extra.SIGNATURES),
    ("vba", Extra.MACROS),
    ("media/image", Extra.PICTURES),
    ("notesslide", Extra.NOTES),
    ("fonts/", InnerPart.FONTS),
    ("tables/", InnerPart.CELL_RULES),
    *((word, Extra.ATTACHMENTS) for word in ("media/", "embeddings/")),
    *((word, Extra.MARGINS) for word in ("header", "footer")),
    *((word, Extra.DRAWINGS) for word in ("chart", "diagram", "drawing")),
    *((word, InnerPart.STORED_DATA) for word in ("customxml/", "connections", "query", "pivot")),
    *((word, InnerPart.FORMATTING) for word in ("theme", "styles", "layout", "master")),
    *((word, InnerPart.SETTINGS) for word in ("settings", "props", "workbook.", "presentation.")),
)


def add_package(ledger: PartLedger, package: ZipPackage) -> None:
    for stray in package.stray_bytes():
        ledger.add(InnerPart.UNKNOWN, stray)
    is_template = _add_content_type(ledger, package)
    tables = WorkbookTables(package)
    word_roots: list[Element] = []
    for name in package:
        kind = next((k for word, k in _MEMBER_KINDS if word in name.lower()), InnerPart.UNKNOWN)
        is_looked_up = name in _LOOKED_UP and not is_template
        if _HARMLESS_MEMBER.match(name) or is_looked_up or name == "word/styles.xml":
            continue
        if not name.endswith(".xml"):
            ledger.add(kind, package.read(name))
        elif _SHEET.match(name):
            SheetAccountant(ledger, package, name, tables).add_sheet()
        else:
            root = package.xml(name)
            if name.startswith("word/"):
                word_roots.append(root)
            if name_of(root) == "sld" and root.get("show") in ("0", "false"):
                ledger.add(Extra.HIDDEN, name)
            is_compared = name == main_part(package)
            OoxmlAccountant(ledger, package, name).add_root(root, kind, is_compared=is_compared)
        _add_relationships(ledger, package, name)
    if "word/styles.xml" in package:
        _add_word_styles(ledger, package, word_roots, is_template)


def _add_content_type(ledger: PartLedger, package: ZipPackage) -> bool:
    """Add the file's type if it is a template or a show, and say whether it is."""
    types = [entry.get("ContentType", "") for entry in package.xml(_CONTENT_TYPES)]
    special = [one for one in types if ".main" in one and not _ORDINARY_TYPE.search(one)]
    for one in special:
        is_template = "template" in one or "slideshow" in one
        ledger.add(InnerPart.TEMPLATE if is_template else InnerPart.SETTINGS, one)
    return bool(special)


def _add_relationships(ledger: PartLedger, package: ZipPackage, name: str) -> None:
    """Add the links that no element names: to the web, and from a slide to its layout."""
    for link in relationships(package, name).values():
        if link.external:
            ledger.add(Extra.LINKS, link.target)
        elif link.kind in ("slideLayout", "notesSlide", "comments") and not name.startswith(
            "word/"
        ):
            ledger.add(InnerPart.FORMATTING, link.target, name)


def _add_word_styles(
    ledger: PartLedger, package: ZipPackage, users: list[Element], is_template: bool
) -> None:
    """Add the styles, without the built-in ones that nothing uses."""
    styles = package.xml("word/styles.xml")
    used = set(used_styles(styles, users))
    accountant = OoxmlAccountant(ledger, package, "word/styles.xml")
    for entry in styles:
        is_spare = name_of(entry) == "style" and entry not in used
        if is_template or not is_spare or attribute(entry, "customStyle") in ("1", "true"):
            accountant.visit(entry, InnerPart.FORMATTING)
