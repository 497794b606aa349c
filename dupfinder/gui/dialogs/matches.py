"""The answer to "do I already have this?", for one file or for those that watching has met."""

from collections.abc import Sequence

from PySide6.QtCore import Signal, SignalInstance
from PySide6.QtWidgets import QSplitter, QWidget

from dupfinder.gui import wording
from dupfinder.gui.comparison.pane import ComparisonPane
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.listing.model import Column
from dupfinder.gui.listing.view import GroupList
from dupfinder.gui.loader import Loader
from dupfinder.gui.thumbnails import Thumbnails
from dupfinder.model import TWINS, Group, Relation, Row
from dupfinder.wording.translation import later, tr

SHARE_OF_WINDOW = 0.95
_ANSWERS = {
    Relation.IDENTICAL: later("You already have it: {name} is exactly the same."),
    Relation.SAME_CONTENT: later("You already have it: {name} has the same content."),
    Relation.CONTAINED: later("{name} is only a part of it."),
    Relation.SIMILAR: later("{name} is not the same, but another version."),
    Relation.LOOK_ALIKE: later("{name} is a different file with the same layout."),
}


class MatchesDialog(Dialog):
    """Lists the matches of some files beside a comparison.

    Each signal carries the selected line, for the flow that opened the dialog to act on.
    """

    open_wanted = Signal(object)
    reveal_wanted = Signal(object)
    removal_wanted = Signal(object)

    def __init__(self, parent: QWidget, title: str, head: str, thumbnails: Thumbnails) -> None:
        super().__init__(parent, title)
        self.loader = Loader(self)
        self.list = GroupList(thumbnails, head)
        self.list.hideColumn(Column.MARK)
        self.pane = ComparisonPane(self.list, thumbnails, self.loader)
        self.answer: tuple[str, str] | None = None  # a tone and a text, in place of the usual one
        halves = QSplitter(childrenCollapsible=False, handleWidth=12)
        halves.addWidget(self.list)
        halves.addWidget(self.pane)
        halves.setSizes([10_000, 10_000])
        self.add_button(tr("Open"), lambda: self._ask(self.open_wanted))
        self.add_button(tr("Show its folder"), lambda: self._ask(self.reveal_wanted))
        self.remove = self.add_button(
            tr("Move this file to the trash…"), lambda: self._ask(self.removal_wanted)
        )
        self.fill(halves, stretch=halves)
        self.resize(parent.size() * SHARE_OF_WINDOW)
        self.list.moved.connect(self._compare)
        self.list.doubleClicked.connect(lambda: self._ask(self.open_wanted))
        self.list.setFocus()
        self.finished.connect(self.loader.close)

    def fit(self, more_height: int = 0) -> None:
        """Keep the present size, since the comparison fills whatever room it has."""

    def show_groups(self, groups: Sequence[Group], base: str) -> None:
        self.list.lines.base = base
        self.list.show_groups([(group, group.rows) for group in groups])

    def _compare(self) -> None:
        self.pane.refresh()
        line = self.list.current()
        self.remove.setEnabled(bool(line and len(line.group) > 1 and not line.row.file.protected))
        self.pane.setVisible(self.pane.pair is not None)
        if self.list.selected_pair():
            self.pane.notice.put("accent", tr("These are the two files that you have selected."))
        elif self.pane.pair:
            self.pane.notice.put(*(self.answer or _answer(self.pane.pair[1])))

    def _ask(self, signal: SignalInstance) -> None:
        if line := self.list.current():
            signal.emit(line)


def _answer(row: Row) -> tuple[str, str]:
    said = [tr(_ANSWERS[row.relation], name=wording.quoted_name(row.path))]
    if row.differences and row.relation is not Relation.IDENTICAL:
        said.append(
            tr("What differs: {differences}.", differences=wording.text_of(*row.differences))
        )
    return "good" if row.relation in TWINS else "accent", " ".join(said)
