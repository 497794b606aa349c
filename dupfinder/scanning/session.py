"""What one piece of work holds while it runs: its options, its cache and its workers."""

import threading
import time
from collections.abc import Callable
from typing import Self

from dupfinder.kinds import registry as kinds
from dupfinder.kinds.protocol import Recipe
from dupfinder.model import Kind, Progress, Skipped, Stage
from dupfinder.model.options import DEFAULT_THRESHOLD, Options
from dupfinder.scanning.workers.pool import Pool
from dupfinder.store.cache import Cache

OnProgress = Callable[[Progress], None]

REPORT_SECONDS = 0.05
_KIND_FOR_ONLY = {"documents": Kind.DOCUMENT, "pictures": Kind.PICTURE}


def recipe_for(options: Options) -> Recipe:
    """Bands made for one threshold serve every higher one, so nearby settings share a cache."""
    return Recipe(
        options.scheme, min(DEFAULT_THRESHOLD, max(10, int(options.threshold) // 10 * 10))
    )


class Session:
    def __init__(
        self,
        options: Options,
        progress: OnProgress | None = None,
        cancel: threading.Event | None = None,
    ) -> None:
        self.options = options
        self.only = _KIND_FOR_ONLY.get(options.only or "")
        self.pool = Pool(options.workers, cancel)
        self.recipe = recipe_for(options)
        self.cache = Cache(kinds.readers_version(), self.recipe, options.cache)
        self.skipped: list[Skipped] = []
        self.decoded = 0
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
        if recipe != self.recipe:
            self.cache.close()
            self.recipe = recipe
            self.cache = Cache(kinds.readers_version(), recipe, self.options.cache)

    def report(self, stage: Stage, done: int, total: int = 0) -> None:
        """Tell of progress, though not too often. Raises `Cancelled`."""
        self.pool.check_cancelled()
        if self._progress is None:
            return
        now = time.monotonic()
        if stage != self._reported[0] or done == total or now > self._reported[1] + REPORT_SECONDS:
            self._reported = (stage, now)
            self._progress(Progress(stage, done, total))
