"""A language that has no plain letter, and whose words are longer than those of any real one.

A word in plain letters is therefore either the user's own or one that cannot be translated.
"""

import re
import string

from dupfinder.wording.language import Language
from tools.catalogues import source_texts

GROWTH = 0.4  # German texts are a quarter longer than the English ones
_ACCENTED = str.maketrans(
    string.ascii_letters, "àƀçđéƒğĥíĵķĺḿñóþǫŕšţúṽŵẋýžÀƁÇĐÉƑĞĤÍĴĶĹḾÑÓÞǪŔŠŢÚṼŴẊÝŽ"
)
_KEPT = re.compile(r"(\{[^{}]*\}|%\(\w+\)[sr]|%[sr]\b|\(\*\.[^)]*\)|</?\w+[^>]*>)")
_NO_WORDS = {"d MMM yyyy": "dd.MM.yyyy", "d MMM yyyy, HH:mm": "dd.MM.yyyy, HH:mm", "y yes": "y"}


def pseudo(text):
    pieces, letters = _KEPT.split(text), 0

    def longer(word):
        nonlocal letters
        before, letters = letters, letters + len(word[0])
        more = round(letters * GROWTH) - round(before * GROWTH)
        return (word[0] + word[0].lower()[:more]).translate(_ACCENTED)

    pieces[::2] = [re.sub("[A-Za-z]+", longer, piece) for piece in pieces[::2]]
    return _NO_WORDS.get(text) or "".join(pieces)


def pseudo_language():
    """Only what `tools/catalogues.py` collects is in it, as in a real catalogue."""
    texts = ((text.msgid, text.msgid_plural) for text in source_texts())
    return Language("xx", {one + many: [pseudo(one), pseudo(many)] for one, many in texts})


def plain_words(text, known):
    """Return the words in plain letters that are not known. One that was cut is known by a part."""
    words = set(re.findall(r"(?<![\w%])[A-Za-z]{2,}(?!\w)", text)) - known
    return {word for word in words if not ("…" in text and any(word in each for each in known))}


def words_in_names(folder):
    paths = [folder, *folder.rglob("*")]
    return {word for path in paths for word in re.findall("[A-Za-z]+", str(path))}
