"""The dates that are written in a text or a file's name."""

import re
from collections.abc import Iterator
from typing import NamedTuple

# English, German, French, Spanish, Italian and Dutch, with the usual short forms.
_MONTH_NAMES = (
    "january jan januar jänner janvier enero gennaio januari",
    "february feb februar février febrero febbraio februari",
    "march mar märz mars marzo maart",
    "april apr avril abril aprile",
    "may mai mayo maggio mei",
    "june jun juni juin junio giugno",
    "july jul juli juillet julio luglio",
    "august aug août agosto augustus",
    "september sep sept septembre septiembre settembre",
    "october oct oktober okt octobre octubre ottobre",
    "november nov novembre noviembre",
    "december dec dezember dez décembre diciembre dicembre",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_YEAR = r"((?:19|20)\d\d)(?!\d)"
_YEAR_FIRST = re.compile(rf"(?<!\d){_YEAR}[-/._](\d\d?)(?:[-/._](\d\d?))?(?!\d)")
_YEAR_LAST = re.compile(rf"(?<![\d./-])(?:(\d\d?)[-/.])?(\d\d?)[-/.]{_YEAR}")
_IN_WORDS = re.compile(
    rf"(?<![^\W_])(?:(\d\d?)(?:st|nd|rd|th|er|\.)?\s+(?:of\s+|de\s+)?)?({'|'.join(_MONTHS)})\.?"
    rf"(?:\s+(\d\d?)(?:st|nd|rd|th)?)?,?[\s_-]+(?:de\s+)?{_YEAR}"
)


class WrittenDate(NamedTuple):
    year: int
    month: int
    day: int = 0  # 0 where only the month is given


def dates_in(text: str) -> set[WrittenDate]:
    """Return the dates that have a year. 03/04/2023 is 3 April, unless another has to be US."""
    return {date for date in _candidates(text.lower()) if 1 <= date.month <= 12 and date.day <= 31}


def _candidates(text: str) -> Iterator[WrittenDate]:
    for year, month, day in _YEAR_FIRST.findall(text):
        yield WrittenDate(int(year), int(month), int(day or 0))
    found = [(int(a or 0), int(b), int(year)) for a, b, year in _YEAR_LAST.findall(text)]
    month_first = any(0 < first <= 12 < second for first, second, _ in found)
    for first, second, year in found:
        month, day = (first, second) if month_first and first else (second, first)
        yield WrittenDate(year, month, day)
    for before, name, after, year in _IN_WORDS.findall(text):
        yield WrittenDate(int(year), _MONTHS[name], int(before or after or 0))
