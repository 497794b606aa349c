"""The sample files that `dupfinder demo` opens."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from dupfinder.assets import resource
from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.system.paths import real_path
from dupfinder.wording.failures import Failure


@contextmanager
def sample_folder() -> Iterator[Path]:
    """A throw-away copy of the samples, which can be cleaned up freely and is gone afterwards."""
    with tempfile.TemporaryDirectory(prefix="dupfinder-", ignore_cleanup_errors=True) as scratch:
        folder = Path(real_path(scratch), "Samples")
        try:
            _copy_samples(folder)
        except OSError as error:
            message = Failure.NO_SAMPLES.of(path=str(error.filename), cause=reason_of(error))
            raise DupfinderError(message) from error
        yield folder


def _copy_samples(folder: Path) -> None:
    # Neither git nor a wheel keeps a file's date, so the dates are listed beside the samples.
    dates = json.loads(resource("samples.json").read_text("utf-8"))
    for name, date in dates.items():
        copy = folder / name
        copy.parent.mkdir(parents=True, exist_ok=True)
        # The bytes only: installed files may be read-only, and their copies must not be.
        shutil.copyfile(resource("samples") / name, copy)
        modified = datetime.fromisoformat(date).timestamp()
        os.utime(copy, (modified, modified))
