"""Every text of the window passes through here, so that gettext can extract and translate it."""

import gettext

from dupfinder.assets import resource

# gettext rather than Qt's catalogues: it has English plurals without a catalogue for English.
_catalogue = gettext.translation("dupfinder", resource("locale"), fallback=True)


def tr(text: str, /, **values: object) -> str:
    """The text in the user's language, with its `{names}` filled in."""
    return _catalogue.gettext(text).format(**values)


def trn(singular: str, plural: str, count: int, /, **values: object) -> str:
    """Like `tr`, in the form that suits `count`, which is also `{n}`."""
    return _catalogue.ngettext(singular, plural, count).format(n=f"{count:,}", **values)


def later(text: str) -> str:
    """Marks a text for extraction, where `tr` is given it afterwards."""
    return text
