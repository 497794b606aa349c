"""The page on which the groups are reviewed: the list on the left, a comparison on the right."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QBoxLayout, QMenu, QSplitter, QStackedWidget, QWidget

from dupfinder.gui import wording
from dupfinder.gui.actions import CONTEXT_MENU, Actions, Do
from dupfinder.gui.comparison.pane import ComparisonPane
from dupfinder.gui.controls import (
    STRETCH,
    Glyph,
    ShortLabel,
    across,
    action_button,
    action_switch,
    button,
    down,
    frame,
    label,
    set_look,
)
from dupfinder.gui.icons import icon
from dupfinder.gui.listing.filter_bar import FilterBar
from dupfinder.gui.listing.shown import ShownGroups
from dupfinder.gui.listing.view import GroupList
from dupfinder.gui.loader import Loader
from dupfinder.gui.review import Review
from dupfinder.gui.thumbnails import Thumbnails
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import tr, trn


class ReviewPage(QWidget):
    def __init__(self, review: Review, actions: Actions) -> None:
        super().__init__()
        self._review, self._actions = review, actions
        self.thumbnails, self.loader = Thumbnails(self), Loader(self)
        self.filters = FilterBar(actions[Do.LOOK_ALIKES])
        self.list = GroupList(self.thumbnails)
        self.shown = ShownGroups(review, self.filters, self.list)
        self.pane = ComparisonPane(self.list, self.thumbnails, self.loader)
        self.pane.tab_row.addWidget(action_button(actions[Do.WHY], look="link"))
        self.pane.column.addLayout(self._decisions())
        self.halves = QSplitter(childrenCollapsible=False, handleWidth=12)
        self.halves.addWidget(self.list)
        self.halves.addWidget(self.pane)
        self.halves.setSizes([10_400, 9_600])
        self._middle = QStackedWidget()
        self._middle.addWidget(self.halves)
        self._middle.addWidget(self._empty_state())
        column = down(self._header(), self.filters, self._middle, self._footer(), spacing=10)
        column.setStretchFactor(self._middle, 1)
        self.setLayout(column)
        self.setFocusProxy(self.list)
        self._connect()

    def _header(self) -> QBoxLayout:
        back = action_button(self._actions[Do.FOLDERS], tr("Folders"))
        back.setIcon(icon("left"))
        self.title, self._subtitle = label(look="heading"), ShortLabel(look="muted")
        self.skipped = action_button(self._actions[Do.SKIPPED], look="link")
        self.protected = action_button(self._actions[Do.PROTECTED], look="link")
        watch = action_switch(self._actions[Do.WATCH], tr("Watch"))
        export = action_button(self._actions[Do.EXPORT], tr("Export…"))
        row = across(
            back, 4, self.title, 4, self._subtitle, self.protected, self.skipped, watch, 4, export
        )
        row.setStretchFactor(self._subtitle, 1)
        return row

    def _decisions(self) -> QBoxLayout:
        actions = self._actions
        delete = action_button(actions[Do.DELETE])
        delete.setIcon(icon("trash"))
        keeper = action_button(actions[Do.MAKE_KEEPER], tr("Make keeper"))
        parting = action_button(actions[Do.NOT_DUPLICATES])
        return across(action_button(actions[Do.KEEP]), delete, STRETCH, keeper, parting, spacing=6)

    def _footer(self) -> QBoxLayout:
        actions = self._actions
        self.hint, self.tally = ShortLabel(look="muted"), label(look="strong")
        self.hidden = label(look="caution")
        row = across(
            action_button(actions[Do.MARK_SAFE]),
            action_button(actions[Do.KEEP_RULES], tr("Keep rules…"), "link"),
            self.hint,
            self.hidden,
            self.tally,
            4,
            action_button(actions[Do.CLEAN_UP], tr("Move to the trash…"), "primary"),
        )
        row.setStretchFactor(self.hint, 1)
        return row

    def _empty_state(self) -> QWidget:
        self._glyph = Glyph("good", "good", 52)
        self.nothing = label(look="heading", centred=True)
        self._advice = label(look="muted", centred=True)
        self._unfilter = button(tr("Show everything"), self.clear_filter)
        self._others = action_button(self._actions[Do.FOLDERS], tr("Choose other folders"))
        buttons = across(STRETCH, self._unfilter, self._others, STRETCH)
        glyph = across(STRETCH, self._glyph, STRETCH)
        return frame("card", down(STRETCH, glyph, self.nothing, self._advice, 6, buttons, STRETCH))

    def _connect(self) -> None:
        self._actions.give_list_keys_to(self.list)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.list.customContextMenuRequested.connect(self._show_menu)
        self._menu = self._actions.fill(QMenu(self), CONTEXT_MENU)
        self._actions[Do.ENLARGE].toggled.connect(self.enlarge)
        self.list.moved.connect(self.compare)
        self.list.moved.connect(lambda: self.say(""))
        self.shown.updated.connect(self._summarise)
        self.filters.text.returnPressed.connect(self._leave_filter)
        for box in (self.filters.kind, self.filters.match, self.filters.folder, self.filters.order):
            box.activated.connect(lambda: self.list.setFocus())
        self.filters.least.sliderReleased.connect(self.list.setFocus)

    def say(self, text: str, look: str = "muted") -> None:
        """A passing remark at the foot of the page, which moves nothing as a banner would."""
        set_look(self.hint, look)
        self.hint.setText(text)

    def enlarge(self, wanted: bool) -> None:
        """The list is squeezed away and not hidden, so that it keeps the focus and its keys."""
        if wanted:
            self._widths = self.halves.sizes()
        self.halves.setCollapsible(0, wanted)
        self.halves.setSizes([0, sum(self._widths)] if wanted else self._widths)

    def clear_filter(self) -> None:
        self.filters.clear()
        if self._review.findings.options.look_alikes and not self.shown.groups:
            self._actions[Do.LOOK_ALIKES].setChecked(True)
        self.shown.refresh()
        self.list.setFocus()

    def compare(self) -> None:
        self.pane.refresh()
        if not (line := self.list.current()):
            return
        changed = self._review.findings.changed
        if reason := changed.get(line.row.path):
            text = tr("This file will not be moved: {reason}.", reason=wording.text_of(reason))
            self.pane.notice.put("danger", text)
        elif line.row.compared_to in changed:
            text = tr("The other file has changed or gone, so this may be the only copy.")
            self.pane.notice.put("danger", text)
        else:
            marked = self._review.marks.marked
            self.pane.notice.put(*wording.loss_sentence(line.group, line.row, marked))

    def _leave_filter(self) -> None:
        self.filters.settle()
        self.list.setFocus()

    def _show_menu(self, place: QPoint) -> None:
        if self.list.current():
            self._menu.popup(self.list.viewport().mapToGlobal(place))

    def _summarise(self) -> None:
        result, shown = self._review.findings.result, len(self.shown.groups)
        total, space = len(self._review.marks.groups), size_text(self.shown.space)
        if shown == total:
            title = trn(
                "{n} group, up to {space} to win",
                "{n} groups, up to {space} to win",
                total,
                space=space,
            )
        else:
            title = trn(
                "{some:,} of {n} group, up to {space} to win",
                "{some:,} of {n} groups, up to {space} to win",
                total,
                some=shown,
                space=space,
            )
        self.title.setText(title if total else tr("No groups"))
        folders = ", ".join(map(wording.name_of, result.roots))
        self._subtitle.setText(
            trn("{n} file in {folders}", "{n} files in {folders}", result.files, folders=folders)
        )
        self.skipped.setText(trn("{n} skipped", "{n} skipped", len(result.skipped)))
        self.skipped.setVisible(bool(result.skipped or result.by_bytes))
        self.protected.setText(tr("Protected folders"))
        self.protected.setVisible(bool(result.protected))
        self._count_marks()
        self._show_middle(shown, total)
        self.compare()

    def _count_marks(self) -> None:
        marks, hidden = self._review.marks, len(self.shown.hidden_marks())
        size = size_text(self._review.findings.marked_size)
        tally = trn(
            "{n} file marked, {size}", "{n} files marked, {size}", len(marks.marked), size=size
        )
        self.tally.setText(tally if marks.marked else tr("Nothing marked"))
        set_look(self.tally, "strong" if marks.marked else "muted")
        self.hidden.setText(
            trn("{n} mark is hidden by the filter.", "{n} marks are hidden by the filter.", hidden)
        )
        self.hidden.setVisible(hidden > 0)
        self.say("")

    def _show_middle(self, shown: int, total: int) -> None:
        typing = self.filters.isAncestorOf(self.focusWidget() or self)
        was_empty = self._middle.currentIndex() == 1
        self._middle.setCurrentIndex(0 if shown else 1)
        if shown and was_empty and not typing:
            self.list.setFocus()
        self._unfilter.setVisible(total > 0)
        self._others.setVisible(total == 0)
        self._glyph.change(*(("search", "faint") if total else ("good", "good")))
        if total:
            heading, advice = tr("Nothing passes the filter"), tr("The groups are all still there.")
        elif self._review.findings.result.groups:
            heading, advice = tr("All done"), tr("No duplicates are left in these folders.")
        elif hidden := self._review.findings.result.hidden_look_alikes:
            heading = tr("No duplicates found")
            advice = trn(
                "{n} file only looks like another. Switch on “Look-alikes” to see it.",
                "{n} files only look like others. Switch on “Look-alikes” to see them.",
                hidden,
            )
        else:
            heading = tr("No duplicates found")
            advice = tr("To find looser matches, lower the least similarity under File > Options.")
        self.nothing.setText(heading)
        self._advice.setText(advice)
