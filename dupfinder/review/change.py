"""One step of a review, as plain data that can be undone, redone and saved."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from dupfinder.model import Group
from dupfinder.wording.terms import Message


class Refusal(NamedTuple):
    """Why a file was not marked, moved or restored. The reason does not repeat its path."""

    path: str
    reason: Message
    trash_failed: bool = False  # moving it to a folder may still work


@dataclass(frozen=True, slots=True)
class Change:
    """What `Marks` did. It is false where nothing happened, even if something was refused."""

    marked: tuple[str, ...] = ()
    unmarked: tuple[str, ...] = ()
    added: tuple[Group, ...] = ()
    removed: tuple[Group, ...] = ()
    refused: tuple[Refusal, ...] = ()
    kept: tuple[str, ...] = ()
    released: tuple[str, ...] = ()  # no longer kept
    promoted: tuple[str, ...] = ()  # made keepers by hand
    demoted: tuple[str, ...] = ()  # no longer so

    def inverse(self) -> "Change":
        return Change(
            marked=self.unmarked,
            unmarked=self.marked,
            added=self.removed,
            removed=self.added,
            kept=self.released,
            released=self.kept,
            promoted=self.demoted,
            demoted=self.promoted,
        )

    def __bool__(self) -> bool:
        return any(getattr(self, field.name) for field in fields(self) if field.name != "refused")


def joined(changes: Sequence[Change]) -> Change:
    """Return changes that concern different files as one."""
    parts: dict[str, Any] = {
        field.name: tuple(item for change in changes for item in getattr(change, field.name))
        for field in fields(Change)
    }
    return Change(**parts)
