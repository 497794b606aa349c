"""Two documents side by side, with the words that differ marked and long equal parts folded."""

import re

from PySide6.QtCore import QEvent, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFont,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextLength,
    QTextTable,
    QTextTableFormat,
)
from PySide6.QtWidgets import QTextBrowser, QTextEdit, QWidget

from dupfinder.gui.comparison.passages import Passage, Span, passages_of_files, unfolded
from dupfinder.gui.controls import ShortSentence, across, down, icon_button, label
from dupfinder.gui.loader import Loader
from dupfinder.gui.theme import colours, tinted
from dupfinder.model import File
from dupfinder.wording.translation import tr, trn

SHEET = 24  # passages laid out at a time, which keeps a book's diff as quick as a letter's
_LEAD = re.compile(r"\A(\s*\n| )")  # white space at a cut, but not a line's indentation
_FIGURE = re.compile(r"([-+−]?\d(?:[\d.,:/]*\d)?)")


class DocumentView(QWidget):
    def __init__(self, loader: Loader) -> None:
        super().__init__()
        self.text = QTextBrowser()
        self.text.setAccessibleName(tr("The two texts, with their differences marked"))
        self.text.setOpenLinks(False)
        self.text.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.text.anchorClicked.connect(self._follow)
        self.position = label(look="muted")
        self._legend = ShortSentence(look="muted")
        self._previous = icon_button("up", tr("Previous change"), lambda: self.step(-1))
        self._next = icon_button("down", tr("Next change"), lambda: self.step(1))
        tools = across(self._legend, self.position, 4, self._previous, self._next, spacing=2)
        tools.setStretch(0, 1)
        self.setLayout(down(self.text, tools, spacing=4))
        self._loader = loader
        self._files: tuple[File, ...] = ()
        self._places: dict[int, list[tuple[int, int]]] = {}
        self._changes = self._change = 0
        self._show([])

    def show_pair(self, first: File, second: File) -> None:
        if (first, second) != self._files:
            self._files = (first, second)
            self._show([], tr("Comparing…"))
            self._loader.request(
                "diff",
                passages_of_files,
                (first, second),
                self._show,
                lambda why: self._show([], tr("The texts cannot be shown: {why}.", why=why)),
            )

    def step(self, by: int) -> None:
        """Go to the next or the previous change, and round from the last to the first."""
        if not self._changes:
            return
        self._change = (max(self._change, by < 0) - 1 + by) % self._changes + 1
        if self._change not in self._places:
            holds = (any(s.change == self._change for s in p.spans) for p in self._passages)
            self._start = list(holds).index(True) // SHEET * SHEET
            self._lay_out()
        self._point_out(self._places.get(self._change, []))
        self._describe()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange and self._files:
            self._lay_out()

    def _show(self, passages: list[Passage], message: str = "") -> None:
        self._passages, self._start, self._change = passages, 0, 0
        self._changes = max((span.change for each in passages for span in each.spans), default=0)
        self.text.setPlaceholderText(message or tr("There is no text to show."))
        self._lay_out()
        self._describe()

    def _describe(self) -> None:
        if self._change:
            text = tr("Change {one} of {all}", one=self._change, all=self._changes)
        else:
            text = trn("{n} change", "{n} changes", self._changes) if self._changes else ""
        self.position.setText(text)
        same = tr("The words are the same in both.") if self._passages else ""
        marked = tr("What differs is underlined.")
        self._legend.setText(marked if self._changes else same)
        self._previous.setEnabled(self._changes > 0)
        self._next.setEnabled(self._changes > 0)

    def _follow(self, link: QUrl) -> None:
        index, scrolled = int(link.path()), self.text.verticalScrollBar().value()
        if link.scheme() == "fold":
            self._passages[index : index + 1] = unfolded(self._passages[index])
        else:
            self._start, scrolled = index, 0
        self._lay_out()
        self.text.verticalScrollBar().setValue(scrolled)

    def _lay_out(self) -> None:
        self._places = {}
        self.text.setExtraSelections([])
        self.text.clear()
        sheet = self._passages[self._start : self._start + SHEET]
        if not sheet:
            return
        earlier, later = self._start > 0, self._start + SHEET < len(self._passages)
        cursor = QTextCursor(self.text.document())
        cursor.beginEditBlock()
        table = cursor.insertTable(len(sheet) + earlier + later, 2, _table_format())
        if earlier:
            _link(table, 0, tr("Show what comes before"), f"sheet:{max(self._start - SHEET, 0)}")
        for offset, passage in enumerate(sheet):
            if passage.folded:
                _link(table, offset + earlier, _fold_text(passage), f"fold:{self._start + offset}")
            else:
                self._write(table, offset + earlier, passage)
        if later:
            target = f"sheet:{self._start + SHEET}"
            _link(table, table.rows() - 1, tr("Show what comes after"), target)
        _shrink_ends(self.text.document())
        cursor.endEditBlock()
        self.text.moveCursor(QTextCursor.MoveOperation.Start)

    def _write(self, table: QTextTable, row: int, passage: Passage) -> None:
        for side in (0, 1):
            cursor = table.cellAt(row, side).firstCursorPosition()
            for number, span in enumerate(passage.spans):
                text, start = (span.first, span.second)[side], cursor.position()
                text = _LEAD.sub("", text) if number == 0 and not span.change else text
                for place, part in enumerate(_FIGURE.split(text) if span.figure else [text]):
                    cursor.insertText(part, _format(span, side, figure=place % 2 == 1))
                if span.change:
                    self._places.setdefault(span.change, []).append((start, cursor.position()))

    def _point_out(self, places: list[tuple[int, int]]) -> None:
        selections = []
        for start, end in reversed(places):
            cursor = QTextCursor(self.text.document())
            cursor.setPosition(start)
            self.text.setTextCursor(cursor)
            cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
            look = QTextCharFormat()
            look.setBackground(QColor(colours().button))
            look.setForeground(QColor("white"))
            selection = QTextEdit.ExtraSelection()
            selection.cursor, selection.format = cursor, look
            selections.append(selection)
        self.text.setExtraSelections(selections)
        bar = self.text.verticalScrollBar()
        bar.setValue(bar.value() + self.text.cursorRect().top() - self.text.height() // 3)


def _format(span: Span, side: int, figure: bool) -> QTextCharFormat:
    look = QTextCharFormat()
    if span.change:
        colour = colours().danger if figure else (colours().accent, colours().warning)[side]
        look.setBackground(tinted(colour, 0.2))
        look.setFontUnderline(True)
        look.setUnderlineColor(QColor(colour))
    if figure:
        look.setFontWeight(QFont.Weight.Bold)
        look.setForeground(QColor(colours().danger))
    return look


def _fold_text(passage: Passage) -> str:
    if passage.spans[0].change:
        return trn(
            "Show {n} more word that differs", "Show {n} more words that differ", passage.folded
        )
    return trn("Show {n} word that is the same", "Show {n} words that are the same", passage.folded)


def _link(table: QTextTable, row: int, text: str, target: str) -> None:
    table.mergeCells(row, 0, 1, 2)
    cell = table.cellAt(row, 0)
    ground = cell.format()
    ground.setBackground(QColor(colours().window))
    cell.setFormat(ground)
    cursor, look = cell.firstCursorPosition(), QTextCharFormat()
    block = cursor.blockFormat()
    block.setAlignment(Qt.AlignmentFlag.AlignCenter)
    cursor.setBlockFormat(block)
    look.setAnchor(True)
    look.setAnchorHref(target)
    look.setForeground(QColor(colours().accent))
    cursor.insertText(f"···  {text}  ···", look)


def _table_format() -> QTextTableFormat:
    look = QTextTableFormat()
    look.setBorder(0)
    look.setCellSpacing(0)
    look.setCellPadding(7)
    look.setColumnWidthConstraints([QTextLength(QTextLength.Type.PercentageLength, 50)] * 2)
    return look


def _shrink_ends(document: QTextDocument) -> None:
    """Hide the empty paragraphs that Qt keeps before and after a table."""
    document.firstBlock().setVisible(False)
    document.lastBlock().setVisible(False)
