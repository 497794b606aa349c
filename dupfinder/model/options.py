"""The choices that steer a scan. Light to import, since the command line's help needs them."""

from dataclasses import dataclass

from dupfinder.model.errors import DupfinderError

SCHEMES = ("one-permutation", "k-hash", "bottom-k")
ONLY = ("documents", "pictures")
DEFAULT_THRESHOLD = 60

# `folder` and `format` take a value, as in `folder:Pictures/Best` and `format:docx`.
KEEP_RULES = {
    "folder": "in a preferred folder",
    "quality": "the most complete, best-quality copy",
    "newest": "the newest",
    "oldest": "the oldest",
    "format": "in a preferred format",
    "shortest-path": "the shortest path",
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

    def __post_init__(self) -> None:
        if not 1 <= self.threshold <= 100:
            raise DupfinderError(f"the threshold is a percentage, 1 to 100, not {self.threshold:g}")
        if self.only is not None and self.only not in ONLY:
            raise DupfinderError(f"'only' is {' or '.join(ONLY)}, not {self.only!r}")
        if self.scheme not in SCHEMES:
            raise DupfinderError(f"the scheme is one of {', '.join(SCHEMES)}, not {self.scheme!r}")
        if self.workers is not None and self.workers < 1:
            raise DupfinderError(f"at least one worker is needed, not {self.workers}")
        for rule in self.keep:
            _check_rule(rule)


def _check_rule(rule: str) -> None:
    name, _, value = rule.partition(":")
    if name not in KEEP_RULES:
        raise DupfinderError(f"{name!r} is not a keep rule; the rules are {', '.join(KEEP_RULES)}")
    if name in RULES_WITH_VALUE and not value:
        raise DupfinderError(f"the keep rule {name!r} needs a value, as in {name}:{name.upper()}")
    if name not in RULES_WITH_VALUE and value:
        raise DupfinderError(f"the keep rule {name!r} takes no value")
