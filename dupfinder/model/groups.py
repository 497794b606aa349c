"""A group of files that are alike, and how each relates to another."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from dupfinder.model.files import File
from dupfinder.wording.terms import Message, english, foreign


class Relation(StrEnum):
    KEEPER = "keeper"
    IDENTICAL = "identical"
    SAME_CONTENT = "same-content"
    CONTAINED = "contained"
    SIMILAR = "similar"
    LOOK_ALIKE = "look-alike"


# Two files in one of these relations are twins: a reader sees the same thing in both.
TWINS = frozenset({Relation.IDENTICAL, Relation.SAME_CONTENT})


@dataclass(frozen=True, slots=True)
class Row:
    """One file of a group. Its relation, similarity and differences speak of `compared_to`."""

    file: File
    relation: Relation
    similarity: float | None = None  # 0 to 1; None for the keeper
    compared_to: str | None = None  # earlier in the group: its twin, the keeper, or its partner
    note: str = ""  # `differences` in English
    advantage: str = ""  # `advantages` in English
    differences: tuple[Message, ...] = ()
    # What this same-content row has that `compared_to` lacks. No rule marks such a row.
    advantages: tuple[Message, ...] = ()
    also_like: str | None = None  # the closest file in another group that it was verified against

    def __post_init__(self) -> None:
        """Give either the text or the typed values, and the other is derived."""
        for text, typed in (("note", "differences"), ("advantage", "advantages")):
            said, messages = getattr(self, text), getattr(self, typed)
            if messages and not said:
                object.__setattr__(self, text, english(*messages))
            elif said and not messages:
                object.__setattr__(self, typed, (foreign(said),))

    @property
    def path(self) -> str:
        return self.file.path


@dataclass(frozen=True, slots=True)
class Group:
    """A keeper, in the first row, and the files that were verified against it or a twin.

    A file that is like no keeper is shown against its partner in the group, and never as a twin.
    """

    rows: tuple[Row, ...]
    reason: Message | None = None  # why the keeper was chosen

    @property
    def keeper(self) -> Row:
        return self.rows[0]

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)
