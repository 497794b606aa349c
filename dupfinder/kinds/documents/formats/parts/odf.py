"""The members and elements of an ODT, ODS or ODP: which are harmless, and what the others are."""

import re
from collections.abc import Iterator
from typing import ClassVar

import xxhash

from dupfinder.kinds.documents.formats.package import Element, ZipPackage, attribute, name_of
from dupfinder.kinds.documents.formats.parts.elements import ElementAccountant, kinds, names
from dupfinder.kinds.documents.wording import Extra, InnerPart
from dupfinder.kinds.ledger import PartLedger
from dupfinder.wording.terms import Term

_HARMLESS_MEMBER = re.compile(r"Thumbnails/|META-INF/manifest\.xml$|layout-cache$")
_MEMBER_KINDS: dict[str, Term] = {
    "styles.xml": InnerPart.FORMATTING,
    "meta.xml": InnerPart.PROPERTIES,
    "manifest.rdf": InnerPart.PROPERTIES,
    "settings.xml": InnerPart.SETTINGS,
    "Configurations2": InnerPart.SETTINGS,
    "Pictures": Extra.PICTURES,
    "Fonts": InnerPart.FONTS,
    "Basic": Extra.MACROS,
    "Scripts": Extra.MACROS,
}
# The saving program, the time and person of the last save, and counts.
_HARMLESS_IN_META = names(
    "generator date creation-date creator editing-cycles editing-duration document-statistic"
    " print-date printed-by language"
)
_FIRST_AUTHOR = "../*[local-name() = 'initial-creator']"
_HARMLESS_SETTINGS = ("ooo:view-settings", "Rsid", "Printer")
_LEFT_TO_RIGHT = ("lr-tb", "page")  # the default, which each save may spell another way
_COLOURS = names("color background-color")
_PLAIN_COLOURS = names("transparent #000000 #ffffff")
_EMPHASIS = names("font-weight font-style text-underline-style")


def add_package(ledger: PartLedger, package: ZipPackage) -> None:
    for stray in package.stray_bytes():
        ledger.add(InnerPart.UNKNOWN, stray)
    for name in package:
        kind = _MEMBER_KINDS.get(name.partition("/")[0], InnerPart.UNKNOWN)
        if _HARMLESS_MEMBER.match(name) or not (data := package.read(name)):
            continue
        if name == "mimetype":
            if b"template" in data or b"master" in data:
                ledger.add(InnerPart.TEMPLATE, data)
        elif name in ("content.xml", "styles.xml", "meta.xml", "settings.xml"):
            root = package.xml(name)
            accountant = _OdfAccountant(ledger, package, name, root)
            accountant.add_root(root, kind, is_compared=name == "content.xml")
        else:
            ledger.add(kind, data)


class _OdfAccountant(ElementAccountant):
    TEXTS = names("p h span a")
    RUNS = names("span")
    CONTAINERS = names(
        "body text spreadsheet presentation p meta settings styles master-styles scripts"
    )
    BLOCKS = names("p h table-row table-cell frame custom-shape page")
    # Automatic styles are accounted for where they are used, since each save names them anew.
    HARMLESS = names("automatic-styles font-face-decls sequence-decls soft-page-break")
    HARMLESS_ATTRIBUTES = names("rsid paragraph-rsid version language country")
    KINDS: ClassVar = kinds(
        {
            InnerPart.FORMATTING: "p h s tab line-break list table frame page section",
            InnerPart.CELLS: "table-cell",
            InnerPart.CELL_RULES: "content-validations conditional-formats database-ranges",
            InnerPart.BOOKMARKS: "bookmark bookmark-start bookmark-end",
            InnerPart.FIELD_CODES: "reference-mark-start bibliography-mark user-field-decls",
            InnerPart.CONTROLS: "forms",
            InnerPart.ANIMATIONS: "par",
            Extra.CHANGES: "tracked-changes",
            Extra.COMMENTS: "annotation",
            Extra.LINKS: "a",
            Extra.NOTES: "notes",
        }
    )

    def __init__(self, ledger: PartLedger, package: ZipPackage, member: str, root: Element) -> None:
        super().__init__(ledger, member)
        self._package = package
        self._automatic = {attribute(s, "name"): s for s in root.iterfind("{*}automatic-styles/*")}
        self._resolved: dict[str, object] = {}
        self._list_order: dict[str, int] = {}

    def is_harmless(self, name: str, element: Element) -> bool:
        if self._member == "meta.xml":
            # "creator" is who saved last, unless it is the only name that the file has.
            is_author = name == "creator" and not element.xpath(_FIRST_AUTHOR)
            return name in _HARMLESS_IN_META and not is_author
        if self._member == "settings.xml":
            return attribute(element, "name").startswith(_HARMLESS_SETTINGS)
        is_blank = (
            name.endswith("-properties") and not len(element) and not self.own_content(element)
        )
        return name in self.HARMLESS or is_blank

    def value_of(self, element: Element, key: str, value: str) -> object:
        name = key.rpartition("}")[2]
        if name == "href" and value in self._package:
            return xxhash.xxh3_128_digest(self._package.read(value))
        if name == "writing-mode" and value in _LEFT_TO_RIGHT:
            return None
        if name == "continue-list" or (name == "id" and name_of(element) == "list"):
            return self._list_order.setdefault(value, len(self._list_order))
        if name == "name" and self._automatic.get(value) is element:
            return None
        if name.endswith(("style-name", "layout-name")) and value in self._automatic:
            return self._resolve(value)
        return value

    def visit(self, element: Element, kind: Term) -> None:
        name = name_of(element)
        if self._member == "content.xml" and name != "span":
            for mark in self._as_seen(name, element):
                self._ledger.add(*mark, (self._offset, self._blocks))
        super().visit(element, kind)

    def properties_of(self, run: Element, kind: Term) -> Iterator[tuple[Term, object]]:
        for name, value in self.own_content(run):
            yield InnerPart.FORMATTING, (name, value)
        yield from self._as_seen("span", run)

    def _resolve(self, name: str) -> object:
        """Return an automatic style's content, or its parent's name if it adds nothing to that."""
        if name not in self._resolved:
            self._resolved[name] = None  # in case it refers to itself
            style = self._automatic[name]
            own = dict(self.own_content(style))
            is_bare = own.keys() <= {"family", "parent-style-name"} and all(
                self.is_harmless(name_of(child), child) for child in style
            )
            content = xxhash.xxh3_128_digest(ascii(self.canonical(style)).encode())
            self._resolved[name] = own.get("parent-style-name") if is_bare else content
        return self._resolved[name]

    def _as_seen(self, name: str, element: Element) -> Iterator[tuple[Term, object]]:
        """Yield the marks that a reader sees: colours, emphasis, bullets and places on a slide."""
        parent = element.getparent()
        if parent is not None and name_of(parent) == "page" and attribute(element, "x"):
            yield Extra.PLACEMENT, (attribute(element, "x"), attribute(element, "y"))
        style = self._automatic.get(attribute(element, "style-name"))
        for properties in () if style is None else style:
            if name == "list":
                keys = ("level", "bullet-char", "num-format", "start-value")
                yield Extra.LIST_MARKS, [attribute(properties, key) for key in keys]
            for key, value in self.own_content(properties):
                if key in _COLOURS and value not in _PLAIN_COLOURS:
                    yield Extra.HIGHLIGHTS, (key, value)
                elif key in _EMPHASIS and value not in ("normal", "none"):
                    yield InnerPart.EMPHASIS, (key, value)
                elif key == "text-line-through-style" and value != "none":
                    yield Extra.STRUCK, key
