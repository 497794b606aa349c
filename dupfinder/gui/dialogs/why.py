"""Why two files match: the measured similarity, and how the index came upon the pair."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QFormLayout, QLayout, QWidget

from dupfinder.gui import wording
from dupfinder.gui.controls import ShortLabel, down, label
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.theme import colours
from dupfinder.kinds import registry
from dupfinder.model import Explanation
from dupfinder.wording.display import percent
from dupfinder.wording.translation import tr

SLOTS_A_ROW = 64
CURVE_POINTS = 300


class SlotStrip(QWidget):
    """One cell for each slot of the signature: filled where the two files agree."""

    def __init__(self, slots: tuple[bool, ...]) -> None:
        super().__init__()
        self.slots = slots
        self.setFixedHeight(12 * math.ceil(len(slots) / SLOTS_A_ROW))
        self.setAccessibleName(_agreeing(slots))

    def paintEvent(self, event: QPaintEvent) -> None:
        width = self.width() / SLOTS_A_ROW
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for number, agrees in enumerate(self.slots):
                row, column = divmod(number, SLOTS_A_ROW)
                painter.setPen(QColor(colours().accent if agrees else colours().line))
                painter.setBrush(QColor(colours().accent if agrees else colours().card))
                painter.drawRoundedRect(
                    QRectF(column * width + 1, row * 12 + 1, width - 3, 9), 1, 1
                )


class Curve(QWidget):
    """The chance that the index proposes a pair, against the share of features that it has."""

    def __init__(self, bands: int, rows: int, jaccard: float) -> None:
        from dupfinder.sketch import Banding

        super().__init__()
        self._chance, self._jaccard = Banding(bands, rows).chance, jaccard
        self.summary = tr(
            "A pair that shares this much is picked for a closer look {chance} of the time.",
            chance=percent(float(self._chance(jaccard))),
        )
        self.setAccessibleName(self.summary)
        self.setFixedHeight(160)

    def paintEvent(self, event: QPaintEvent) -> None:
        plot = QRectF(self.rect()).adjusted(44, 10, -20, -40)

        def at(x: float, y: float) -> QPointF:
            return QPointF(plot.left() + x * plot.width(), plot.bottom() - y * plot.height())

        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for share in (0, 0.5, 1):
                painter.setPen(QColor(colours().line))
                painter.drawLine(at(0, share), at(1, share))
                _caption(painter, at(0, share) - QPointF(24, 0), f"{share:.0%}")
                _caption(painter, at(share, 0) + QPointF(0, 12), f"{share:.0%}")
            _caption(painter, at(0.5, 0) + QPointF(0, 30), tr("Features in common"))
            shares = (step / CURVE_POINTS for step in range(CURVE_POINTS + 1))
            painter.setPen(QPen(QColor(colours().accent), 2))
            painter.drawPolyline(QPolygonF([at(x, float(self._chance(x))) for x in shares]))
            pair = at(self._jaccard, float(self._chance(self._jaccard)))
            painter.setPen(QPen(QColor(colours().text), 1, Qt.PenStyle.DashLine))
            painter.drawLine(pair, at(self._jaccard, 0))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours().text))
            painter.drawEllipse(pair, 4.5, 4.5)
            aside = QPointF(-36 if self._jaccard > 0.8 else 36, -14)
            _caption(painter, at(self._jaccard, 0) + aside, tr("this pair"))


class WhyDialog(Dialog):
    def __init__(self, parent: QWidget, why: Explanation) -> None:
        super().__init__(parent, tr("Why do these match?"), width=600)
        self.why = why
        names = tr(
            "{second}, compared with {first}",
            second=wording.quoted_name(why.second.path),
            first=wording.quoted_name(why.first.path),
        )
        self.fill(ShortLabel(names, "muted"), _figures(why), *self._index_parts(why))

    def _index_parts(self, why: Explanation) -> list[QLayout]:
        if not (why.slots and why.signed_as) or why.jaccard is None:
            return []
        self.strip, self.curve = SlotStrip(why.slots), Curve(why.bands, why.rows, why.jaccard)
        how = wording.text_of(registry.SPECS[why.signed_as].signature)
        after = tr("Signatures only pick pairs; the match is then checked on the files themselves.")
        return [
            down(
                6,
                label(_agreeing(why.slots), "strong"),
                label(f"{how} {after}", "muted", wrap=True),
                self.strip,
                spacing=4,
            ),
            down(6, label(self.curve.summary, "strong", wrap=True), self.curve, spacing=4),
        ]


def _figures(why: Explanation) -> QFormLayout:
    relation = wording.RELATION_NAMES[why.relation] if why.relation else tr("Not alike")
    rows = [
        (
            tr("Match"),
            f"{relation}: {wording.text_of(*why.differences)}" if why.differences else relation,
        ),
    ]
    if why.similarity is not None:
        rows.append((tr("Similarity, measured on the content"), percent(why.similarity)))
    if why.jaccard is not None and why.estimate is not None:
        rows += [
            (tr("Features in common, counted"), f"{why.jaccard:.1%}"),
            (
                tr("Estimated from the signatures"),
                f"{why.estimate:.1%} ± {why.standard_error or 0:.1%}",
            ),
            (
                tr("Bands of slots that agree"),
                tr("{some} of {all}", some=why.bands_agreeing, all=why.bands),
            ),
        ]
    form = QFormLayout(horizontalSpacing=24, verticalSpacing=4)
    for name, value in rows:
        form.addRow(label(name), label(value, "strong", wrap=True))
    return form


def _agreeing(slots: tuple[bool, ...]) -> str:
    return tr("{some} of {all} slots agree", some=sum(slots), all=len(slots))


def _caption(painter: QPainter, centre: QPointF, text: str) -> None:
    painter.setPen(QColor(colours().muted))
    box = QRectF(centre.x() - 150, centre.y() - 15, 300, 30)
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
