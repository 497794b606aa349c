"""Taking a PDF apart: its trailer, catalogue, pages and annotations, and the bytes around them.

Each entry is the look of a page, or is listed here as harmless, or goes into the ledger.
"""

import functools
import io
import logging
import re
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw
import xxhash
from pypdf import PdfReader
from pypdf.generic import IndirectObject, StreamObject

from dupfinder.kinds.ledger import PartLedger
from dupfinder.kinds.pdf_parts import drawn, unseen
from dupfinder.kinds.pdf_parts.objects import ObjectHasher, elements, entries, resolve
from dupfinder.kinds.pdf_parts.properties import info_property, xmp_properties
from dupfinder.kinds.pdf_parts.wording import PdfPart

logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # it warns of each flaw that it gets past

_HARMLESS_IN_TRAILER = frozenset(
    {"/Root", "/Info", "/ID", "/Size", "/Prev", "/XRefStm", "/DocChecksum"}
    | {"/Type", "/W", "/Index", "/Filter", "/DecodeParms", "/Length"}  # of a cross-reference stream
)
# How a viewer first opens the file, and which edition of the standard it follows.
_HARMLESS_IN_CATALOGUE = frozenset(
    {"/Type", "/Pages", "/Version", "/Extensions", "/PageLayout", "/PageMode", "/MarkInfo"}
    | {"/ViewerPreferences", "/Lang"}
)
# What a page is drawn from, its thumbnail, and indices into parts that are listed on their own.
_HARMLESS_IN_PAGE = frozenset(
    {"/Type", "/Parent", "/Contents", "/MediaBox", "/Rotate", "/Group", "/Thumb", "/Tabs"}
    | {"/StructParents", "/LastModified"}
)
_HARMLESS_IN_FORM = frozenset({"/Fields", "/DA", "/DR", "/NeedAppearances", "/SigFlags"})
_HARMLESS_IN_ANNOTATION = frozenset({"/Type", "/M", "/NM", "/Popup", "/StructParent", "/Kids"})
_BOOKMARK_LINKS = frozenset({"/First", "/Last", "/Next", "/Prev", "/Count"})
_BESIDE_A_DRAWING = ("/Metadata", "/PieceInfo", "/Alternates", "/OPI", "/AF", "/Ref", "/Measure")
_KINDS = {
    **dict.fromkeys(("/Dests", "/Link", "/URI"), PdfPart.LINKS),
    **dict.fromkeys(
        ("/EmbeddedFiles", "/AF", "/Collection", "/FileAttachment"), PdfPart.ATTACHMENTS
    ),
    **dict.fromkeys(("/JavaScript", "/AA", "/OpenAction"), PdfPart.SCRIPTS),
    **dict.fromkeys(("/Perms", "/DSS"), PdfPart.SIGNATURES),
    **dict.fromkeys(("/OutputIntents", "/TrimBox", "/BleedBox", "/ArtBox"), PdfPart.PRINT_SETTINGS),
    "/CropBox": PdfPart.CROPPED,
    "/PageLabels": PdfPart.PAGE_LABELS,
    "/OCProperties": PdfPart.LAYERS,
    "/StructTreeRoot": PdfPart.TAGS,
    "/PieceInfo": PdfPart.EDITING_DATA,
    "/Metadata": PdfPart.PROPERTIES,
    "/Widget": PdfPart.FIELDS,
}
_END_OF_VERSION = re.compile(rb"startxref\s+(\d+)\s+%%EOF")
_BLANKS = b"\0\t\n\f\r \x1a\xef\xbb\xbf"
_RECTANGLE_CORNERS = 4
_OVERHANG = 0.02  # of a page's side; scanners let their picture overshoot the page by less


@functools.lru_cache(maxsize=2)  # a collection is compared with each of its parts in a row
def account_for_pdf(data: bytes) -> PartLedger:
    """List all that a PDF holds beside the look of its pages."""
    ledger = PartLedger()
    try:
        with closing(pdfium.PdfDocument(data)) as pdf:
            for number in range(len(pdf)):
                with closing(pdf[number]) as page:
                    _add_drawn(ledger, page, number)
            _PdfAccountant(ledger, _open_objects(ledger, pdf, data), data).add_all(len(pdf))
        _add_surrounding_bytes(ledger, data)
    except (MemoryError, ImportError):
        raise
    except Exception:  # parsers fail in more ways than they document
        ledger.add(PdfPart.UNCHECKED, data)
    return ledger


def _open_objects(ledger: PartLedger, pdf: pdfium.PdfDocument, data: bytes) -> PdfReader:
    """Open the file with pypdf. PDFium decrypts it first, for which pypdf needs another library."""
    stream = io.BytesIO(data)
    if raw.FPDF_GetSecurityHandlerRevision(pdf) >= 0:
        ledger.add(PdfPart.RESTRICTIONS, raw.FPDF_GetDocUserPermissions(pdf))
        stream = io.BytesIO()
        pdf.save(stream, flags=raw.FPDF_REMOVE_SECURITY)
    return PdfReader(stream)


def _add_drawn(ledger: PartLedger, page: pdfium.PdfPage, number: int) -> None:
    """Add a page's text and graphics, which may be invisible or lie under something else."""
    with closing(page.get_textpage()) as characters:
        if text := "".join(characters.get_text_range(errors="surrogatepass").split()):
            ledger.add(PdfPart.TEXT_LAYER, text, number)
    graphics = [
        (item, drawn.box_on_page(item, matrix))
        for item, matrix in drawn.page_objects(page)
        if raw.FPDFPageObj_GetType(item) != raw.FPDF_PAGEOBJ_TEXT
    ]
    if graphics and _is_blank_sheet(graphics[0][0]):
        del graphics[0]
    if len(graphics) == 1 and _is_picture(graphics[0][0]) and _is_on_page(graphics[0][1], page):
        return  # a plain scan: all of it is the look of the page
    for item, box in graphics:
        ledger.add(PdfPart.GRAPHICS, _content_of(item), (number, [*map(round, box)]))


def _is_picture(item: drawn.Handle) -> bool:
    return bool(raw.FPDFPageObj_GetType(item) == raw.FPDF_PAGEOBJ_IMAGE)


def _is_blank_sheet(item: drawn.Handle) -> bool:
    """Whether it is the white rectangle with which some programs begin each page."""
    corners = {point[:2] for point in drawn.path_points(item)}
    return len(corners) == _RECTANGLE_CORNERS and drawn.fill_colour(item) == drawn.WHITE


def _is_on_page(box: list[float], page: pdfium.PdfPage) -> bool:
    left, bottom, right, top = page.get_bbox()
    beyond = max(left - box[0], bottom - box[1], box[2] - right, box[3] - top)
    return bool(beyond <= _OVERHANG * min(right - left, top - bottom))


def _content_of(item: drawn.Handle) -> object:
    if _is_picture(item):
        return drawn.fetch_bytes(raw.FPDFImageObj_GetImageDataDecoded, item)
    return drawn.fill_colour(item), [(round(x), round(y)) for x, y, _ in drawn.path_points(item)]


def _add_surrounding_bytes(ledger: PartLedger, data: bytes) -> None:
    """Add what stands before and after the PDF, and the versions that later saves appended to."""
    # A file that is laid out for the web has an early end mark, whose offset is 0.
    ends = [found.end() for found in _END_OF_VERSION.finditer(data) if int(found[1])]
    for end in ends[:-1]:
        ledger.add(PdfPart.EARLIER_VERSIONS, data[:end])
    for stray in (data[: max(0, data.find(b"%PDF-"))], data[ends[-1] :] if ends else b""):
        if stray.strip(_BLANKS):
            ledger.add(PdfPart.UNKNOWN, stray)


class _PdfAccountant:
    def __init__(self, ledger: PartLedger, reader: PdfReader, data: bytes) -> None:
        self._ledger, self._reader, self._data = ledger, reader, data
        self._digest = ObjectHasher(reader).digest
        self._properties: set[tuple[str, str]] = set()
        self._visited: set[int] = set()

    def add_all(self, pages: int) -> None:
        trailer = entries(self._reader.trailer)
        if len(self._reader.pages) != pages:  # the two libraries mended a broken file differently
            self._ledger.add(PdfPart.UNCHECKED, self._data)
        for key in sorted(trailer.keys() - _HARMLESS_IN_TRAILER):
            self._add(key, trailer[key])
        for key, value in entries(trailer.get("/Info")).items():
            if found := info_property(key, str(self._digest(value))):
                self._properties.add(found)
        for key, value in sorted(entries(trailer["/Root"]).items()):
            if key not in _HARMLESS_IN_CATALOGUE:
                self._add_catalogue_entry(key, value)
        for number, page in enumerate(self._reader.pages):
            self._add_page(entries(page), number)
        for name_and_value in self._properties:
            self._ledger.add(PdfPart.PROPERTIES, name_and_value)
        self._add_unseen()

    def _add_unseen(self) -> None:
        code = unseen.PageCode(self._reader)
        for number, remark in code.remarks:
            self._ledger.add(PdfPart.TAGS, remark, number)
        for leftover in (*code.undrawn, *unseen.orphans(self._reader)):
            self._ledger.add(PdfPart.UNKNOWN, self._digest(leftover))

    def _add(self, key: str, value: Any, place: object = None) -> None:
        self._ledger.add(_KINDS.get(key, PdfPart.UNKNOWN), (str(key), self._digest(value)), place)

    def _add_catalogue_entry(self, key: str, value: Any) -> None:
        if key == "/Metadata" and isinstance(packet := resolve(value), StreamObject):
            self._properties.update(xmp_properties(packet.get_data()))
        elif key == "/Outlines":
            for depth, bookmark in self._walk(entries(value).get("/First"), "/First", "/Next"):
                self._ledger.add(PdfPart.BOOKMARKS, self._digest(bookmark, _BOOKMARK_LINKS), depth)
        elif key == "/Names":
            for name, tree in sorted(entries(value).items()):
                self._add_name_tree(name, tree)
        elif key == "/AcroForm":
            self._add_form(entries(value))
        elif key != "/OpenAction" or not _only_turns_the_page(value):
            self._add(key, value)

    def _add_name_tree(self, name: str, tree: Any) -> None:
        for _, node in self._walk(tree, "/Kids"):
            pairs = elements(entries(node).get("/Names"))
            for label, value in zip(pairs[::2], pairs[1::2], strict=True):
                self._add(name, value, self._digest(label))

    def _add_form(self, form: dict[str, Any]) -> None:
        for key in sorted(form.keys() - _HARMLESS_IN_FORM):
            self._ledger.add(PdfPart.FIELDS, (str(key), self._digest(form[key])))
        for depth, field in self._walk(form.get("/Fields"), "/Kids"):
            self._add_annotation(PdfPart.FIELDS, field, ("field", depth))

    def _add_page(self, page: dict[str, Any], number: int) -> None:
        sheet = self._digest(page.get("/MediaBox"))
        for key in sorted(page.keys() - _HARMLESS_IN_PAGE):
            if key == "/Annots":
                for annotation in elements(page[key]):
                    subtype = resolve(entries(annotation).get("/Subtype"))
                    if subtype not in (None, "/Popup"):  # a popup only shows its parent's text
                        kind = _KINDS.get(subtype, PdfPart.COMMENTS)
                        self._add_annotation(kind, annotation, number)
            elif key == "/Resources":
                self._add_resources(page[key])
            elif not key.endswith("Box") or self._digest(page[key]) != sheet:
                self._add(key, page[key], number)

    def _add_annotation(self, kind: PdfPart, annotation: Any, place: object) -> None:
        # A widget inherits its name and value from the fields above it.
        lineage = [node for _, node in self._walk(annotation, "/Parent")]
        value = [self._digest(node, _HARMLESS_IN_ANNOTATION) for node in lineage]
        signed = elements(entries(entries(annotation).get("/V")).get("/ByteRange"))
        if signed:  # a signature holds only as long as the bytes that it covers are unchanged
            kind, end = PdfPart.SIGNATURES, sum(int(resolve(number)) for number in signed[-2:])
            value.append(xxhash.xxh3_128_intdigest(self._data[:end]))
        self._ledger.add(kind, value, place)

    def _add_resources(self, resources: Any) -> None:
        """Add what is attached to the pictures and forms that a page draws."""
        for drawing in entries(entries(resources).get("/XObject")).values():
            if isinstance(drawing, IndirectObject) and drawing.idnum not in self._visited:
                self._visited.add(drawing.idnum)
                found = entries(drawing)
                for key in found.keys() & _BESIDE_A_DRAWING:
                    self._add(key, found[key])
                self._add_resources(found.get("/Resources"))

    @staticmethod
    def _walk(start: Any, below: str, beside: str = "") -> Iterator[tuple[int, Any]]:
        """Yield the depth and the node of each dictionary that these two keys lead to, once."""
        pending, seen = [(0, node) for node in reversed(elements(start))], set[int]()
        while pending:
            depth, node = pending.pop()
            if id(resolve(node)) not in seen and (found := entries(node)):
                seen.add(id(resolve(node)))
                yield depth, node
                pending += [(depth, sibling) for sibling in elements(found.get(beside))]
                pending += [(depth + 1, child) for child in reversed(elements(found.get(below)))]


def _only_turns_the_page(action: Any) -> bool:
    found = entries(action)
    return not found or (resolve(found.get("/S")) == "/GoTo" and "/Next" not in found)
