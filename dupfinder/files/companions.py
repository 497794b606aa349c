"""Files that belong together: a Live Photo's halves, a RAW and its JPEG, a sidecar."""

import re
from collections import defaultdict
from collections.abc import Iterable

_STILL, _RAW, _VIDEO, _SIDECAR = "still", "raw", "video", "sidecar"
_SUFFIXES = {
    _STILL: "jpg jpeg heic heif hif avif png tif tiff webp gif bmp",
    _RAW: "3fr arw cr2 cr3 crw dng erf iiq kdc mos mrw nef nrw orf pef raf raw rw2 rwl sr2 srw x3f",
    _VIDEO: "mov mp4",
    _SIDECAR: "xmp aae pp3 dop",
}
_ROLES = {suffix: role for role, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}
# An iPhone puts IMG_O1234.AAE beside IMG_1234.HEIC.
_APPLE_ORIGINAL = re.compile(r"^img_o(?=\d)")


def companions_among(names: Iterable[str]) -> dict[str, list[str]]:
    """For the names in one folder, those that have companions, with the companions' names."""
    by_stem: defaultdict[str, list[tuple[str, str]]] = defaultdict(list)
    for name in names:
        stem, _, suffix = name.lower().rpartition(".")
        if stem and (role := _ROLES.get(suffix)):
            by_stem[_stem_of_sidecar(stem) if role == _SIDECAR else stem].append((name, role))
    found = {}
    for family in by_stem.values():
        for name, role in family if len(family) > 1 else ():
            if others := sorted(other for other, its_role in family if its_role != role):
                found[name] = others
    return found


def _stem_of_sidecar(stem: str) -> str:
    """A sidecar is called either photo.xmp or photo.jpg.xmp."""
    inner, _, suffix = stem.rpartition(".")
    return _APPLE_ORIGINAL.sub("img_", inner if inner and suffix in _ROLES else stem)
