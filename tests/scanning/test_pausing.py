import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from dupfinder.model import Stage
from dupfinder.model.errors import Cancelled
from dupfinder.model.options import Options
from dupfinder.scanning.effort import reading_cost
from dupfinder.scanning.pipeline import run_scan
from dupfinder.scanning.workers.pausing import PausableCancel


@pytest.fixture
def paused_scan(tmp_path):
    """A scan that has paused itself as it began to read, and what it has reported."""
    for number in range(8):
        (tmp_path / f"{number}.bin").write_bytes(bytes([0, number // 2]) * 500)
    control, reports, paused = PausableCancel(), [], threading.Event()

    def progress(report):
        reports.append(report)
        if report.stage is Stage.READING and not paused.is_set():
            control.pause()
            paused.set()

    with ThreadPoolExecutor(1) as thread:
        scan = thread.submit(run_scan, [tmp_path], Options(workers=1), progress, control)
        assert paused.wait(60)
        yield scan, control, reports
        control.set()


def test_a_paused_scan_reads_nothing_and_then_goes_on(paused_scan):
    scan, control, reports = paused_scan
    with pytest.raises(TimeoutError):
        scan.result(0.6)
    assert (reports[-1].stage, reports[-1].done) == (Stage.READING, 0)
    control.resume()
    assert len(scan.result(60).groups) == 4
    assert [r.share for r in reports if r.stage is Stage.READING][-1] == pytest.approx(1)


def test_a_paused_scan_can_be_cancelled(paused_scan):
    scan, control, _ = paused_scan
    control.set()
    with pytest.raises(Cancelled):
        scan.result(60)


def test_the_estimate_goes_by_type_and_size():
    photo, song = reading_cost("a/IMG.JPG", 5_000_000), reading_cost("a/song.mp3", 5_000_000)
    assert photo > 100 * song and photo > 3 * reading_cost("a/small.jpg", 50_000)
