"""Bytes to text, and text to one spelling, so that how it was saved makes no difference."""

import codecs
import re
import unicodedata
from collections.abc import Iterator

from dupfinder.files.encodings import CODE_PAGES
from dupfinder.kinds.documents.sniff import wide_encoding

# Programs that declare the first write the second, which has more characters.
_SUPERSETS = {
    "ascii": "cp1252",
    "iso8859-1": "cp1252",
    "iso8859-9": "cp1254",
    "tis-620": "cp874",
    "shift_jis": "cp932",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "euc_kr": "cp949",
    "big5": "cp950",
}
_STRAY_SHARE = 5  # at most one character in so many; read as UTF-8, a code page gives one in two
_GUESS_BYTES = 20_000  # the guess does not improve with more
_LEAD_BYTES = 1000  # of the sample lie before its first byte beyond ASCII, as context
_DECLARATION_REACH = 8192  # bytes; browsers look at 1,024, but Word writes a long head
_CHARSET = re.compile(rb"<(?:meta[^>]+charset|\?xml[^>]+encoding)\s*=\s*[\"']?([\w-]+)", re.I)
_ASCII = bytes(range(128))
_STRAY_BYTE = re.compile("[\udc80-\udcff]+")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")

_RESPELLED = {
    **dict(zip("ﬀﬁﬂﬃﬄﬅﬆ", ("ff", "fi", "fl", "ffi", "ffl", "st", "st"), strict=True)),
    **dict.fromkeys("\xad\u200b\u2060\ufeff", ""),  # hints on where a line may break
    **dict.fromkeys("\xa0\u1680\u202f\u205f\u3000", " "),
    **dict.fromkeys(map(chr, range(0x2000, 0x200B)), " "),
    **dict.fromkeys("\x85\u2028\u2029", "\n"),
    **dict.fromkeys("\u2010\u2011", "-"),
}
_TO_RESPELL = re.compile(f"[{''.join(_RESPELLED)}]")
_INVISIBLE = re.compile(
    f"[\f\v{''.join(key for key, plain in _RESPELLED.items() if not plain.strip())}]"
)
# Text with only Latin letters and common punctuation needs neither respelling nor composing.
_UNUSUAL = re.compile("[^\xa1-\xac\xae-\u02ff\u2012-\u2027\u20ac]")


def decode(data: bytes, declared: str | None = None) -> tuple[str, bool]:
    """Return the text, and whether its code page was a guess.

    No byte is dropped or replaced: one that means nothing stays as a surrogate escape, so two
    files that differ in it still differ.
    """
    if wide := wide_encoding(data):
        return _decode_wide(data, wide), False
    # One byte is found far more quickly than two.
    if b"\x1b" not in data or b"\x1b$" not in data or not data.isascii():  # or else ISO-2022
        try:
            return data.decode("utf-8"), False
        except UnicodeDecodeError:
            pass
    if data.startswith(codecs.BOM_UTF8) or _is_mostly_utf8(data):
        return _STRAY_BYTE.sub(_as_windows_letter, data.decode("utf-8", "surrogateescape")), True
    if declared and (text := _decode_strictly(data, declared)) is not None:
        return text, False
    text = _decode_strictly(data, _guess(data))
    return data.decode("cp1252", "surrogateescape") if text is None else text, True


def declared_charset(markup: bytes) -> str | None:
    """Return the encoding that an HTML or XML file declares."""
    found = _CHARSET.search(markup, 0, _DECLARATION_REACH)
    return found[1].decode() if found else None


def readings(data: bytes) -> Iterator[str]:
    """Yield the text in each common code page in which these bytes are valid."""
    for page in CODE_PAGES:
        if (text := _decode_strictly(data, page)) is not None:
            yield text


def clean(text: str) -> str:
    """Normalise a text: compose accents, spell out ligatures, and unify spaces and line ends."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\f", "\n").replace("\v", "\n").removesuffix("\x1a")
    if text.isascii() or not _UNUSUAL.search(beyond_ascii(text)):
        return text
    text = _TO_RESPELL.sub(lambda found: _RESPELLED[found[0]], text.replace("\xad\n", "-\n"))
    return unicodedata.normalize("NFC", text)


def invisible_characters(text: str) -> str:
    """Return the unusual spaces and line ends that `clean` makes plain, in their order."""
    return "".join(_INVISIBLE.findall(text))


def as_bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def beyond_ascii(text: str) -> str:
    return as_bytes(text).translate(None, _ASCII).decode("utf-8", "surrogatepass")


def _decode_wide(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding, "surrogatepass")
    except UnicodeDecodeError:  # cut off inside a character
        return data.decode(encoding, "backslashreplace")


def _is_mostly_utf8(data: bytes) -> bool:
    """UTF-8 with a few stray bytes, as when a file was cut off or added to by another program."""
    beyond = beyond_ascii(_sample(data).decode("utf-8", "replace"))
    return 0 < beyond.count("\ufffd") * _STRAY_SHARE <= len(beyond)


def _as_windows_letter(stray: re.Match[str]) -> str:
    return stray[0].encode("ascii", "surrogateescape").decode("cp1252", "surrogateescape")


def _decode_strictly(data: bytes, encoding: str) -> str | None:
    try:
        name = codecs.lookup(encoding).name
        return None if name.startswith("utf") else data.decode(_SUPERSETS.get(name, name))
    except (LookupError, ValueError):
        return None


def _sample(data: bytes) -> bytes:
    """Return a stretch that holds the first byte beyond ASCII, however late that comes."""
    first = _HIGH_BYTE.search(data)
    start = max(0, first.start() - _LEAD_BYTES) if first else 0
    return data[start : start + _GUESS_BYTES]


def _guess(data: bytes) -> str:
    import chardet

    return chardet.detect(_sample(data))["encoding"] or "cp1252"
