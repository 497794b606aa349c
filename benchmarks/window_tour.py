"""Leads the real window through each of its pages and dialogs, on any folder with duplicates."""

import os
import shutil

from PySide6.QtCore import QEventLoop, QTimer

from dupfinder.gui.actions import Do
from dupfinder.gui.comparison.pane import View
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.listing.selection import Showing
from dupfinder.gui.loader import Loader
from dupfinder.gui.tasks import Tasks
from dupfinder.gui.thumbnails import has_pages
from dupfinder.model import Kind, Progress, Relation, Stage

TICK_MS = 120
MONTHS = ("January", "February", "March", "April", "May", "June")


def add_folders_and_bills(samples):
    """Give a copy of the samples what they lack: a backup, a copied album and a series."""
    pictures, backup = samples / "Pictures", samples / "Backup 2024"
    shutil.copytree(pictures / "Spring 2025", samples / "Desktop" / "To sort")
    for album in ("Summer 2024", "Autumn 2024"):
        shutil.copytree(pictures / album, backup / album)
    (pictures / "Autumn 2024" / "First snow.jpg").unlink()
    (backup / "Addresses.txt").write_text("The cottage: second lane after the bridge.", "utf-8")
    terms = (
        "This bill is for the water that was supplied to the cottage, as read from the meter at "
        "the gate. Please pay within thirty days, and give your customer number when you pay. If "
        "you think that the reading is wrong, tell us before the end of the month, and we will "
        "come and read the meter again at no cost to you."
    )
    (bills := samples / "Documents" / "Water").mkdir()
    for number, month in enumerate(MONTHS, 1):
        bill = bills / f"Water {month}.txt"
        bill.write_text(
            f"Water, 2025-{number:02}\n{terms}\nTo pay: {20 + number * 3}.40\n", "utf-8"
        )
        os.utime(bill, (1_735_700_000 + number * 2_600_000,) * 2)


class Tour:
    def __init__(self, window, home, backup, tick_ms=TICK_MS):
        self._tick_ms = tick_ms
        self._window, self._home, self._backup = window, home, backup
        self._context, self._page = window.context, window.context.page

    def pages(self):
        """Yield a name and a widget for each, once it has finished loading."""
        for part in (
            self._start,
            self._results,
            self._files,
            self._dialogs,
            self._clean_up,
            self._missing,
        ):
            for name in part():
                self._settle()
                popups = (self._page.filters.folders, self._page.filters.more)
                above = [w for w in (*self._window.findChildren(Dialog), *popups) if w.isVisible()]
                yield name, above[-1] if above else self._window

    def _settle(self):
        """Let the window work until nothing has been pending for two ticks."""
        loop, quiet = QEventLoop(), 0
        while quiet < 2:
            QTimer.singleShot(self._tick_ms, loop.quit)
            loop.exec()
            workers = [*self._window.findChildren(Tasks), *self._window.findChildren(Loader)]
            quiet = quiet + 1 if all(each.idle for each in workers) else 0

    def _do(self, *commands):
        for command in commands:
            self._context.actions[command].trigger()
            self._settle()

    def _dialog(self):
        return [each for each in self._window.findChildren(Dialog) if each.isVisible()][-1]

    def _select(self, wanted):
        """Go to the first copy that passes this test, and return whether there is one."""
        lines = self._page.list.lines
        for line in map(lines.line, range(lines.rowCount())):
            if not lines.is_main(line) and wanted(line.row) and not lines.is_series(line):
                self._page.list.go_to_group(line.number)
                self._page.list.go_to_file(line.row.path)
                return True
        return False

    def _start(self):
        context = self._context
        yield "empty"
        self._window.take(
            [str(path) for path in sorted(self._home.iterdir())[-2:] if path.is_dir()]
        )
        for switch in [*context.start.list.switches.values()][-1:]:
            switch.setChecked(True)
        yield "start"
        for switch in context.start.list.switches.values():
            switch.setChecked(False)
        context.start.list.clear()
        self._window.take([str(self._home)])
        context.progress.begin(self._home.name, keeps_work=True)
        context.progress.show_progress(Progress(Stage.READING, 1840, 5210, 0.4))
        context.go_to(context.progress)
        yield "progress"
        context.progress.show_paused(True)
        yield "paused"
        context.go_to(context.start)

    def _results(self):
        self._do(Do.SCAN)
        yield "overview"
        self._do(Do.SHOW_FOLDERS)
        pairs = self._context.review.findings.pairs
        self._page.repeats.list.go_to(next((pair.path for pair in pairs if pair.only_here), ""))
        yield "folders"
        self._do(Do.SHOW_OVERVIEW)
        if self._context.review.findings.spare_folders():
            self._page.overview.folders.action.click()
        self._do(Do.MARK_EXACT)
        yield "overview-marked"
        self._do(Do.MARK_SAFE, Do.SHOW_THUMBNAILS)
        yield "thumbnails"
        self._do(Do.SHOW_FILES)

    def _files(self):
        filters = self._page.filters
        if self._select(lambda row: row.file.kind is Kind.OTHER):
            yield "no-preview"
        if self._select(lambda row: has_pages(row.file) and row.relation is Relation.IDENTICAL):
            yield "exact"
        for relation in (Relation.CONTAINED, Relation.SAME_CONTENT):
            if self._select(lambda r, wanted=relation: r.relation is wanted and _is_photo(r.file)):
                yield "review"
                break
        if self._select(lambda row: row.file.traits.seconds and row.relation is Relation.CONTAINED):
            yield "video"
        for name, popup in (("folder-filter", filters.folders), ("more-filters", filters.more)):
            popup.open_under(popup.parent())
            yield name
            popup.hide()
        self._page.show_only(Showing.SERIES)
        if self._page.shown.groups:
            yield "series"
        self._page.show_only(Showing.TO_LOOK_AT)
        if self._select(lambda row: row.file.traits.words and not row.advantages):
            self._page.pane.choose(View.TEXT)
            yield "documents"
            self._do(Do.WHY)
            yield "why"
            self._dialog().toggle_method()
            yield "why-method"
            self._dialog().reject()
            self._do(Do.FIND_LIKE)
            yield "matches"
            self._dialog().reject()
            self._do(Do.TOGGLE)
        self._page.files.clear_filter()

    def _dialogs(self):
        for command in (Do.OPTIONS, Do.KEEP_RULES, Do.SKIPPED, Do.PROTECTED, Do.DECISIONS, Do.HELP):
            self._do(command)
            yield command.name.lower().replace("_", "-")
            if command is Do.OPTIONS:
                self._dialog().opener.click()
                yield "options-advanced"
            self._dialog().reject()

    def _clean_up(self):
        self._do(Do.SHOW_OVERVIEW, Do.CLEAN_UP)
        self._dialog().tree.expandItem(self._dialog().tree.topLevelItem(0))
        yield "confirm"
        self._dialog().accept()
        yield "cleaned"
        self._do(Do.HISTORY)
        yield "history"
        self._dialog().reject()
        self._do(Do.UNDO, Do.SHOW_FILES)
        yield "undone"

    def _missing(self):
        context = self._context
        self._do(Do.MISSING)
        context.banner.hide()
        yield "missing-empty"
        others = [self._home / name for name in ("Pictures", "Documents")]
        self._window.take([str(path) for path in (self._backup, *others) if path.is_dir()])
        yield "missing-form"
        self._do(Do.SCAN)
        yield "missing"
        if context.missing.result.rows:
            context.missing.copy.click()
            yield "copy-over"
            self._dialog().accept()
            yield "missing-none"


def _is_photo(file):
    return file.traits.width and not file.traits.seconds
