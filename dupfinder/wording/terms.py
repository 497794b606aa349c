"""The typed values in which the engine speaks, and their stored form.

The engine compares and stores terms, and never reads their text. Text is made at the edge:
`str()` or `english` for reports and programs, and `localised` for a person.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Self, TypeAlias

from dupfinder.wording import phrasing, translation
from dupfinder.wording.language import ENGLISH, Language

_VOCABULARIES: dict[str, type["Term"]] = {}


class Term(StrEnum):
    """The base of a vocabulary. Each member is declared with its English phrase.

        class Difference(Term):
            MIRRORED = "mirrored"
            NUMBERS = "{count:,} number differs", "{count:,} numbers differ"

    A second phrase is the plural, chosen by `count`. `phrasing` lists the format specs. A term is
    stored by its class and name, so its phrase can be reworded freely. It is a `str` only so that
    a result can be dumped as JSON.
    """

    plural: str

    def __new__(cls, phrase: str, plural: str = "") -> Self:
        term = str.__new__(cls, phrase)
        term._value_, term.plural = phrase, plural
        return term

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        _VOCABULARIES[cls.__name__] = cls

    def __str__(self) -> str:
        return phrasing.phrase(self.value, self.plural, {}, ENGLISH)

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)

    def of(self, **values: "Value") -> "Fact":
        """Return this term with the values that its phrase names."""
        return Fact(self, tuple(values.items()))

    @property
    def term(self) -> Self:
        """Lets `message.term` be asked of a term and of a fact alike."""
        return self


@dataclass(frozen=True, slots=True)
class Fact:
    """A term with its values, such as `Difference.NUMBERS.of(count=2)`."""

    term: Term
    values: tuple[tuple[str, "Value"], ...]

    def __str__(self) -> str:
        return str(_render(self, ENGLISH))

    def __getitem__(self, name: str) -> "Value":
        return dict(self.values)[name]


Message: TypeAlias = Term | Fact
Value: TypeAlias = "int | float | str | Message | tuple[Value, ...]"


class Foreign(Term):
    """Text that is not ours to word: the system's, a library's, or that of an earlier release."""

    TEXT = "{text}"


def foreign(text: str) -> Fact:
    return Foreign.TEXT.of(text=text)


def english(*messages: Message, separator: str = ", ") -> str:
    """Word the messages for a report or a program."""
    return separator.join(map(str, messages))


def localised(*messages: Message, separator: str = ", ") -> str:
    """Word the messages in the user's language."""
    return separator.join(_render(message, translation.chosen()) for message in messages)


def vocabularies() -> list[type[Term]]:
    """Return every vocabulary that has been imported."""
    return list(_VOCABULARIES.values())


def encode(value: Value) -> Any:
    """Return a message, or one of its values, as plain JSON values."""
    if isinstance(value, Term):
        return {"term": f"{type(value).__name__}.{value.name}"}
    if isinstance(value, Fact):
        return {**encode(value.term), "of": {name: encode(each) for name, each in value.values}}
    return [*map(encode, value)] if isinstance(value, tuple) else value


def decode(stored: Iterable[Any]) -> tuple[Message, ...]:
    """Reverse `encode` for some messages. Raises KeyError for a term that no longer exists."""
    return tuple(map(_decode, stored))


def _decode(stored: Any) -> Any:
    if not isinstance(stored, dict):
        return decode(stored) if isinstance(stored, list) else stored
    vocabulary, _, name = stored["term"].partition(".")
    term = _VOCABULARIES[vocabulary][name]
    return term.of(**{n: _decode(v) for n, v in stored["of"].items()}) if "of" in stored else term


def _render(value: Value, language: Language) -> Any:
    if isinstance(value, Term | Fact):
        given = value.values if isinstance(value, Fact) else ()
        values = {name: _render(each, language) for name, each in given}
        return phrasing.phrase(value.term.value, value.term.plural, values, language)
    return tuple(_render(each, language) for each in value) if isinstance(value, tuple) else value
