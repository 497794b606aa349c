"""The fields of Word's formats, whose instructions are not part of the text."""

import re

from dupfinder.kinds.documents.formats.builder import DocumentBuilder
from dupfinder.kinds.documents.wording import Extra

_LINK = re.compile(r'\s*HYPERLINK\s+(?:"([^"]+)"|([^\s\\"]+))')
_FORMULA = re.compile(r"\s*(=|(EQ|IF|MERGEFIELD|SYMBOL|INCLUDETEXT)\b)")


def note_field(out: DocumentBuilder, instruction: str) -> None:
    if link := _LINK.match(instruction):
        out.note(Extra.LINKS, link[1] or link[2])
    elif instruction.split()[:1] in (["PAGE"], ["NUMPAGES"]):
        out.counts_pages = True
    elif _FORMULA.match(instruction):
        out.note(Extra.FORMULAS, instruction)
