"""Times the window: its start, a list of 50,000 groups, and the event loop's longest stall.

    python benchmarks/window.py [--groups N] [--cpu] [FOLDER]

FOLDER is scanned for the last figure; without one, 5,000 generated texts are. Where there is no
screen, run it under xvfb-run. It exits with 1 if a limit is missed. On a busy machine, --cpu
counts the main thread's CPU time instead, which leaves out all waiting.
"""

import argparse
import itertools
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import loads
from measuring import machine, table_head, table_row
from PySide6.QtCore import QEventLoop, Qt, QTimer

from dupfinder.gui.actions import Do
from dupfinder.gui.app import make_application
from dupfinder.gui.findings import Findings
from dupfinder.gui.listing.selection import Order
from dupfinder.gui.window import Window
from dupfinder.model import File, Group, Kind, Relation, Row, ScanResult, Traits
from dupfinder.model.options import Options
from dupfinder.review.marks import Marks

ACTION_LIMIT = 1.0
STALL_LIMIT = 0.1
PHOTOS = 400  # real files behind the rows, so that scrolling decodes thumbnails
UNTIL_PAINTED = """
import os, time
from dupfinder import cli
from dupfinder.gui.window import Window
from PySide6.QtCore import QTimer
def leave():
    print(time.thread_time(), flush=True)
    os._exit(0)
Window.paintEvent = lambda *_: QTimer.singleShot(0, leave)
cli.main([])
"""
clock = time.perf_counter


def start_up():
    began = time.perf_counter()
    cpu = subprocess.check_output([sys.executable, "-c", UNTIL_PAINTED])
    return float(cpu) if clock is time.thread_time else time.perf_counter() - began


def made_up_findings(count, root):
    """Groups of two to four pictures. Each folder is a link to one folder of real ones."""
    chance = random.Random(1)
    photos = root / "photos"
    photos.mkdir(parents=True)
    for number in range(PHOTOS):
        loads.scene(number, (320, 240)).save(photos / f"IMG_{number:04}.jpg")
    for album in range(4 * (count // PHOTOS + 1)):
        (root / f"Album {album}").symlink_to(photos, target_is_directory=True)

    def file(number, copy):
        path = f"{root}/Album {number // PHOTOS * 4 + copy}/IMG_{number % PHOTOS:04}.jpg"
        size, date = chance.randrange(10**5, 10**7), chance.randrange(10**18, 17 * 10**17)
        traits = Traits("JPEG", width=320, height=240)
        return File(os.path.normpath(path), size, date, f"{number}-{copy}", Kind.PICTURE, traits)

    def group(number):
        keeper = Row(file(number, 0), Relation.KEEPER)
        relations = [Relation.SAME_CONTENT, Relation.CONTAINED, Relation.SIMILAR]
        copies = (
            Row(file(number, copy), relation, chance.uniform(0.6, 1), keeper.path)
            for copy, relation in enumerate(relations[: chance.choice((1, 1, 2, 3))], 1)
        )
        return Group((keeper, *copies))

    groups = tuple(map(group, range(count)))
    result = ScanResult(groups, roots=(str(root),), files=sum(map(len, groups)))
    findings = Findings(result, Options(), Marks(groups))
    findings.survey_problem = "they are made up"  # or the window would scan them
    return findings


def longest_stall(finished, each_tick=lambda: None):
    """Run the event loop until `finished()`, and return the longest gap of a 5 ms timer."""
    loop, ticks = QEventLoop(), [clock()]

    def tick():
        ticks.append(clock())
        each_tick()
        if finished():
            loop.quit()

    timer = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return max(later - earlier for earlier, later in itertools.pairwise(ticks))


def pause(seconds, each_tick=lambda: None):
    end = time.perf_counter() + seconds
    return longest_stall(lambda: time.perf_counter() > end, each_tick)


def timed(window, action):
    """From the action to the painted result."""
    pause(0.2)
    began = clock()
    action()
    window.context.page.filters.settle()
    window.repaint()
    return clock() - began


def list_figures(window, findings):
    context = window.context
    page, filters = context.page, context.page.filters
    context.go_to(page)
    yield "show the results", timed(window, lambda: context.review.begin(findings)), ACTION_LIMIT
    tabs = (Do.SHOW_THUMBNAILS, Do.SHOW_OVERVIEW, Do.SHOW_THUMBNAILS)
    switches = [timed(window, context.actions[tab].trigger) for tab in tabs]
    yield "another tab, the slowest", max(switches), ACTION_LIMIT
    scrolling = [scroll(page.files.tiles.verticalScrollBar(), step) for step in (40, 5000)]
    yield "longest stall while scrolling thumbnails", max(scrolling), STALL_LIMIT
    context.actions[Do.SHOW_FILES].trigger()
    scrolling = [scroll(page.list.verticalScrollBar(), step) for step in (40, 5000)]
    yield "longest stall while scrolling", max(scrolling), STALL_LIMIT
    stepping = pause(3, lambda: page.list.step(1))
    yield "longest stall while holding Down", stepping, STALL_LIMIT
    sorts = [lambda order=order: filters.sort_by(order) for order in reversed(Order)]
    yield "sort, the slowest order", max(timed(window, sort) for sort in sorts), ACTION_LIMIT
    narrowings = [
        lambda: filters.text.setText("img"),
        lambda: filters.text.setText("album 1"),
        lambda: filters.kind.setCurrentIndex(1),
        lambda: filters.match.setCurrentIndex(2),
        lambda: filters.show_folder(os.path.join(findings.result.roots[0], "Album 1")),
        lambda: filters.more.least.setValue(70),
        lambda: filters.more.least_size.setCurrentIndex(2),
        lambda: filters.more.period.setCurrentIndex(5),
    ]
    steps = [step for narrow in narrowings for step in (narrow, page.files.clear_filter)]
    yield "filter, the slowest", max(timed(window, step) for step in steps), ACTION_LIMIT
    for name, command in (
        ("mark safe copies", Do.MARK_SAFE),
        ("undo that", Do.UNDO),
        ("redo that", Do.REDO),
        ("toggle one mark", Do.TOGGLE),
        ("not duplicates", Do.NOT_DUPLICATES),
        ("clear all marks", Do.CLEAR_MARKS),
        ("mark all in a folder", Do.MARK_FOLDER),
    ):
        yield name, timed(window, context.actions[command].trigger), ACTION_LIMIT
    page.list.selectAll()
    marking = timed(window, context.actions[Do.DELETE].trigger)
    yield "mark with every line selected", marking, ACTION_LIMIT
    context.actions[Do.CLEAN_UP].trigger()
    stall = longest_stall(lambda: context.job is None)
    yield "show the confirmation for them", max(stall, pause(1)), ACTION_LIMIT


def scroll(bar, step):
    return pause(4, lambda: bar.setValue((bar.value() + step) % (bar.maximum() + 1)))


def scan_figures(window, folder):
    context = window.context
    window.scanning.add_folders([str(folder)])
    pause(0.2)
    window.scanning.scan()
    stall = longest_stall(lambda: context.job is None)
    if not context.is_on(context.page):
        sys.exit(context.banner.message.text())
    files = context.review.findings.result.files
    yield f"longest stall while scanning {files:,} files", max(stall, pause(0.5)), STALL_LIMIT


def figures(call, scratch):
    yield "start to painted window, median of 5", statistics.median(start_up() for _ in range(5)), 1
    folder = call.folder or loads.build("texts", 5000, scratch)
    findings = made_up_findings(call.groups, scratch / "Library")
    make_application()
    window = Window()
    window.resize(1280, 720)
    window.show()
    try:
        yield from scan_figures(window, folder)
        yield from list_figures(window, findings)
    finally:
        window.close()


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", nargs="?")
    parser.add_argument("--groups", type=int, default=50_000)
    parser.add_argument("--cpu", action="store_true")
    call = parser.parse_args()
    if call.cpu:
        global clock
        clock = time.thread_time
    print(f"{call.groups:,} groups; {machine()}\n")
    table_head("work", "main thread's CPU" if call.cpu else "took", "limit")
    missed = False
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["DUPFINDER_HOME"] = os.path.join(scratch, "state")
        for name, seconds, limit in figures(call, Path(scratch)):
            missed |= seconds >= limit
            verdict = f"{limit * 1000:,.0f} ms" + ", missed" * (seconds >= limit)
            table_row(name, f"{seconds * 1000:,.0f} ms", verdict)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
