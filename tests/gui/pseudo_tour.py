"""Leads the window through every page in the pseudo-language, and prints each fault as JSON.

    python -m tests.gui.pseudo_tour [FOLDER FOR SCREENSHOTS]

It is a program of its own, since the window's modules translate their texts as they are imported.
"""

import json
import os
import sys
import tempfile
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QPainter, QTextDocumentFragment
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QHeaderView,
    QLabel,
    QScrollArea,
    QStyle,
    QStyleOptionComboBox,
    QWidget,
)

import dupfinder.gui  # noqa: F401  (it chooses the system's language, so it comes first)
from dupfinder.demo import sample_folder
from dupfinder.wording import translation
from tests.pseudo_language import plain_words, pseudo_language, words_in_names
from tests.system.stand_ins import use_own_trash

SMALLEST = (960, 520)
TEXT_PROPERTIES = (
    *("text", "title", "windowTitle", "placeholderText", "specialValueText"),
    *("toolTip", "statusTip", "accessibleName", "accessibleDescription"),
)
# The names of formats and of the program, and keys, which Qt translates.
SAME_EVERYWHERE = {"JPEG", "PDF", "DOCX", "dupfinder", "Ctrl", "Shift", "Return", "Esc", "Del"}


def record_painting(texts):
    draw = QPainter.drawText

    def drawing(painter, *arguments):
        texts.extend(each for each in arguments if isinstance(each, str))
        return draw(painter, *arguments)

    QPainter.drawText = drawing


def texts_of(root):
    """Yield what can be read in a window or dialog, by a screen reader or in a menu too."""
    for each in (root, *root.findChildren(QWidget), *root.findChildren(QAction)):
        yield from map(each.property, TEXT_PROPERTIES)
        if isinstance(each, QAbstractItemView) and (model := each.model()):
            yield from _texts_in(model)


def _texts_in(model):
    role, index = Qt.ItemDataRole, model.index(-1, -1)
    for column in range(model.columnCount(index) if model.inherits("QAbstractTableModel") else 1):
        yield model.headerData(column, Qt.Orientation.Horizontal, role.DisplayRole)
        for row in range(model.rowCount(index)):
            cell = model.index(row, column, index)
            yield from map(cell.data, (role.DisplayRole, role.ToolTipRole, role.AccessibleTextRole))


def layout_faults(root):
    if root.width() > SMALLEST[0] or root.height() > SMALLEST[1]:
        yield f"it needs {root.width()} x {root.height()}"
    for widget in filter(QWidget.isVisible, root.findChildren(QWidget)):
        if _is_cut(widget):
            name = widget.property("text") or widget.property("currentText") or ""
            yield f"cut off: {type(widget).__name__} {name}"


def cut_chips(painted):
    """A name or a note may be cut to fit, but not the word that says how two files match."""
    from dupfinder.gui.wording import RELATION_NAMES

    for start in (text[:-1] for text in painted if text.endswith("…") and len(text) > 3):
        yield from (
            f"cut off: {name}" for name in RELATION_NAMES.values() if name.startswith(start)
        )


def _is_cut(widget):
    if isinstance(widget, QScrollArea):
        return widget.horizontalScrollBar().maximum() > 0
    if isinstance(widget, QHeaderView) and widget.orientation() == Qt.Orientation.Horizontal:
        shown = (n for n in range(widget.count()) if not widget.isSectionHidden(n))
        return any(widget.sectionSize(n) < widget.sectionSizeHint(n) for n in shown)
    if type(widget) is QLabel and widget.wordWrap():
        return widget.height() < widget.heightForWidth(widget.width())
    if isinstance(widget, QComboBox):  # it may be too narrow for an entry that is not chosen
        widget.initStyleOption(option := QStyleOptionComboBox())
        field = widget.style().subControlRect(
            QStyle.ComplexControl.CC_ComboBox,
            option,
            QStyle.SubControl.SC_ComboBoxEditField,
            widget,
        )
        return field.width() < widget.fontMetrics().horizontalAdvance(widget.currentText())
    if type(widget) is QLabel or isinstance(widget, QAbstractButton):
        return bool(widget.text()) and widget.width() < widget.minimumSizeHint().width()
    return False


def faults(home, shots):
    from benchmarks.window_tour import Tour, add_folders_and_bills
    from dupfinder.gui.app import make_application
    from dupfinder.gui.window import Window

    add_folders_and_bills(home)
    known, painted, found = words_in_names(home) | SAME_EVERYWHERE, [], {}
    known |= plain_words(
        (home / "Backup 2024/Addresses.txt").read_text("utf-8"), set()
    )  # previewed
    record_painting(painted)
    application = make_application()
    font = application.font()
    font.setPointSize(10)  # as on most desktops; without one, Qt takes 9
    application.setFont(font)
    window = Window()
    window.resize(*SMALLEST)
    window.show()
    try:
        for name, widget in Tour(window, home, home / "Backup 2024", tick_ms=15).pages():
            picture = widget.grab()
            if shots:
                picture.save(os.path.join(shots, f"{name}.png"))
            texts = {text for text in (*texts_of(widget), *painted) if isinstance(text, str)}
            texts = {_without_markup(text) for text in texts}
            english = (f"not translated: {text}" for text in texts if plain_words(text, known))
            found[name] = sorted({*english, *layout_faults(widget), *cut_chips(painted)})
            painted.clear()
    finally:
        window.close()
    return found


def _without_markup(text):
    return QTextDocumentFragment.fromHtml(text).toPlainText() if text.startswith("<qt>") else text


if __name__ == "__main__":
    translation._chosen = pseudo_language()
    with sample_folder() as samples, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as own:
        os.environ.update(DUPFINDER_HOME=own, XDG_DATA_HOME=own)
        use_own_trash(pytest.MonkeyPatch(), Path(own, "Trash/files"))
        print(json.dumps(faults(samples, shots=sys.argv[1] if sys.argv[1:] else "")))
