r"""Text as it stands in a CSV cell: valid UTF-8, never a formula, and the same when read back.

What a spreadsheet or terminal would change or act on is written as \x{HEX}, a code point.
"""

import re

_AWKWARD = re.compile(
    r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff]"
    r"|\\(?=x\{)"  # would be read as an escape
    r"|\A\s|\s\Z"  # would be trimmed
    # A spreadsheet that expects semicolons ignores our quotes, and starts a cell at these.
    r"""|(?:\A|(?<=[;\n]))(?=[ "]*[=+\-@]).""",
)
_ESCAPE = re.compile(r"\\x\{([0-9a-f]{1,4})\}", re.IGNORECASE)


def to_cell(text: str) -> str:
    if text.isprintable() and ";" not in text and "{" not in text and text.strip(' "=+-@') == text:
        return text  # nearly every cell, at a fraction of the cost
    return _AWKWARD.sub(lambda match: f"\\x{{{ord(match[0]):02x}}}", text)


def from_cell(cell: str) -> str:
    # A real carriage return is escaped, so this one comes from a change of line endings.
    text = cell.strip().replace("\r\n", "\n").replace("\r", "\n")
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
