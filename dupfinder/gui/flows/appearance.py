"""The theme, the remembered layout, and the Help menu."""

from functools import partial

from PySide6.QtCore import QByteArray, QSize
from PySide6.QtGui import QActionGroup, QGuiApplication

from dupfinder.gui import desktop
from dupfinder.gui.actions import Do
from dupfinder.gui.context import Context
from dupfinder.gui.dialogs.help import show_about, show_meanings
from dupfinder.gui.theme import apply_theme
from dupfinder.wording.translation import tr

FIRST_SIZE = QSize(1280, 800)
FRAME = QSize(16, 48)  # room for the title bar and borders, which are not known before it shows
_THEMES = {Do.SYSTEM_THEME: "system", Do.LIGHT_THEME: "light", Do.DARK_THEME: "dark"}


class Appearance:
    def __init__(self, context: Context) -> None:
        self._context = context
        actions, window = context.actions, context.window
        themes = QActionGroup(window)
        for command, name in _THEMES.items():
            themes.addAction(actions[command])
            actions[command].setChecked(name == (context.preferences.text("theme") or "system"))
        actions.bind({command: partial(self._choose, name) for command, name in _THEMES.items()})
        actions.bind(
            {
                Do.HELP: partial(show_meanings, window),
                Do.ABOUT: partial(show_about, window),
                Do.INSTALL: self._install,
                Do.QUIT: window.close,
            }
        )
        actions[Do.INSTALL].setVisible(desktop.HAS_DESKTOP_ENTRIES)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._dress)
        self._dress()
        self._restore_layout()

    def close(self) -> None:
        context = self._context
        QGuiApplication.styleHints().colorSchemeChanged.disconnect(self._dress)
        context.actions[Do.ENLARGE].setChecked(False)
        context.preferences.store(
            geometry=_text_of(context.window.saveGeometry()),
            halves=_text_of(context.page.files.halves.saveState()),
            order=context.page.filters.sorting().value,
        )

    def _restore_layout(self) -> None:
        context, stored = self._context, self._context.preferences.text
        if not context.window.restoreGeometry(_bytes_of(stored("geometry"))):
            room = context.window.screen().availableSize() - FRAME
            context.window.resize(FIRST_SIZE.boundedTo(room))
        context.page.files.halves.restoreState(_bytes_of(stored("halves")))
        order = context.page.filters.order
        order.setCurrentIndex(max(order.findData(stored("order")), 0))

    def _choose(self, theme: str) -> None:
        self._context.preferences.store(theme=theme)
        self._dress()

    def _dress(self) -> None:
        apply_theme(self._context.preferences.text("theme"))

    def _install(self) -> None:
        banner, text = self._context.banner, tr("dupfinder is now in your applications menu.")
        self._context.tasks.start(
            lambda _: desktop.install_entry(), lambda _: banner.say("good", text)
        )


def _text_of(state: QByteArray) -> str:
    return bytes(state.toBase64().data()).decode("ascii")


def _bytes_of(text: str) -> QByteArray:
    return QByteArray.fromBase64(text.encode("ascii", "ignore"))
