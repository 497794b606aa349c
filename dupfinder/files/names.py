"""What the name of a file says: made by a device, typed by a person, or given to a copy."""

import os
import re

# As file managers and browsers name copies, in the commonest languages.
_COPY_WORDS = "copy|copie|copia|cópia|kopie|kopia|kopi|kopio|копия|副本|コピー|복사본|duplicate"
_COPY_MARK = re.compile(
    rf"\(\d{{1,3}}\)$|^({_COPY_WORDS})( \(\d+\))? (of|de|di|von|van) |conflicted copy"
    rf"|([ _(-]|の)({_COPY_WORDS})[ _-]?\(?\d*\)?$|\.(bak|old|orig)$|~$",
    re.IGNORECASE,
)
# The words that cameras, phones, scanners and messengers put beside a number or a date.
_DEVICE_WORDS = re.compile(
    r"img[eo]?|dsc[fnx]?|dcp|dji|pxl|pict?|cimg|rimg|sam|sdc|hpim|imag|imgp|gopr|mvi|mvimg|mov|vid"
    r"|pano|burst|cover|hdr|raw|night|portrait|image|photo|foto|picture|bild|video|scan|whatsapp"
    r"|signal|received|snapchat|screen|shot|screenshot|bildschirmfoto|from|pro|utc|ios|jpe?g"
    rf"|backup|{_COPY_WORDS}|von|van",
    re.IGNORECASE,
)
_IDENTIFIER = re.compile(r"(?=[a-f-]*\d)[0-9a-f-]{8,}", re.IGNORECASE)  # a hash or a UUID
# Three letters make a word; in Chinese, Japanese and Korean one character does.
_WORD = re.compile(r"[^\W\d_]{3,}|[\u3040-\u9fff\uac00-\ud7af]")
_SERIAL_NUMBER = re.compile(r"\d\d|[_-]\d|^[a-z]{3,4}\d", re.IGNORECASE)


def looks_like_a_copy(name: str) -> bool:
    """Whether a file or folder is named as "Copy of a", "a (1)" or "a.bak" are."""
    return bool(_COPY_MARK.search(name) or _COPY_MARK.search(os.path.splitext(name)[0]))


def is_typed(name: str) -> bool:
    """Whether a file's name holds a word that a person chose."""
    stem = _IDENTIFIER.sub(" ", os.path.splitext(name)[0])
    return not all(map(_DEVICE_WORDS.fullmatch, _WORD.findall(stem)))


def is_from_a_device(name: str) -> bool:
    """Whether a file is named as a camera, a phone or a scanner names it."""
    return bool(_SERIAL_NUMBER.search(os.path.splitext(name)[0])) and not is_typed(name)
