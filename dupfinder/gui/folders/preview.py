"""One file on its own: its picture, or the start of its text."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from dupfinder.gui import rendering
from dupfinder.gui.loader import Loader
from dupfinder.gui.theme import colours
from dupfinder.gui.thumbnails import Thumbnails, has_pages
from dupfinder.model import File
from dupfinder.wording.translation import tr

MARGIN = 12


class FilePreview(QWidget):
    def __init__(self, thumbnails: Thumbnails, loader: Loader) -> None:
        super().__init__()
        self._thumbnails, self._loader = thumbnails, loader
        self.file: File | None = None
        self.text = ""
        self.setAccessibleName(tr("Preview of the selected file"))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(200, 80)
        thumbnails.arrived.connect(self.update)

    def show_file(self, file: File | None, may_read: bool = True) -> None:
        """Preview a file. Pass `may_read=False` for an online-only one, which would download."""
        self.file = file
        self._loader.drop("opening")
        self._take("")
        if file and may_read and not has_pages(file):
            self._loader.request("opening", rendering.opening_words, (file,), self._take)

    def paintEvent(self, event: QPaintEvent) -> None:
        inner = self.rect().adjusted(MARGIN, MARGIN, -MARGIN, -MARGIN)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours().line))
            painter.setBrush(QColor(colours().card))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 8, 8)
            if self.text:
                painter.setPen(QColor(colours().text))
                painter.drawText(
                    inner, Qt.TextFlag.TextWordWrap | Qt.TextFlag.TextExpandTabs, self.text
                )
            elif self.file:
                self._thumbnails.paint(painter, inner, self.file)

    def _take(self, text: str) -> None:
        self.text = text
        self.setAccessibleDescription(text)
        self.update()
