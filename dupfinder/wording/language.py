"""One language: its phrases, its plural forms and its way of writing numbers."""

import string
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Self


def later(text: str) -> str:
    """Mark a text for the catalogues, where `tr` is given it afterwards."""
    return text


# Translators: only the two separators are taken from this, so keep the digits.
_SAMPLE_NUMBER = later("1,234.5")
_PERCENTAGE = later("{number}%")


class Language(string.Formatter):
    """Without phrases it is English, which also stands in for any phrase that is missing."""

    def __init__(
        self,
        code: str = "en",
        phrases: Mapping[str, Sequence[str]] | None = None,
        plural_form: Callable[[int], int] = lambda count: count != 1,
    ) -> None:
        """`phrases` has the translated forms by the English singular, or by both English forms."""
        self.code, self._phrases, self._plural_form = code, phrases or {}, plural_form
        sample = self.singular(_SAMPLE_NUMBER)
        self._separators = {ord(","): sample[1:-5], ord("."): sample[-2]}

    @classmethod
    def read(cls, catalogue: Path) -> Self:
        """Read a gettext catalogue, such as `de.po`. It is not compiled, so it is never stale."""
        from gettext import c2py

        import polib

        entries = polib.pofile(catalogue.read_text("utf-8"))
        phrases = {
            entry.msgid + entry.msgid_plural: [
                *(form for _, form in sorted(entry.msgstr_plural.items())),
                entry.msgstr,
            ]
            for entry in entries.translated_entries()
        }
        rule = entries.metadata["Plural-Forms"].partition("plural=")[2].rstrip("; ")
        return cls(catalogue.stem, phrases, c2py(rule))

    def singular(self, text: str) -> str:
        forms = self._phrases.get(text)
        return forms[0] if forms else text

    def plural(self, one: str, many: str, count: int) -> str:
        if forms := self._phrases.get(one + many):
            return forms[self._plural_form(count)]
        return one if count == 1 else many

    def number(self, value: float, spec: str = ",") -> str:
        """Like `format`, with this language's separators and per cent sign."""
        text = format(value, spec).translate(self._separators)
        return self.singular(_PERCENTAGE).format(number=text[:-1]) if spec.endswith("%") else text

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, int | float):
            return self.number(value, format_spec)
        return format(value, format_spec)

    def fill(self, pattern: str, values: Mapping[str, Any]) -> str:
        # A list paints hundreds of texts at a time, and `str` fills them ten times as fast.
        return self.vformat(pattern, (), values) if self._phrases else pattern.format_map(values)


ENGLISH = Language()
