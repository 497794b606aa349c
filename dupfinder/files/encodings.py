"""The encodings in which people's programs save text."""

import codecs

# What Windows, DOS, the Mac and Unix saved text in before UTF-8, the commonest first.
CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258"),
    *("cp874", "cp932", "gb18030", "cp949", "cp950", "euc_jp", "koi8_r", "cp866", "cp850"),
    *("cp437", "mac_roman", "iso8859_2", "iso8859_5", "iso8859_7", "iso8859_15"),
)
# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_ANY_MARK = tuple(_BYTE_ORDER_MARKS)


def marked_encoding(data: bytes) -> str | None:
    """Return "utf-16" or "utf-32" if the data starts with that byte-order mark."""
    if not data.startswith(_ANY_MARK):
        return None
    return next(name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark))
