"""Numbers and names as a person reads them."""

import re

from dupfinder.wording.language import Language, later
from dupfinder.wording.translation import chosen, number

# Control characters, line separators, direction overrides and the bytes of undecodable names.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_UNITS = (later("{size} kB"), later("{size} MB"), later("{size} GB"), later("{size} TB"))
# The formats that go by a word. The others go by letters, such as "PDF", in any language.
_FORMAT_WORDS = (later("text"), later("notebook"), later("calendar"), later("Drive link"))
_SHORT = {"\n": "\\n", "\r": "\\r", "\t": "\\t"}


def printable(text: str) -> str:
    """The text on one line, with nothing that a terminal or a label would act on."""
    return _UNPRINTABLE.sub(_spelled_out, text)


def _spelled_out(match: re.Match[str]) -> str:
    code = ord(match[0])
    if 0xDC80 <= code <= 0xDCFF:
        code -= 0xDC00
    return _SHORT.get(match[0]) or (f"\\x{code:02x}" if code < 0x100 else f"\\u{code:04x}")


def size_text(size: float, language: Language | None = None) -> str:
    """A size in decimal units: "950 bytes", "4.2 MB". By default in the user's language."""
    language = language or chosen()
    if size < 1000:
        return language.plural("{n} byte", "{n} bytes", int(size)).format(n=int(size))
    for unit in _UNITS:  # noqa: B007
        size /= 1000
        if size < 999.5:
            break
    digits = language.number(size, ".1f" if size < 9.95 or unit == _UNITS[-1] else ".0f")
    return language.singular(unit).format(size=digits)


def format_name(name: str, language: Language | None = None) -> str:
    """The name of a file format. By default in the user's language."""
    return (language or chosen()).singular(name) if name in _FORMAT_WORDS else name


def clock_text(seconds: float) -> str:
    """A length or a place in time: "0:12", "1:02:03"."""
    minutes, rest = divmod(round(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02}:{rest:02}" if hours else f"{minutes}:{rest:02}"


def percent(share: float | None, differs: bool = False) -> str:
    """Never rounded up to 100%. Nor is it 100% for files that differ in what is not measured."""
    if share is None:
        return ""
    return number(1 if share >= 1 and not differs else min(round(share * 100), 99) / 100, ".0%")
