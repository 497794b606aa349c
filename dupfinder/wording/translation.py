"""The user's language. Every text for a person passes through here.

It is English until `choose` is called, which the window and the command line do as they start.
`tools/catalogues.py` collects the literal texts of `tr`, `trn` and `later`, and every `Term`.
"""

import functools
import re
from collections.abc import Iterable

from dupfinder.assets import resource
from dupfinder.wording.language import ENGLISH, Language
from dupfinder.wording.language import later as later

CATALOGUES = resource("locale")
_read = functools.cache(Language.read)
_chosen = ENGLISH


def choose(preferred: Iterable[str]) -> None:
    """Speak the first of these, such as "de_AT.UTF-8" or "pt-BR", that has a catalogue."""
    global _chosen
    _chosen = _first_known(preferred)


def _first_known(preferred: Iterable[str]) -> Language:
    known = {path.stem.lower(): path for path in CATALOGUES.glob("*.po")}
    for name in preferred:
        language, *region = re.split("[-_.@]", name.lower())
        for code in ("_".join([language, *region[:1]]), language):
            if code in known:
                return _read(known[code])
        if language in ("en", "c", "posix"):
            break
    return ENGLISH


def chosen() -> Language:
    return _chosen


def tr(text: str, /, **values: object) -> str:
    """Return the text in the user's language, with its `{names}` filled in."""
    return _chosen.fill(_chosen.singular(text), values)


def trn(singular: str, plural: str, count: int, /, **values: object) -> str:
    """Like `tr`, in the form that suits `count`, which is also `{n}`."""
    pattern = _chosen.plural(singular, plural, count)
    return _chosen.fill(pattern, {"n": _chosen.number(count), **values})


def number(value: float, spec: str = ",") -> str:
    """Like `format`, as the user's language writes it: "1,200", or "4.5%" for ".1%"."""
    return _chosen.number(value, spec)
