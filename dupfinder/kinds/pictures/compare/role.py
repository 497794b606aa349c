"""Naming one picture of an aligned pair."""

from enum import Enum, auto

from dupfinder.kinds.protocol import Better


class Role(Enum):
    BASE = auto()  # the picture that shows less of the scene, such as the crop
    OTHER = auto()  # the picture that is laid over it

    @property
    def opposite(self) -> "Role":
        return Role.OTHER if self is Role.BASE else Role.BASE


def opposite(role: Role | None) -> Role | None:
    return role and role.opposite


def greater(base: float, other: float, by: float = 1) -> Role | None:
    """Return the one whose value is more than `by` times the other's, if either."""
    if base > by * other:
        return Role.BASE
    return Role.OTHER if other > by * base else None


def as_better(role: Role | None) -> Better:
    """Return the role as a `Better`, for a comparison in which the base comes first."""
    return {Role.BASE: Better.FIRST, Role.OTHER: Better.SECOND, None: Better.NEITHER}[role]
