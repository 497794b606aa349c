"""Every text for a person passes through here, so that gettext can extract and translate it."""

import functools
import gettext as catalogues

from dupfinder.assets import resource


def gettext(text: str) -> str:
    return _catalogue().gettext(text)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue().ngettext(singular, plural, count)


def tr(text: str, /, **values: object) -> str:
    """Return the text in the user's language, with its `{names}` filled in."""
    return gettext(text).format(**values)


def trn(singular: str, plural: str, count: int, /, **values: object) -> str:
    """Like `tr`, in the form that suits `count`, which is also `{n}`."""
    return ngettext(singular, plural, count).format(n=f"{count:,}", **values)


def later(text: str) -> str:
    """Mark a text for extraction, where `tr` is given it afterwards."""
    return text


@functools.cache
def _catalogue() -> catalogues.NullTranslations:
    # gettext rather than Qt's catalogues: it has English plurals without a catalogue for English.
    return catalogues.translation("dupfinder", resource("locale"), fallback=True)
