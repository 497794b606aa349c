"""The choices that steer a scan. Light to import, since the command line's help needs them."""

from dataclasses import dataclass

from dupfinder.model.errors import DupfinderError
from dupfinder.model.files import Kind
from dupfinder.wording.failures import Failure
from dupfinder.wording.translation import later

SCHEMES = ("one-permutation", "k-hash", "bottom-k")
ONLY = {f"{kind}s": kind for kind in sorted(Kind) if kind is not Kind.OTHER}
DEFAULT_THRESHOLD = 60

# `folder` and `format` take a value, as in `folder:Pictures/Best` and `format:docx`.
KEEP_RULES = {
    "folder": later("in a preferred folder"),
    "quality": later("the most complete, best-quality copy"),
    "newest": later("the newest"),
    "oldest": later("the oldest"),
    "format": later("in a preferred format"),
    "shortest-path": later("the shortest path"),
}
RULES_WITH_VALUE = ("folder", "format")
DEFAULT_KEEP = ("quality",)


@dataclass(frozen=True, slots=True)
class Options:
    threshold: float = DEFAULT_THRESHOLD  # per cent
    only: str | None = None
    protect: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    across: bool = False
    look_alikes: bool = False
    keep: tuple[str, ...] = DEFAULT_KEEP
    scheme: str = SCHEMES[0]
    workers: int | None = None  # None for one a core
    cache: bool = True
    exact: bool = False  # byte-identical files only, without decoding any
    min_size: int = 0  # bytes

    def __post_init__(self) -> None:
        if not 1 <= self.threshold <= 100:
            raise DupfinderError(Failure.BAD_THRESHOLD.of(value=f"{self.threshold:g}"))
        if self.only is not None:
            _check_choice("only", self.only, tuple(ONLY))
        _check_choice("scheme", self.scheme, SCHEMES)
        if self.workers is not None and self.workers < 1:
            raise DupfinderError(Failure.BAD_WORKERS.of(value=self.workers))
        if self.min_size < 0:
            raise DupfinderError(Failure.BAD_SIZE.of(value=self.min_size))
        for rule in self.keep:
            _check_rule(rule)


def _check_choice(option: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise DupfinderError(Failure.BAD_CHOICE.of(option=option, choices=choices, value=value))


def _check_rule(rule: str) -> None:
    name, _, value = rule.partition(":")
    if name not in KEEP_RULES:
        raise DupfinderError(Failure.BAD_RULE.of(name=name, choices=tuple(KEEP_RULES)))
    if name in RULES_WITH_VALUE and not value:
        example = f"{name}:{name.upper()}"
        raise DupfinderError(Failure.RULE_NEEDS_VALUE.of(name=name, example=example))
    if name not in RULES_WITH_VALUE and value:
        raise DupfinderError(Failure.RULE_TAKES_NO_VALUE.of(name=name))
