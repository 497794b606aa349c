"""A message across the top of the window. Unlike a dialog, it leaves the keys working."""

from collections.abc import Callable

from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from dupfinder.gui.controls import Glyph, across, button, clear, icon_button, label, set_look
from dupfinder.wording.translation import tr

Offer = tuple[str, Callable[[], object]]
_ICONS = {"good": "good", "accent": "info", "warning": "warning", "danger": "warning"}


class NoticeBox(QFrame):
    """A sentence on a tinted ground, with an icon that says the same as the tint."""

    def __init__(self) -> None:
        super().__init__()
        self.message = label(wrap=True)
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._glyph = Glyph("info", "accent")
        self._row = across(self._glyph, self.message)
        self._row.setContentsMargins(10, 5, 8, 5)
        self._row.setStretch(1, 1)
        self.setLayout(self._row)

    def add(self, widget: QWidget) -> None:
        self._row.addWidget(widget)

    def put(self, tone: str, text: str) -> None:
        set_look(self, tone)
        self._glyph.change(_ICONS[tone], tone)
        self.message.setText(text)
        self.setAccessibleName(text)


class Banner(NoticeBox):
    def __init__(self) -> None:
        super().__init__()
        self._offers = across()
        self._row.addLayout(self._offers)
        self._row.addWidget(icon_button("close", tr("Close this message"), self.hide))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()

    def say(self, tone: str, text: str, *offers: Offer) -> None:
        clear(self._offers)
        for name, action in offers:
            self._offers.addWidget(button(name, action))
        self.put(tone, text)
        self.show()
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, text))
