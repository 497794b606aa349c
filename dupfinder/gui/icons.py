"""The icons of resources/icons, drawn from their outlines so that they are sharp at any scale."""

import functools
from functools import cache, lru_cache

from PySide6.QtCore import QRect, QSize
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap

from dupfinder.assets import resource
from dupfinder.model import Kind


@cache
def icon(name: str) -> QIcon:
    """An icon in its own colours. The grey of the plain ones suits both themes."""
    return QIcon(str(resource(f"icons/{name}.svg")))


def paint_icon(painter: QPainter, rect: QRect, name: str, colour: str) -> None:
    ratio = painter.device().devicePixelRatioF()
    painter.drawPixmap(rect.topLeft(), _coloured(name, colour, rect.width(), ratio))


@lru_cache(maxsize=128)
def _coloured(name: str, colour: str, size: int, ratio: float) -> QPixmap:
    pixmap = icon(name).pixmap(QSize(size, size), ratio).copy()
    with QPainter(pixmap) as painter:
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
        painter.fillRect(pixmap.rect(), QColor(colour))
    return pixmap


@functools.cache
def kind_icon(kind: Kind) -> str:
    """The name of the kind's icon. A kind needs none of its own."""
    return kind.value if resource(f"icons/{kind}.svg").exists() else Kind.OTHER.value
