"""The elements of Word, PowerPoint and Excel: which are harmless, and what the others are."""

import functools
from collections.abc import Iterator
from typing import ClassVar

import xxhash

from dupfinder.kinds.documents.formats.ooxml_markup import relationships
from dupfinder.kinds.documents.formats.package import Element, ZipPackage, attribute, name_of
from dupfinder.kinds.documents.formats.parts.elements import ElementAccountant, kinds, names
from dupfinder.kinds.documents.wording import Extra, InnerPart
from dupfinder.kinds.ledger import PartLedger
from dupfinder.wording.terms import Term

_NUMBERING = "word/numbering.xml"
_NO_COLOUR = frozenset({"", "auto", "none"})
_PLAIN_COLOURS = {
    "color": ("val", "000000"),
    "highlight": ("val", "white"),
    "shd": ("fill", "ffffff"),
}
# Their `id` only tells them from their neighbours, and a save may number them anew.
_RENUMBERED = names("bookmarkStart docPr ins del moveFrom moveTo sldId sldLayoutId sldMasterId fld")
_SEPARATORS = names("separator continuationSeparator continuationNotice")
_POINT = 12_700  # in the units of a slide; programs round positions differently below it
# The saving program, the time and person of the last save, counts, and the state of the window.
_HARMLESS_IN_MEMBER = {
    "docProps/core.xml": names("created modified lastModifiedBy lastPrinted revision language"),
    "docProps/app.xml": names(
        "Application AppVersion Template TotalTime Pages Words Characters CharactersWithSpaces"
        " Paragraphs Slides Notes HiddenSlides MMClips PresentationFormat HeadingPairs Lines"
        " ScaleCrop LinksUpToDate SharedDoc HyperlinksChanged HLinks DocSecurity TitlesOfParts"
    ),
    "word/settings.xml": names(
        "rsids zoom view proofState compat docId themeFontLang shapeDefaults hdrShapeDefaults"
        " decimalSymbol listSeparator savePreviewPicture chartTrackingRefBased activeWritingStyle"
    ),
    "word/styles.xml": names("latentStyles rsid uiPriority semiHidden unhideWhenUsed qFormat"),
    "xl/workbook.xml": names("fileVersion bookViews revisionPtr AlternateContent"),
    # Each cell is accounted for with the formats that it refers to.
    "xl/styles.xml": names("numFmts fonts fills borders cellXfs cellStyleXfs"),
}


class OoxmlAccountant(ElementAccountant):
    TEXTS = names("t delText")
    RUNS = names("r")
    CONTAINERS = names("body p t delText pPr tcPr trPr sectPr cSld spTree sp spPr txBody sheetData")
    BLOCKS = names("p tr tc sp pic cxnSp grpSp graphicFrame drawing")
    # Spelling marks, cached page breaks, and copies for older programs.
    HARMLESS = names(
        "proofErr lang noProof lastRenderedPageBreak bookmarkEnd Fallback creationId modId"
        " dimension selection"
    )
    HARMLESS_ATTRIBUTES = names(
        "rsidR rsidRPr rsidRDefault rsidP rsidDel rsidSect rsidTr paraId textId anchorId editId"
        " gfxdata Ignorable lang altLang dirty err smtClean uid calcId spans dyDescent"
        " tabSelected topLeftCell zoomScale zoomScaleNormal workbookViewId"
    )
    KINDS: ClassVar = kinds(
        {
            InnerPart.FORMATTING: "p pPr rPr tbl sectPr br tab drawing pict cSld clrMapOvr cols"
            " sheetPr sheetViews sheetFormatPr mergeCells pageMargins pageSetup printOptions",
            InnerPart.EMPHASIS: "b i u",
            InnerPart.FIELD_CODES: "fldChar fldSimple",
            InnerPart.CONTROLS: "sdtPr ffData",
            InnerPart.BOOKMARKS: "bookmarkStart",
            InnerPart.ANIMATIONS: "timing transition",
            InnerPart.CELL_RULES: "autoFilter conditionalFormatting dataValidations",
            InnerPart.SETTINGS: "sheetProtection",
            Extra.CHANGES: "ins del moveFrom moveTo rPrChange pPrChange",
            Extra.COMMENTS: "commentRangeStart commentRangeEnd commentReference",
            Extra.LINKS: "hyperlink hyperlinks",
            Extra.MARGINS: "headerFooter",
        }
    )

    def __init__(self, ledger: PartLedger, package: ZipPackage, member: str) -> None:
        super().__init__(ledger, member)
        self._package, self._links = package, relationships(package, member)
        self._harmless = self.HARMLESS | _HARMLESS_IN_MEMBER.get(member, frozenset())
        self._is_content = member.startswith(("word/document", "ppt/slides/"))
        self._instruction: list[str] = []
        self._lists_in_order: dict[str, int] = {}

    def is_harmless(self, name: str, element: Element) -> bool:
        if name == "bookmarkStart":
            return attribute(element, "name") == "_GoBack"  # where the cursor last was
        if name in ("footnote", "endnote"):
            return attribute(element, "type") in _SEPARATORS
        is_blank = not (len(element) or element.attrib or element.text)
        may_be_blank = name == "rPr" or self._member.startswith("docProps/")
        return name in self._harmless or (is_blank and may_be_blank)

    def value_of(self, element: Element, key: str, value: str) -> object:
        if "relationships}" in key and (link := self._links.get(value)):
            is_media = not link.target.endswith(".xml") and link.target in self._package
            return (
                xxhash.xxh3_128_digest(self._package.read(link.target)) if is_media else link.target
            )
        name = name_of(element)
        if key.endswith("namespace}space") or (
            name in _RENUMBERED and key.rpartition("}")[2] == "id"
        ):
            return None
        if name == "numId":  # paragraphs with one number are counted together
            order = self._lists_in_order.setdefault(value, len(self._lists_in_order))
            return order, [*map(self.canonical, self._lists.get(value, ()))]
        return value

    def visit(self, element: Element, kind: Term) -> None:
        name = name_of(element)
        if name == "instrText":  # an instruction is split into runs at will
            self._instruction.append(element.text or "")
            return
        if name == "fldChar" and self._instruction:
            self.add(InnerPart.FIELD_CODES, "".join(self._instruction).strip())
            self._instruction.clear()
        if name == "rPr" and name_of(element.getparent()) == "r":  # type: ignore[arg-type]
            return  # `properties_of` has it
        if name == "p" and element not in self._hold_text:
            self.add(InnerPart.FORMATTING, "empty paragraph")
        if self._is_content and (seen := self._as_seen(name, element)):
            self.add(*seen)
        super().visit(element, kind)

    def properties_of(self, run: Element, kind: Term) -> Iterator[tuple[Term, object]]:
        for own in self.own_content(run):
            yield InnerPart.UNKNOWN, own
        for style in run.iterfind("{*}rPr"):
            for name, value in self.own_content(style):
                yield self.KINDS.get(name, InnerPart.FORMATTING), (name, value)
            for setting in style:
                if not self.is_harmless(name := name_of(setting), setting):
                    yield self.KINDS.get(name, InnerPart.FORMATTING), self.canonical(setting)
                    if self._is_content and (seen := self._as_seen(name, setting)):
                        yield seen

    def _as_seen(self, name: str, element: Element) -> tuple[Extra, object] | None:
        """Return the mark that a reader sees, without the details in which programs differ."""
        if name in _PLAIN_COLOURS:
            key, plain = _PLAIN_COLOURS[name]
            colour = attribute(element, key).lower() or "".join(c.get("val", "") for c in element)
            is_plain = colour in _NO_COLOUR or colour == plain
            return None if is_plain else (Extra.HIGHLIGHTS, (name, colour))
        if name == "numPr":
            level = attribute(element.find("{*}ilvl"), "val") or "0"
            marks = {
                name_of(setting).removesuffix("Override"): attribute(setting, "val")
                for definition in self._lists.get(attribute(element.find("{*}numId"), "val"), ())
                if attribute(definition, "ilvl") == level
                for setting in definition.iter(
                    "{*}start", "{*}startOverride", "{*}numFmt", "{*}lvlText"
                )
            }
            if marks.get("numFmt") == "bullet":
                marks.pop("start", None)
            return (Extra.LIST_MARKS, sorted(marks.items())) if marks else None
        if (
            name == "spPr"
            and self._member.startswith("ppt/")
            and (corner := element.find("{*}xfrm/{*}off")) is not None
        ):
            return Extra.PLACEMENT, [round(float(corner.get(axis, "0")) / _POINT) for axis in "xy"]
        return None

    @functools.cached_property
    def _lists(self) -> dict[str, list[Element]]:
        """The definitions of each list's levels, followed by its own changes to them."""
        if _NUMBERING not in self._package:
            return {}
        root = self._package.xml(_NUMBERING)
        shared = {attribute(one, "abstractNumId"): one for one in root.iterfind("{*}abstractNum")}
        # A list that takes its levels from a style finds them in the list that defines the style.
        by_style = {attribute(one.find("{*}styleLink"), "val"): one for one in shared.values()}
        lists = {}
        for entry in root.iterfind("{*}num"):
            base = shared.get(attribute(entry.find("{*}abstractNumId"), "val"), entry)
            if style := attribute(base.find("{*}numStyleLink"), "val"):
                base = by_style.get(style, base)
            lists[attribute(entry, "numId")] = base.findall("{*}lvl") + entry.findall(
                "{*}lvlOverride"
            )
        return lists
