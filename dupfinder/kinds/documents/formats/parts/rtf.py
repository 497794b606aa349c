"""The control words and unseen groups of an RTF file."""

import re
from collections import defaultdict
from typing import NamedTuple

from dupfinder.kinds.documents.formats.rtf import CHARACTERS, RTF_TOKEN
from dupfinder.kinds.documents.wording import Extra, InnerPart
from dupfinder.kinds.ledger import PartLedger
from dupfinder.wording.terms import Term

# The encoding, the marks of editing sessions, languages, and the state of the window.
_HARMLESS_WORD = re.compile(
    r"rtf|ansi|ansicpg|mac|pca?|uc|\*|\w*rsid\w*|\w*lang(fe|np|fenp|cs)?|noproof|view\w+|nouicompat"
)
# The saving program, the time and person of the last save, counts, and Word's stock tables.
_HARMLESS_GROUP = re.compile(
    r"generator|rsidtbl|latentstyles|xmlnstbl|creatim|revtim|printim|operator|version|vern|edmins"
    r"|nof\w+"
)
_GROUP_KINDS: dict[str, Term] = {
    **dict.fromkeys(("fonttbl", "colortbl", "stylesheet", "listtable"), InnerPart.FORMATTING),
    **dict.fromkeys(("listoverridetable", "themedata", "colorschememapping"), InnerPart.FORMATTING),
    **dict.fromkeys(("listtext", "pntext"), Extra.LIST_MARKS),
    **dict.fromkeys(("info", "userprops"), InnerPart.PROPERTIES),
    **dict.fromkeys(("bkmkstart", "bkmkend"), InnerPart.BOOKMARKS),
    **dict.fromkeys(("pict", "shppict", "nonshppict"), Extra.PICTURES),
    **dict.fromkeys(("datastore", "docvar"), InnerPart.STORED_DATA),
    "fldinst": InnerPart.FIELD_CODES,
    "formfield": InnerPart.CONTROLS,
    "annotation": Extra.COMMENTS,
    "revtbl": Extra.CHANGES,
    "shp": Extra.DRAWINGS,
}
_WORD_KINDS: dict[str, Term] = dict.fromkeys(("b", "i", "ul"), InnerPart.EMPHASIS)
_HIGHLIGHTS = ("highlight", "cb", "chcbpat", "clcbpat")
_RESETS = ("pard", "plain")  # they matter only once something has been set


class _GroupState(NamedTuple):
    """What holds within a pair of braces."""

    kind: Term | None = None  # of all that it holds; None for the body
    is_harmless: bool = False
    has_settings: bool = False


def add_controls(ledger: PartLedger, data: bytes) -> None:
    """Add each kind's controls as one part, since a later control can undo an earlier one."""
    found: defaultdict[Term, list[object]] = defaultdict(list)
    scopes, offset, position, previous = [_GroupState()], 0, 0, b""
    while len(scopes) > 1 or not position:
        token = RTF_TOKEN.search(data, position)
        if token is None:
            break
        control, number, code, symbol, brace, text = token.groups()
        position, scope = token.end(), scopes[-1]
        word = (control or symbol or b"").decode("latin-1")
        if word == "bin":
            text = data[position : position + max(int(number or 0), 0)]
            position += len(text)
        if brace == b"{":
            scopes.append(scope._replace(has_settings=False))
        elif brace:
            if scopes.pop().has_settings:
                found[scope.kind or InnerPart.FORMATTING].append((offset, "}"))
        elif scope.is_harmless or _HARMLESS_WORD.fullmatch(word):
            pass
        elif _HARMLESS_GROUP.fullmatch(word) and previous in (b"{", b"\\*"):
            scopes[-1] = scope._replace(is_harmless=True)
        elif scope.kind is None and (word in _GROUP_KINDS or previous == b"\\*"):
            scopes[-1] = scope._replace(kind=_GROUP_KINDS.get(word, InnerPart.UNKNOWN))
            if word != "info":
                found[_GROUP_KINDS.get(word, InnerPart.UNKNOWN)].append((offset, word))
        elif scope.kind is Extra.LIST_MARKS and not (text or code or word == "u"):
            found[InnerPart.FORMATTING].append((offset, word, number))
        elif scope.kind:
            found[scope.kind].append(text or token[0].strip())
        elif text or code or word in ("u", "\\", "{", "}"):
            offset += len(b"".join(text.split())) if text else 1
        elif word not in CHARACTERS and (word not in _RESETS or InnerPart.FORMATTING in found):
            found[InnerPart.FORMATTING].append((offset, word, number))
            scopes[-1] = scope._replace(has_settings=True)
            if word in _WORD_KINDS:
                found[_WORD_KINDS[word]].append((offset, word, number))
            elif word in _HIGHLIGHTS and int(number or 0):
                ledger.add(Extra.HIGHLIGHTS, word, offset)
        previous = token[0]
    for kind, controls in found.items():
        ledger.add(kind, controls)
    if tail := data[position:].strip(b"\0 \t\r\n\x1a"):
        ledger.add(InnerPart.UNKNOWN, tail)
