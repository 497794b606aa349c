"""The answer to "do I already have this?", for one file or for those that watching has met."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QSplitter, QWidget

from dupfinder.gui import wording
from dupfinder.gui.comparison.pane import ComparisonPane
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.listing.model import Column
from dupfinder.gui.listing.view import GroupList
from dupfinder.gui.loader import Loader
from dupfinder.gui.thumbnails import Thumbnails
from dupfinder.model import TWINS, File, Group, Relation, Row
from dupfinder.wording.translation import tr

SHARE_OF_WINDOW = 0.92
_ANSWERS = {
    Relation.IDENTICAL: tr("You already have it: this file is the same, byte for byte"),
    Relation.SAME_CONTENT: tr("You already have it: this file has the same content"),
    Relation.CONTAINED: tr("This file is a part of it"),
    Relation.SIMILAR: tr("This file is similar, and the two are not the same"),
    Relation.LOOK_ALIKE: tr("This is a different file of the same layout"),
}


class MatchesDialog(Dialog):
    """It only shows; nothing can be marked or moved from here."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        head: str,
        thumbnails: Thumbnails,
        reveal: Callable[[File], object],
    ) -> None:
        super().__init__(parent, title)
        self.loader = Loader(self)
        self.list = GroupList(thumbnails, head)
        self.list.hideColumn(Column.MARK)
        self.pane = ComparisonPane(self.list, thumbnails, self.loader)
        halves = QSplitter(childrenCollapsible=False, handleWidth=12)
        halves.addWidget(self.list)
        halves.addWidget(self.pane)
        halves.setSizes([10_000, 10_000])
        self.add_button(tr("Show in the file manager"), lambda: self._with_current(reveal))
        self.fill(halves, stretch=halves)
        self.resize(parent.size() * SHARE_OF_WINDOW)
        self.list.moved.connect(self._compare)
        self.list.setFocus()
        self.finished.connect(self.loader.close)

    def fit(self) -> None:
        """The comparison takes all the room that it is given."""

    def show_groups(self, groups: Sequence[Group], base: str) -> None:
        self.list.lines.base = base
        self.list.show_groups([(group, group.rows) for group in groups])

    def _compare(self) -> None:
        self.pane.refresh()
        if self.pane.pair:
            self.pane.notice.put(*_answer(self.pane.pair[1]))

    def _with_current(self, action: Callable[[File], object]) -> None:
        if line := self.list.current():
            action(line.row.file)


def _answer(row: Row) -> tuple[str, str]:
    text = _ANSWERS[row.relation] + (f" ({row.note})" if row.note else "")
    return "good" if row.relation in TWINS else "accent", wording.sentence(text)
