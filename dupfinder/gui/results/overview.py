"""The first thing seen after a scan: what was found, in four portions with one action each."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QBoxLayout, QFrame, QWidget

from dupfinder.gui import wording
from dupfinder.gui.actions import Actions, Do
from dupfinder.gui.controls import (
    STRETCH,
    Glyph,
    across,
    action_button,
    button,
    down,
    label,
    literal,
    scrolling_column,
    set_look,
)
from dupfinder.gui.findings import Findings, outermost
from dupfinder.gui.listing.selection import Showing
from dupfinder.review.overview import Portion
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import tr, trn

WIDTH = 980


class Card(QFrame):
    """One portion: how many, what they are, the space that they take, and what to do."""

    def __init__(
        self, icon: str, tone: str, show: Callable[[], object], act: Callable[[], object]
    ) -> None:
        super().__init__()
        self.setProperty("look", "card")
        self.title, self.about = label(look="strong", wrap=True), label(look="muted", wrap=True)
        self.space = label(look="heading")
        self.space.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.link, self.action = button(tr("Show"), show, "link"), button("", act)
        keeping_its_room = self.link.sizePolicy()
        keeping_its_room.setRetainSizeWhenHidden(True)
        self.link.setSizePolicy(keeping_its_room)
        self._glyph, self._icon, self._tone = Glyph(icon, tone, 28), icon, tone
        texts = down(STRETCH, self.title, self.about, STRETCH, spacing=1)
        row = across(4, self._glyph, 4, texts, self.space, 4, self.link, self.action, margin=9)
        row.setStretchFactor(texts, 1)
        self.setLayout(row)

    def put(
        self, title: str, about: str, size: int | None, action: str, done: bool = False
    ) -> None:
        """Fill the card. A `size` of None means that the portion is empty, and has no action."""
        self.title.setText(title)
        self.about.setText(about)
        self.about.setVisible(bool(about))
        self.space.setText("" if size is None else size_text(size))
        self.action.setText(literal(action))
        self.link.setAccessibleName(tr("Show: {what}", what=title))
        for widget in (self.link, self.action):
            widget.setVisible(size is not None)
        set_look(self.title, "muted" if size is None else "strong")
        tone = "faint" if size is None else self._tone
        self._glyph.change(*(("good", "good") if done else (self._icon, tone)))


class OverviewPage(QWidget):
    show_files = Signal(object)  # with a Showing
    show_folders = Signal()
    portion_toggled = Signal(object)  # with the paths of a portion, to be marked or unmarked
    folders_toggled = Signal()
    key_pressed = Signal(object)  # one that the list of files knows what to do with

    def __init__(self, actions: Actions) -> None:
        super().__init__()
        self.heading, self.advice = label(look="title", wrap=True), label(look="muted", wrap=True)
        self._portions = (Portion(), Portion())
        self._has_spare_folders = False
        self.folders = Card("folder", "accent", self.show_folders.emit, self._act_on_folders)
        self.exact = self._card("copies", "good", Showing.EXACT, partial(self._toggle, 0))
        self.lesser = self._card("smaller", "teal", Showing.SAME_CONTENT, partial(self._toggle, 1))
        look = partial(self.show_files.emit, Showing.TO_LOOK_AT)
        self.versions = self._card("versions", "warning", Showing.TO_LOOK_AT, look)
        self.cards = (self.folders, self.exact, self.lesser, self.versions)
        self.remarks = label(look="muted", wrap=True)
        self.series = button("", partial(self.show_files.emit, Showing.SERIES), "link")
        self.skipped = action_button(actions[Do.SKIPPED], look="link")
        self.protected = action_button(actions[Do.PROTECTED], tr("Protected folders"), "link")
        self.look_alikes = action_button(actions[Do.LOOK_ALIKES], look="link")
        self.full_scan = action_button(actions[Do.FULL_SCAN], look="link")
        self._others = action_button(actions[Do.FOLDERS], tr("Choose other folders"), "primary")
        self._build()
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        actions.give_list_keys_to(self)

    def _card(self, icon: str, tone: str, showing: Showing, act: Callable[[], object]) -> Card:
        return Card(icon, tone, partial(self.show_files.emit, showing), act)

    def _build(self) -> None:
        links = (self.full_scan, self.series, self.skipped, self.look_alikes, self.protected)
        column = QWidget(maximumWidth=WIDTH)
        parts: tuple[QWidget | QBoxLayout, ...] = (
            down(self.heading, self.advice, 4, spacing=2),
            *self.cards,
            across(self._others, STRETCH),
            self.remarks,
            across(*links, STRETCH, spacing=2),
        )
        column.setLayout(down(STRETCH, *parts, STRETCH, STRETCH, spacing=7))
        self.setLayout(down(scrolling_column(column)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key
        moves = (key.Key_Home, key.Key_End, key.Key_Up, key.Key_Down, key.Key_PageDown)
        if event.key() in moves or event.matches(QKeySequence.StandardKey.SelectAll):
            self.key_pressed.emit(event)
        else:
            super().keyPressEvent(event)

    def describe(self, findings: Findings) -> None:
        overview, marked = findings.overview, findings.marks.marked
        exact, lesser = self._portions = overview.exact, overview.lesser
        found = bool(findings.marks.groups) or bool(findings.pairs)
        self.heading.setText(_heading(findings, found))
        self.advice.setText(_advice(findings, found))
        for card in self.cards:
            card.setVisible(found)
        self._others.setVisible(not found)
        self._put_portion(self.exact, exact, len(exact.paths & marked), _exact_texts(exact))
        self._put_portion(self.lesser, lesser, len(lesser.paths & marked), _lesser_texts(findings))
        self._put_folders(findings)
        self._put_versions(findings)
        self._put_remarks(findings)
        widest = max(card.action.sizeHint().width() for card in self.cards)
        for card in self.cards:
            card.action.setMinimumWidth(widest)

    def _toggle(self, place: int) -> None:
        self.portion_toggled.emit(self._portions[place].paths)

    def _put_portion(
        self, card: Card, portion: Portion, marked: int, texts: tuple[str, str]
    ) -> None:
        count, (title, about) = len(portion.paths), texts
        done = 0 < count == marked
        if done:
            about = tr("Marked. They stay where they are until you press “Move to the trash”.")
        elif marked:
            about += " " + trn("{n} is marked.", "{n} are marked.", marked)
        action = tr("Unmark them") if done else tr("Mark them")
        card.put(title, about, portion.size if count else None, action, done)
        card.action.setAccessibleName(tr("{action}: {what}", action=action, what=title))

    def _act_on_folders(self) -> None:
        (self.folders_toggled if self._has_spare_folders else self.show_folders).emit()

    def _put_folders(self, findings: Findings) -> None:
        card, pairs, spare = self.folders, outermost(findings.pairs), findings.spare_folders()
        self._has_spare_folders = bool(spare)
        if not pairs:
            title = wording.on_no_folders(findings.survey is not None, findings.survey_problem)
            card.put(title, "", None, "")
            return
        title = trn(
            "{n} folder that repeats another", "{n} folders that repeat another", len(pairs)
        )
        if not spare:
            about = tr("None can simply go. Look at each pair, and choose the side to keep.")
            card.put(title, about, sum(pair.size for pair in pairs), tr("Look at them"))
            card.action.setAccessibleName(
                tr("{action}: {what}", action=tr("Look at them"), what=title)
            )
            card.link.hide()
            return
        example = min(spare, key=lambda pair: (pair.is_archive, -pair.size))
        about = trn(
            "{name} can go as a whole.",
            "{n} can go as a whole, such as {name}.",
            len(spare),
            name=tr("“{name}”", name=wording.short_path(example.path, findings.base)),
        )
        if not example.is_archive:
            about += " " + tr("The files inside are among the copies below.")
        done = all(pair.path in findings.folder_marks.marked for pair in spare)
        count = len(spare)
        action = (
            trn("Unmark it", "Unmark these {n}", count)
            if done
            else trn("Mark it", "Mark these {n}", count)
        )
        card.put(title, about, sum(pair.size for pair in spare), action, done)
        card.action.setAccessibleName(tr("{action}: {what}", action=action, what=title))

    def _put_versions(self, findings: Findings) -> None:
        portion = findings.overview.to_look_at
        count = len(portion.paths)
        title = trn("{n} version that needs a look", "{n} versions that need a look", count)
        about = tr(
            "Drafts, edits and crops. Each has something of its own, so only you can choose."
        )
        if not count:
            title, about = tr("No versions need a look"), ""
        self.versions.put(title, about, portion.size if count else None, tr("Look at them"))
        self.versions.link.hide()
        self.versions.setHidden(self.versions.isHidden() or findings.options.exact)

    def _put_remarks(self, findings: Findings) -> None:
        overview, result = findings.overview, findings.result
        staying = trn(
            "{n} more copy stays, as it is protected, kept, or needed where it is.",
            "{n} more copies stay, as they are protected, kept, or needed where they are.",
            overview.staying,
        )
        series = trn(
            "{n} file belongs to a series, such as monthly bills, and is no duplicate.",
            "{n} files belong to a series, such as monthly bills, and are no duplicates.",
            overview.files_in_series,
        )
        said = [text for text, n in ((staying, overview.staying), (series, overview.series)) if n]
        self.remarks.setText(" ".join(said))
        self.remarks.setVisible(bool(said))
        self.series.setText(trn("Show {n} series", "Show {n} series", overview.series))
        self.series.setVisible(overview.series > 0)
        skipped = tr("What was skipped ({count:,})", count=len(result.skipped))
        self.skipped.setText(skipped if result.skipped else tr("What was checked"))
        self.skipped.setVisible(bool(result.skipped or result.by_bytes))
        hidden = result.hidden_look_alikes
        self.look_alikes.setText(trn("Show {n} look-alike", "Show {n} look-alikes", hidden))
        self.look_alikes.setVisible(hidden > 0 and not findings.options.look_alikes)
        self.full_scan.setVisible(findings.options.exact)
        self.protected.setVisible(bool(result.protected))


def _spare_size(findings: Findings) -> int:
    """Return the bytes that all safe marks would free.

    The files of a spare folder are counted as copies, unless they are packed in an archive.
    """
    exact, lesser, folders = (
        findings.overview.exact,
        findings.overview.lesser,
        findings.spare_folders(),
    )
    archives = (pair for pair in folders if pair.is_archive and pair.path not in exact.paths)
    size = exact.size + lesser.size + sum(pair.size for pair in archives)
    return max(size, sum(pair.size for pair in folders))


def _heading(findings: Findings, found: bool) -> str:
    if size := _spare_size(findings):
        return tr("{size} can be freed without losing anything", size=size_text(size))
    if found:
        return tr("No spare copies are left") if findings.is_cleaned else tr("No spare copies")
    return tr("All done") if findings.result.groups else tr("No duplicates found")


def _advice(findings: Findings, found: bool) -> str:
    if findings.has_marks:
        return tr("Next, press “Move to the trash”. It shows you the list before anything moves.")
    if found and not _spare_size(findings):
        return tr("What is left is for you to judge. It can just as well stay.")
    if found:
        return tr("Mark what may go. Nothing moves until you have seen the list and agreed.")
    if findings.result.groups:
        return tr("No duplicates are left in these folders.")
    if findings.options.exact:
        return tr("This quick scan looked only for exact copies. A full scan may find more.")
    return tr("To find files that are less alike, lower the percentage under File > Options.")


def _exact_texts(portion: Portion) -> tuple[str, str]:
    if not (count := len(portion.paths)):
        return tr("No spare exact copies"), ""
    about = tr("The very same file in another place. One of each always stays.")
    return trn("{n} exact copy", "{n} exact copies", count), about


def _lesser_texts(findings: Findings) -> tuple[str, str]:
    if findings.options.exact:
        return tr("Smaller copies and versions were not looked for"), tr("This was a quick scan.")
    if not (count := len(findings.overview.lesser.paths)):
        return tr("No smaller or converted copies"), ""
    about = tr("The same picture or text, shrunk or saved another way. The better one stays.")
    return trn("{n} smaller or converted copy", "{n} smaller or converted copies", count), about
