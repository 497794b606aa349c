"""What one piece of work holds while it runs: its options, its cache and its workers."""

import threading
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from typing import Self

from dupfinder.kinds import registry
from dupfinder.kinds.protocol import Recipe
from dupfinder.model import Progress, Skipped, Stage
from dupfinder.model.options import DEFAULT_THRESHOLD, ONLY, Options
from dupfinder.scanning.workers.pool import Pool
from dupfinder.store import reserve
from dupfinder.store.cache import Cache
from dupfinder.wording.failures import Notice
from dupfinder.wording.problems import Problem, shortage_behind
from dupfinder.wording.terms import Message, Term

OnProgress = Callable[[Progress], None]

REPORT_SECONDS = 0.05  # between reports of progress; a person follows no more
_THRESHOLD_STEP = 10  # per cent
_SHORTAGES: dict[Term, Term] = {
    Problem.NO_DECODER: Notice.DECODER_MISSING,
    Problem.NO_MEMORY: Notice.MEMORY_SHORT,
}


def recipe_for(options: Options) -> Recipe:
    """Return the fingerprint settings for these options, with the threshold rounded down.

    Bands made for one threshold serve every higher one, so nearby settings share a cache.
    """
    rounded = int(options.threshold) // _THRESHOLD_STEP * _THRESHOLD_STEP
    return Recipe(options.scheme, min(DEFAULT_THRESHOLD, max(_THRESHOLD_STEP, rounded)))


class Session:
    def __init__(
        self,
        options: Options,
        progress: OnProgress | None = None,
        cancel: threading.Event | None = None,
    ) -> None:
        self.options = options
        self.only = ONLY.get(options.only or "")
        self.pool = Pool(options.workers, cancel)
        self.recipe = recipe_for(options)
        reserve.refill()  # before the cache can take the last of the disk
        self.cache = Cache(registry.reader_versions(), self.recipe, options.cache)
        self.skipped: list[Skipped] = []
        self.decoded = 0
        self.one_reader = False  # on a spinning disk or a share, where several would only seek
        self.by_bytes: Counter[str] = Counter()  # files of no known type, by their endings
        self._short_of: defaultdict[Term, set[str]] = defaultdict(set)  # the files, by cause
        self._notices: list[Message] = []
        self._progress = progress
        self._reported: tuple[Stage | None, float] = (None, 0.0)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self.pool.close()
        finally:
            self.cache.close()  # keeps what was done, so that a cancelled scan resumes

    def use(self, recipe: Recipe) -> None:
        """Go on with the fingerprints of another recipe."""
        self.recipe = recipe
        self.cache.use(recipe)

    def skip(self, path: str, cause: Message) -> None:
        self.skipped.append(Skipped.because(path, cause))
        if shortage := shortage_behind(cause):
            self._short_of[shortage].add(path)

    @property
    def is_complete(self) -> bool:
        """False where this computer lacked a library or the memory, so copies may be missed."""
        return not self._short_of

    def all_skipped(self) -> tuple[Skipped, ...]:
        return tuple(sorted(set(self.skipped), key=lambda item: (item.path, item.reason)))

    def warn(self, notice: Message) -> None:
        self._notices.append(notice)

    def notices(self) -> tuple[Message, ...]:
        lacking = (_SHORTAGES[cause].of(count=len(p)) for cause, p in self._short_of.items())
        return (*self.cache.warnings, *self._notices, *lacking)

    def report(self, stage: Stage, done: int, total: int = 0, share: float | None = None) -> None:
        """Tell of progress, though not too often. Raises `Cancelled`."""
        self.pool.check_cancelled()
        if self._progress is None:
            return
        now = time.monotonic()
        if stage != self._reported[0] or done == total or now > self._reported[1] + REPORT_SECONDS:
            self._reported = (stage, now)
            self._progress(Progress(stage, done, total, share))
