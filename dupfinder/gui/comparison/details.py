"""Two files by their facts and their neighbours. For a file with no preview, that is all."""

import os
from functools import partial

from PySide6.QtCore import QEvent, QMimeDatabase, Qt
from PySide6.QtGui import QColor, QFont, QTextCharFormat, QTextCursor, QTextLength, QTextTableFormat
from PySide6.QtWidgets import QTextBrowser

from dupfinder.gui import rendering, wording
from dupfinder.gui.loader import Loader
from dupfinder.gui.theme import colours
from dupfinder.model import File
from dupfinder.wording.display import format_name, printable, size_text
from dupfinder.wording.translation import tr, trn

_BREAK_HERE = "\u200b"  # lets a long path wrap after a separator


class DetailsView(QTextBrowser):
    _files: tuple[File, ...] = ()  # Qt sends events before `__init__` has finished

    def __init__(self, loader: Loader) -> None:
        super().__init__()
        self.setAccessibleName(tr("The details of the two files"))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._loader = loader
        self._neighbours = ["", ""]

    def show_pair(self, first: File, second: File) -> None:
        if (first, second) == self._files:
            return
        self._files, self._neighbours = (first, second), ["…", "…"]
        self._lay_out()
        for side, file in enumerate(self._files):
            done, failed = partial(self._listed, side), partial(self._say, side)
            self._loader.request(("beside", side), rendering.neighbours, (file.path,), done, failed)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange and self._files:
            self._lay_out()

    def _listed(self, side: int, found: rendering.Neighbours) -> None:
        lines = [*map(printable, found.names)] or [tr("Nothing else")]
        if more := found.total - len(found.names):
            lines.append(trn("and {n} more", "and {n} more", more))
        self._say(side, "\n".join(lines))

    def _say(self, side: int, text: str) -> None:
        self._neighbours[side] = text
        self._lay_out()

    def _lay_out(self) -> None:
        titles = (tr("Folder"), tr("Name"), tr("Type"), tr("Size"), tr("Last changed"))
        facts = [*zip(titles, *map(_facts_of, self._files), strict=True)]
        self.clear()
        layout = QTextTableFormat()
        layout.setBorder(0)
        layout.setCellSpacing(0)
        layout.setCellPadding(5)
        layout.setColumnWidthConstraints([QTextLength(QTextLength.Type.PercentageLength, 50)] * 2)
        table = QTextCursor(self.document()).insertTable(len(facts) + 1, 2, layout)
        caption = QTextCharFormat()
        caption.setForeground(QColor(colours().muted))
        for row, (title, *values) in enumerate(
            [*facts, (tr("Also in this folder"), *self._neighbours)]
        ):
            look = QTextCharFormat()
            if row < len(facts) and values[0] != values[1]:
                look.setFontWeight(QFont.Weight.DemiBold)
            for side, value in enumerate(values):
                cursor = table.cellAt(row, side).firstCursorPosition()
                cursor.insertText(f"{title}\n", caption)
                cursor.insertText(value, look)
        self.document().firstBlock().setVisible(False)  # Qt's empty paragraph before a table
        self.moveCursor(QTextCursor.MoveOperation.Start)


def _facts_of(file: File) -> tuple[str, ...]:
    name, folder = wording.name_of(file.path), wording.short_path(os.path.dirname(file.path))
    mime = QMimeDatabase().mimeTypeForFile(name, QMimeDatabase.MatchMode.MatchExtension)
    by_name = tr("Unknown") if mime.isDefault() else mime.comment()
    return (
        folder.replace(os.sep, os.sep + _BREAK_HERE),
        name,
        " · ".join(
            filter(None, (format_name(file.traits.format) or by_name, wording.extent_of(file)))
        ),
        size_text(file.size),
        wording.date_of(file.mtime_ns // 10**9, with_time=True),
    )
