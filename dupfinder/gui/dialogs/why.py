"""Why two files match: the plain reason, and on request how the index came upon the pair."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QFormLayout, QScrollArea, QWidget

from dupfinder.gui import wording
from dupfinder.gui.banner import NoticeBox
from dupfinder.gui.controls import STRETCH, Part, ShortLabel, across, button, down, frame, label
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.icons import icon
from dupfinder.gui.theme import colours
from dupfinder.kinds import registry
from dupfinder.model import TWINS, Explanation, Relation
from dupfinder.wording.display import percent
from dupfinder.wording.translation import number, tr

SLOTS_A_ROW = 64
CURVE_POINTS = 300
_REASONS = {
    Relation.IDENTICAL: tr("They are exactly the same, from the first byte to the last."),
    Relation.SAME_CONTENT: tr("They show or say the same, and were only saved in different ways."),
    Relation.CONTAINED: tr("One of them is only a part of the other."),
    Relation.SIMILAR: tr("Most of their content is the same, but not all of it."),
    Relation.LOOK_ALIKE: tr("They only have the same layout. They are different files."),
    None: tr("They do not match."),
}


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
            for place, agrees in enumerate(self.slots):
                row, column = divmod(place, SLOTS_A_ROW)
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
        self.setFixedHeight(140)

    def paintEvent(self, event: QPaintEvent) -> None:
        plot = QRectF(self.rect()).adjusted(44, 10, -20, -40)

        def at(x: float, y: float) -> QPointF:
            return QPointF(plot.left() + x * plot.width(), plot.bottom() - y * plot.height())

        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for share in (0, 0.5, 1):
                painter.setPen(QColor(colours().line))
                painter.drawLine(at(0, share), at(1, share))
                _caption(painter, at(0, share) - QPointF(24, 0), number(share, ".0%"))
                _caption(painter, at(share, 0) + QPointF(0, 12), number(share, ".0%"))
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
            reach = self.fontMetrics().horizontalAdvance(tr("this pair")) / 2 + 8
            aside = QPointF(-reach if self._jaccard > 0.5 else reach, -14)
            _caption(painter, at(self._jaccard, 0) + aside, tr("this pair"))


class WhyDialog(Dialog):
    def __init__(self, parent: QWidget, why: Explanation) -> None:
        super().__init__(parent, tr("Why do these match?"), width=640)
        self.why = why
        names = tr(
            "{second}, compared with {first}",
            second=wording.quoted_name(why.second.path),
            first=wording.quoted_name(why.first.path),
        )
        self.reason = NoticeBox()
        self.reason.put("good" if why.relation in TWINS else "accent", plain_reason(why))
        self.fill(ShortLabel(names, "muted"), self.reason, *self._method(why))

    def _method(self, why: Explanation) -> list[Part]:
        if not (why.slots and why.signed_as) or why.jaccard is None:
            return []
        self.strip, self.curve = SlotStrip(why.slots), Curve(why.bands, why.rows, why.jaccard)
        how = wording.text_of(registry.SPECS[why.signed_as].signature)
        after = tr("Signatures only pick pairs; the match is then checked on the files themselves.")
        parts = down(
            label(f"{how} {after}", "muted", wrap=True),
            label(_agreeing(why.slots), "strong"),
            self.strip,
            _numbers(why),
            label(self.curve.summary, "strong", wrap=True),
            self.curve,
            spacing=6,
        )
        self.method = QScrollArea(widgetResizable=True)
        self.method.setAccessibleName(tr("How the pair was found"))
        self.method.setWidget(frame("", parts))
        self.method.hide()
        self._opener = button(tr("How the pair was found"), self.toggle_method, "link")
        self._opener.setIcon(icon("right"))
        return [across(self._opener, STRETCH), self.method]

    def toggle_method(self) -> None:
        opening = self.method.isHidden()
        self.method.setVisible(opening)
        self._opener.setIcon(icon("down" if opening else "right"))
        inside = self.method.widget()
        self.fit(
            inside.heightForWidth(self.width()) - self.method.sizeHint().height() + 24
            if opening and inside
            else 0
        )


def plain_reason(why: Explanation) -> str:
    said = [_REASONS[why.relation]]
    if why.relation in (Relation.SIMILAR, None) and why.similarity is not None:
        said.append(tr("They are {share} alike.", share=percent(why.similarity, differs=True)))
    if why.differences and why.relation is not Relation.IDENTICAL:
        name, differences = wording.quoted_name(why.second.path), wording.text_of(*why.differences)
        said.append(
            tr("What sets {name} apart: {differences}.", name=name, differences=differences)
        )
    return " ".join(said)


def _numbers(why: Explanation) -> QFormLayout:
    estimate = " ± ".join(number(each or 0, ".1%") for each in (why.estimate, why.standard_error))
    bands = tr("{some} of {all}", some=why.bands_agreeing, all=why.bands)
    form = QFormLayout(horizontalSpacing=24, verticalSpacing=2)
    for name, value in (
        (tr("Features in common, counted"), number(why.jaccard or 0, ".1%")),
        (tr("Estimated from the signatures"), estimate),
        (tr("Bands of slots that agree"), bands),
    ):
        form.addRow(label(name), label(value, "strong"))
    return form


def _agreeing(slots: tuple[bool, ...]) -> str:
    return tr("{some} of {all} slots agree", some=sum(slots), all=len(slots))


def _caption(painter: QPainter, centre: QPointF, text: str) -> None:
    painter.setPen(QColor(colours().muted))
    box = QRectF(centre.x() - 150, centre.y() - 15, 300, 30)
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
