"""Filling a phrase's `{names}` with values.

Python's format specs apply, as in `{count:,}` and `{share:.0%}`. There are five more:

    {limit:size}   a number of bytes      4.2 MB
    {start:clock}  a number of seconds    1:40
    {name:format}  a file format          PDF, text
    {parts}        a tuple                a, b, c
    {parts:and}    a tuple                a, b and c
"""

import string
from collections.abc import Mapping
from typing import Any

from dupfinder.wording.display import clock_text, format_name, size_text
from dupfinder.wording.language import Language, later

_LAST_OF_LIST = later("{most} and {last}")


class _Formatter(string.Formatter):
    def __init__(self, language: Language) -> None:
        self._language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "size":
            return size_text(value, self._language)
        if format_spec == "clock":
            return clock_text(value)
        if format_spec == "format":
            return format_name(value, self._language)
        if not isinstance(value, tuple):
            return self._language.format_field(value, format_spec)
        items = [*map(str, value)]
        if format_spec == "and" and len(items) > 1:
            pattern = self._language.singular(_LAST_OF_LIST)
            return pattern.format(most=", ".join(items[:-1]), last=items[-1])
        return ", ".join(items)


def phrase(singular: str, plural: str, values: Mapping[str, Any], language: Language) -> str:
    """Return the phrase in this language, in the form that suits `count`, filled in."""
    if plural:
        pattern = language.plural(singular, plural, values["count"])
    else:
        pattern = language.singular(singular)
    return _Formatter(language).vformat(pattern, (), values) if values else pattern
