"""The answer to "can I delete this?": what only that folder holds, and what to do about it."""

import os

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from dupfinder.gui import wording
from dupfinder.gui.actions import Actions, Do
from dupfinder.gui.banner import NoticeBox
from dupfinder.gui.controls import (
    STRETCH,
    Glyph,
    ShortLabel,
    across,
    action_button,
    button,
    down,
    frame,
    label,
)
from dupfinder.gui.folders.preview import FilePreview
from dupfinder.gui.folders.sides_table import Facing, SidesTable
from dupfinder.gui.icons import icon
from dupfinder.gui.loader import Loader
from dupfinder.gui.thumbnails import Thumbnails
from dupfinder.model.folders import MissingFile, MissingResult, MissingStatus
from dupfinder.model.remarks import missing_summary
from dupfinder.wording.translation import tr, trn

_STATUSES = {
    MissingStatus.ONLY_HERE: (tr("Missing"), "danger"),
    MissingStatus.BETTER_HERE: (tr("Poorer copy"), "warning"),
    MissingStatus.OTHER_VERSION: (tr("Other version"), "warning"),
    MissingStatus.UNCHECKED: (tr("Not checked"), "muted"),
}


class MissingPage(QWidget):
    copy_wanted = Signal()
    removal_wanted = Signal()
    faults_wanted = Signal()
    reveal_wanted = Signal()

    def __init__(self, actions: Actions, thumbnails: Thumbnails, loader: Loader) -> None:
        super().__init__()
        self.result: MissingResult | None = None
        self.title, self.answer = ShortLabel(look="heading"), NoticeBox()
        self.table = SidesTable(tr("The files that would be lost"), thumbnails)
        self.preview, self.note = FilePreview(thumbnails, loader), label(look="muted", wrap=True)
        self._here, self._there = ShortLabel(look="strong"), ShortLabel(look="strong")
        self.outcome = label(look="heading", wrap=True, centred=True)
        self._advice = label(look="muted", wrap=True, centred=True)
        self._open = button("", self.table.open_current)
        self._faults = button("", self.faults_wanted.emit, "link")
        self.copy = button("", self.copy_wanted.emit, "primary")
        self.remove = button(
            tr("Move the folder to the trash…"), self.removal_wanted.emit, "primary"
        )
        self._reveal = button(tr("Show it in the file manager"), self.reveal_wanted.emit)
        self._again = action_button(actions[Do.SCAN], tr("Check again"))
        self._build(actions)
        for widget in (self._faults, self._reveal, self.copy, self.remove):
            widget.hide()  # or the narrowest window would have to hold all of these at once
        self.table.moved.connect(self._show_current)

    def _build(self, actions: Actions) -> None:
        back = action_button(actions[Do.FOLDERS], tr("First page"))
        back.setIcon(icon("left"))
        halves = QSplitter(childrenCollapsible=False, handleWidth=12)
        halves.addWidget(frame("", down(across(self._here, self._there), self.table, spacing=4)))
        halves.addWidget(frame("", down(self.preview, self.note, across(self._open, STRETCH))))
        halves.setSizes([13_000, 7_000])
        glyph = across(STRETCH, Glyph("good", "good", 52), STRETCH)
        clear = down(STRETCH, glyph, self.outcome, self._advice, STRETCH, margin=20)
        self._middle = QStackedWidget()
        self._middle.addWidget(halves)
        self._middle.addWidget(frame("card", clear))
        footer = across(self._again, self._faults, STRETCH, self._reveal, self.copy, self.remove)
        header = across(back, 4, self.title)
        header.setStretchFactor(self.title, 1)
        column = down(header, self.answer, self._middle, footer)
        column.setStretchFactor(self._middle, 1)
        self.setLayout(column)

    def show_result(self, result: MissingResult) -> None:
        self.result, name = result, wording.quoted_name(result.folder)
        rows, is_clear = result.rows, not result.rows
        self.title.setText(tr("Can I delete {name}?", name=name))
        verdict = tr("Yes.") if is_clear else tr("Not yet.")
        said = wording.text_of(*missing_summary(result), *result.notices, separator=" ")
        self.answer.put("good" if is_clear else "warning", f"{verdict} {said}")
        self._here.setText(tr("In {folders}", folders=wording.name_of(result.folder)))
        self._there.setText(
            tr("In {folders}", folders=", ".join(map(wording.name_of, result.others)))
        )
        others_base = wording.common_base(result.others).rstrip(os.sep)
        self.table.show_lines([*map(_facing, rows)], result.folder, others_base)
        self._middle.setCurrentIndex(is_clear)
        self.outcome.setText(tr("Nothing would be lost"))
        self._advice.setText(_advice(result))
        self.copy.setText(trn("Copy this file over…", "Copy these {n} files over…", len(rows) or 1))
        self.copy.setVisible(not is_clear)
        self.remove.setVisible(bool(result.pair and not result.pair.objection))
        self._reveal.setVisible(is_clear and self.remove.isHidden())
        self._faults.setText(tr("What was skipped ({count:,})", count=len(result.skipped)))
        self._faults.setVisible(bool(result.skipped))
        self._again.show()
        self.setFocusProxy(self._again if is_clear else self.table)

    def show_gone(self) -> None:
        """Say that the folder has been moved away, and hide the buttons that act on it."""
        self.outcome.setText(tr("The folder has been moved away"))
        self._advice.setText(tr("You can bring it back with Undo, or later from the history."))
        for widget in (self.remove, self._again):
            widget.hide()

    def _show_current(self) -> None:
        line, place = self.table.current(), self.table.currentIndex().row()
        if not (line and self.result):
            self.preview.show_file(None)
            return
        is_read = self.result.rows[place].status is not MissingStatus.UNCHECKED
        self.preview.show_file(line.left, is_read)
        self.note.setText(wording.sentence(line.note) if line.note else "")
        self._open.setText(tr("Compare the two") if line.right else tr("Open it"))


def _facing(row: MissingFile) -> Facing:
    return Facing(row.file, row.other, wording.text_of(*row.remarks), *_STATUSES[row.status])


def _advice(result: MissingResult) -> str:
    if not result.pair:
        return ""
    if reason := result.pair.objection:
        return tr("It cannot be moved from here: {reason}.", reason=wording.text_of(reason))
    return tr("Every file is checked once more before the folder moves, and you can undo that.")
