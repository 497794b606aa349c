"""Files that belong together: a Live Photo's halves, a RAW and its JPEG, a sidecar."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from dupfinder.files.names import is_from_a_device
from dupfinder.system.paths import composed


class _Piece(Enum):
    STILL = auto()
    RAW = auto()
    VIDEO = auto()
    SIDECAR = auto()  # it means nothing without its picture
    NAMESAKE = auto()  # it may be a caption or a recording, or a file in its own right
    UNRELATED = auto()  # a document, an archive or a program


_ENDINGS = {
    _Piece.STILL: "jpg jpeg jpe jfif heic heif hif avif png tif tiff webp gif bmp jxl jp2 "
    "psd psb xcf tga ppm pgm pbm exr",
    _Piece.RAW: "3fr arw cr2 cr3 crw dng erf iiq kdc mos mrw nef nrw orf pef raf raw rw2 rwl sr2 "
    "srw x3f dcr fff gpr mef",
    _Piece.VIDEO: "mov mp4 m4v 3gp avi mkv webm mts m2ts mpg mpeg wmv 3g2 flv mxf ogv insv",
    _Piece.SIDECAR: "xmp aae pp3 dop json mp mv thm lrv on1 cos acr arp nksc exv lrf",
    _Piece.UNRELATED: "pdf doc docx odt rtf xls xlsx ods csv ppt pptx odp epub html htm eml msg "
    "pages numbers key svg ai eps ico zip rar 7z gz tar iso exe msi dmg "
    "bin bak old orig py js css",
}
_PARTS = {ending: part for part, endings in _ENDINGS.items() for ending in endings.split()}
_OWNERS = frozenset({_Piece.STILL, _Piece.RAW, _Piece.VIDEO})
_TEXT = ("txt", "md")

# By a sidecar's ending: what to replace in its stem, and with what, to get its owner's.
_RESPELLINGS: dict[str, tuple[tuple[str, str], ...]] = {
    "aae": ((r"^img_o(?=\d)", "img_"), ("o$", "")),  # Apple's IMG_O1234.AAE and DSC01O.aae
    "xmp": ((r"_\d\d\.\w+$", ""),),  # darktable's second edit, a_01.cr2.xmp
    "xml": ((r"m\d\d$", ""),),  # Sony's C0001M01.XML
    "lrv": (("^gl", "gx"), ("^gl", "gh")),  # GoPro's GL010001.LRV
    "json": ((r"\.(info|supp[a-z-]*)(?=(\(\d+\))?$)", ""),),  # a downloader's, and Takeout's
    # Subtitles, as in film.en.srt and film.en.forced.srt.
    **dict.fromkeys(
        ("srt", "vtt", "ass", "ssa", "sub", "idx"),
        ((r"\.[a-z-]+$", ""), (r"(\.[a-z-]+){2}$", "")),
    ),
}
# Google Takeout describes a(1).jpg in a.jpg(1).json or a.jpg.supplemental-metadata(1).json, and
# cuts the name before ".json" to this length, wherever that falls.
_TAKEOUT_LENGTH = 46
_NUMBERED = re.compile(r"(.*)(\(\d+\))")


class Companions(NamedTuple):
    of: dict[str, list[str]]  # the names that have companions, with those companions' names
    sidecars: set[str]


def companions_among(names: Iterable[str]) -> Companions:
    """Return what belongs together among the names in one folder."""
    families: defaultdict[str, list[tuple[str, _Piece]]] = defaultdict(list)
    others = []
    for name in names:
        stem, _, ending = composed(name).lower().rpartition(".")
        part = _PARTS.get(ending, _Piece.NAMESAKE)
        if stem and part in _OWNERS:
            families[stem].append((name, part))
        elif stem and part is not _Piece.UNRELATED:
            others.append((name, stem, ending, part))
    each_is_alone = not others and all(len(family) == 1 for family in families.values())
    if not families or each_is_alone:
        return Companions({}, set())
    cut_short = {_cut(name): stem for stem, family in families.items() for name, _ in family}
    for name, stem, ending, part in others:
        owner = next((s for s in _owners_stems(stem, ending, cut_short) if s in families), None)
        if owner is not None:
            explicit = owner != stem or (ending not in _TEXT and is_from_a_device(name))
            families[owner].append((name, _Piece.SIDECAR if explicit else part))
    found = Companions({}, set())
    for family in families.values():
        for name, part in family if len(family) > 1 else ():
            if belonging := sorted(other for other, its in family if _belong(part, its)):
                found.of[name] = belonging
            if part is _Piece.SIDECAR:
                found.sidecars.add(name)
    return found


def _belong(first: _Piece, second: _Piece) -> bool:
    """Whether two files of one name are companions.

    Two formats of one picture do not belong together, and two sidecars only through it.
    """
    return first is not second and (first in _OWNERS or second in _OWNERS)


def _cut(name: str) -> str:
    return name[:_TAKEOUT_LENGTH].lower()


def _owners_stems(stem: str, ending: str, cut_short: dict[str, str]) -> Iterator[str]:
    """Yield the stems that the picture or video of such a sidecar could have."""
    yield stem
    yield f"{stem}.{ending}"  # a Pixel puts a.MP beside a.MP.jpg
    numbered = _NUMBERED.fullmatch(stem)
    plain, number = numbered.groups() if numbered else (stem, "")
    pieces = plain.split(".")
    for place in range(len(pieces) - 1, 0, -1):  # a.jpg.xmp, a.jpg.supplemental-metadata.json
        if _PARTS.get(pieces[place]) in _OWNERS:
            yield ".".join(pieces[:place]) + number
    if ending == "json" and len(plain) >= _TAKEOUT_LENGTH and _cut(plain) in cut_short:
        yield cut_short[_cut(plain)]
    for pattern, replacement in _RESPELLINGS.get(ending, ()):
        yield re.sub(pattern, replacement, stem)
