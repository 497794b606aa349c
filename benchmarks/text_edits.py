"""The edited copies of a text that accuracy.py scans for."""

import html
import random
import re
import textwrap
import unicodedata
from collections.abc import Callable
from pathlib import Path

from edits import Edit, Encoded, Grade

from dupfinder.kinds.documents.preview import read_text

FEWEST_WORDS = 30  # in a shorter text, one changed word is more than a small edit
FEWEST_WORDS_TO_CUT = 100  # a part of a shorter text is only a phrase
# Of the characters that are not white space. Tables and code have fewer, and wrapping their
# lines anew would change what they say.
LEAST_LETTERS = 0.8
UNSPACED = "\u3040-\u30ff\u3400-\u9fff"  # kana and ideographs, each of which counts as a word
WORD = re.compile(rf"[{UNSPACED}]|[^\W\d_{UNSPACED}]+")
PARAGRAPH_BREAK = re.compile(r"\n\s*\n")

Change = Callable[[str, random.Random], str | None]


def read_prose(path: Path) -> str:
    """Return a document's text. Raises ValueError if it is no prose, and `Unreadable`."""
    text = read_text(str(path)).replace("\r\n", "\n")
    if len(WORD.findall(text)) < FEWEST_WORDS:
        raise ValueError(f"a text of under {FEWEST_WORDS} words")
    if sum(map(str.isalpha, text)) < LEAST_LETTERS * len("".join(text.split())):
        raise ValueError("a table or code, and not prose")
    return text


def reencoded(name: str, encoding: str, change: Callable[[str], str] = str) -> Edit:
    def make(text: str, _: random.Random) -> Encoded | None:
        try:
            data = change(text).encode(encoding)
        except UnicodeEncodeError:
            return None
        return Encoded(".txt", data) if data != text.encode() else None

    return Edit(name, Grade.RESAVE, make, interchangeable=True)


def altered(name: str, grade: Grade, change: Change, is_part: bool = False) -> Edit:
    def make(text: str, chance: random.Random) -> Encoded | None:
        changed = change(text, chance)
        return Encoded(".txt", changed.encode()) if changed and changed != text else None

    return Edit(name, grade, make, is_part=is_part)


def rewrap(text: str) -> str:
    wrapper = textwrap.TextWrapper(56, break_long_words=False, break_on_hyphens=False)
    paragraphs = (" ".join(part.split()) for part in PARAGRAPH_BREAK.split(text))
    return "\n\n".join(map(wrapper.fill, paragraphs))


def save_as_html(text: str, _: random.Random) -> Encoded:
    body = "".join(f"<p>{html.escape(part)}</p>\n" for part in PARAGRAPH_BREAK.split(text))
    page = f'<!DOCTYPE html>\n<html><head><meta charset="utf-8"></head><body>\n{body}</body></html>'
    return Encoded(".html", page.encode())


def invent_words(chance: random.Random, count: int) -> str:
    syllables = [consonant + vowel for consonant in "bdfglmnprstv" for vowel in "aeiou"]
    return " ".join("".join(chance.choices(syllables, k=3)) for _ in range(count))


def replace_words(text: str, chance: random.Random, share: float) -> str:
    starts = [word.start() for word in WORD.finditer(text)]
    chosen = set(chance.sample(starts, max(1, int(share * len(starts)))))
    return WORD.sub(lambda w: invent_words(chance, 1) if w.start() in chosen else w[0], text)


def replace_one(
    text: str, chance: random.Random, pattern: str, change: Callable[[str], str]
) -> str | None:
    """Change one of the places that match the pattern; None if there is none."""
    if not (places := list(re.finditer(pattern, text))):
        return None
    place = chance.choice(places)
    return text[: place.start()] + change(place[0]) + text[place.end() :]


def near_miss(name: str, pattern: str, change: Callable[[str], str]) -> Edit:
    return altered(name, Grade.NEAR_MISS, lambda t, chance: replace_one(t, chance, pattern, change))


def cut_excerpt(text: str, chance: random.Random, share: float) -> str | None:
    words = list(WORD.finditer(text))
    if len(words) < FEWEST_WORDS_TO_CUT:
        return None
    length = round(share * len(words))
    first = chance.randrange(len(words) - length)
    return text[words[first].start() : words[first + length].end()]


def add_paragraph(text: str, chance: random.Random) -> str:
    return f"{text}\n\n{invent_words(chance, len(WORD.findall(text)) // 8)}.\n"


def move_paragraph(text: str, chance: random.Random) -> str | None:
    paragraphs = PARAGRAPH_BREAK.split(text.strip())
    if len(set(paragraphs)) < 3:
        return None
    moved = paragraphs.pop(chance.randrange(len(paragraphs) - 1))
    return "\n\n".join([*paragraphs, moved])


def quote_passage(text: str, chance: random.Random) -> str | None:
    """Write another text around a quarter of this one: too much of its own for an excerpt."""
    if not (passage := cut_excerpt(text, chance, 0.25)):
        return None
    own = len(WORD.findall(passage)) // 5
    return f"{invent_words(chance, own)}\n\n{passage}\n\n{invent_words(chance, own)}\n"


def shuffle_words(text: str, chance: random.Random) -> str:
    words = WORD.findall(text)
    chance.shuffle(words)
    return WORD.sub(lambda _: words.pop(), text)


TEXT_EDITS = (
    reencoded("UTF-16", "utf-16"),
    reencoded("Windows code page", "cp1252", lambda text: text.replace("\n", "\r\n")),
    reencoded("decomposed, with a BOM", "utf-8-sig", lambda t: unicodedata.normalize("NFD", t)),
    reencoded("wrapped anew", "utf-8", rewrap),
    Edit("saved as HTML", Grade.RESAVE, save_as_html, interchangeable=True),
    altered("3% of words changed", Grade.EVERYDAY, lambda t, c: replace_words(t, c, 0.03)),
    altered("a paragraph added", Grade.EVERYDAY, add_paragraph),
    altered("a paragraph moved", Grade.EVERYDAY, move_paragraph),
    altered("half of it", Grade.EVERYDAY, lambda t, c: cut_excerpt(t, c, 0.5), is_part=True),
    altered("7% of words changed", Grade.HARD, lambda t, c: replace_words(t, c, 0.07)),
    altered("a fifth of it", Grade.HARD, lambda t, c: cut_excerpt(t, c, 0.2), is_part=True),
    near_miss("one figure changed", "[0-9]", lambda digit: str((int(digit) + 1) % 10)),
    near_miss("a minus sign added", r"(?<=\w )[0-9]", lambda digit: f"-{digit}"),
    near_miss("one word added", r"(?<=\w) (?=\w)", lambda _: " not "),
    near_miss("a comma removed", "[,，、]", lambda _: ""),
    near_miss("a capital letter", r"(?<= )[^\W\d_]", str.upper),
    altered("a passage quoted", Grade.DECOY, quote_passage),
    altered("its words shuffled", Grade.DECOY, shuffle_words),
)
