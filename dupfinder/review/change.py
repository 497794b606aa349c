"""One step of a review, as plain data that can be undone, redone and saved."""

from dataclasses import dataclass
from typing import NamedTuple

from dupfinder.model import Group


class Refusal(NamedTuple):
    """Why a file was not marked, moved or restored. The reason does not repeat its path."""

    path: str
    reason: str
    trash_failed: bool = False  # moving it to a folder may still work


@dataclass(frozen=True, slots=True)
class Change:
    """What `Marks` did. It is false where nothing happened, even if something was refused."""

    marked: tuple[str, ...] = ()
    unmarked: tuple[str, ...] = ()
    added: tuple[Group, ...] = ()
    removed: tuple[Group, ...] = ()
    refused: tuple[Refusal, ...] = ()

    def inverse(self) -> "Change":
        return Change(self.unmarked, self.marked, self.removed, self.added)

    def __bool__(self) -> bool:
        return bool(self.marked or self.unmarked or self.added or self.removed)
