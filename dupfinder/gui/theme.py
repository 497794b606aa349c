"""The colours of the light and the dark theme, and the style sheet that is made from them."""

from string import Template
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from dupfinder.assets import resource


class Colours(NamedTuple):
    """Each text colour has a contrast of 4.5 to 1 or more on `window`, `card` and `selected`."""

    window: str
    card: str
    sunken: str
    line: str
    selected: str
    text: str
    muted: str
    faint: str  # disabled controls and outlines; never text that has to be read
    button: str  # under white text
    accent: str
    good: str
    warning: str
    danger: str
    violet: str
    teal: str
    amber: str  # the ground of a warning, where a tint of its text's brown would be muddy


LIGHT = Colours(
    window="#f4f5f8",
    card="#ffffff",
    sunken="#e9ecf1",
    line="#d9dde5",
    selected="#e2ecfd",
    text="#1b2230",
    muted="#596375",
    faint="#98a1b0",
    button="#2b63d9",
    accent="#2258c9",
    good="#13713f",
    warning="#8f5400",
    danger="#ba2a2a",
    violet="#6e40c2",
    teal="#0a6c78",
    amber="#fdf0d2",
)
DARK = Colours(
    window="#191c22",
    card="#22262e",
    sunken="#14161b",
    line="#373d49",
    selected="#283856",
    text="#e8ebf1",
    muted="#a4adbc",
    faint="#687183",
    button="#3369dc",
    accent="#88b1ff",
    good="#66d19a",
    warning="#efb95e",
    danger="#ff908a",
    violet="#c0a3ff",
    teal="#62cfdc",
    amber="#383021",
)
TINT = 0.12  # of a colour, as the ground under text of that colour
TONES = ("accent", "good", "danger")

_current = LIGHT


def colours() -> Colours:
    return _current


def tinted(colour: str, strength: float = TINT) -> QColor:
    result = QColor(colour)
    result.setAlphaF(strength)
    return result


def apply_theme(appearance: str) -> None:
    """Dress the application. `appearance` is "light", "dark", or "system" to follow that."""
    global _current
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    dark = appearance == "dark" or (appearance != "light" and system_is_dark)
    wanted = DARK if dark else LIGHT
    if wanted is _current and application.styleSheet():
        return
    if not application.styleSheet():
        application.setStyle("Fusion")
    _current = wanted
    application.setPalette(_palette(wanted))
    application.setStyleSheet(_style_sheet(wanted, application.font().pointSizeF()))


def _palette(theme: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.card), QColor(theme.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for colour, roles in (
        (theme.text, texts),
        (theme.card, (role.Base, role.AlternateBase, role.ToolTipBase)),
        (theme.button, (role.Highlight, role.Accent)),
        ("#ffffff", (role.HighlightedText,)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.accent, (role.Link,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.faint))
    return palette


def _style_sheet(theme: Colours, points: float) -> str:
    tints = {
        f"{tone}_tint": tinted(getattr(theme, tone)).name(QColor.NameFormat.HexArgb)
        for tone in TONES
    }
    return Template(resource("window.qss").read_text("utf-8")).substitute(
        theme._asdict() | tints,
        icons=resource("icons").as_posix(),
        title_size=f"{points * 2:.1f}pt",
        heading_size=f"{points * 1.3:.1f}pt",
    )
