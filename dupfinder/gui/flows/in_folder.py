"""The commands on the selected file's folder, and on the folders above it."""

import os
from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from dupfinder.files.identity import ancestors
from dupfinder.gui import wording
from dupfinder.gui.actions import Do
from dupfinder.gui.context import Context
from dupfinder.gui.controls import literal
from dupfinder.review.in_folder import mark_folder, rows_in
from dupfinder.wording.translation import tr, trn


class InFolder:
    def __init__(self, context: Context) -> None:
        self._context, self._review = context, context.review
        self._commands: dict[Do, Callable[[str], None]] = {
            Do.MARK_FOLDER: self._mark,
            Do.KEEP_FOLDER: self._keep,
            Do.PROTECT_FOLDER: self._protect,
            Do.FILTER_FOLDER: context.page.filters.show_folder,
        }
        context.actions.bind({do: partial(self._on_own_folder, do) for do in self._commands})
        menu = context.page.files.menu
        self.above = menu.addMenu(tr("The folders above it"))
        following = menu.actions()[menu.actions().index(context.actions[Do.FILTER_FOLDER]) + 1]
        menu.insertMenu(following, self.above)
        menu.aboutToShow.connect(self._list_folders_above)

    def _folders(self) -> list[str]:
        """Return the selected file's folder, and those above it up to the scanned one."""
        line, known = self._context.page.list.current(), self._review.findings.folders
        return [f for f in ancestors(os.path.dirname(line.row.path)) if f in known] if line else []

    def _on_own_folder(self, command: Do) -> None:
        for folder in self._folders()[:1]:
            self._commands[command](folder)

    def _list_folders_above(self) -> None:
        for old in self.above.findChildren(QMenu):
            old.deleteLater()
        self.above.clear()
        for folder in self._folders()[1:]:
            menu = self.above.addMenu(literal(wording.quoted_name(folder)))
            for command, act in self._commands.items():
                menu.addAction(self._context.actions[command].text(), partial(act, folder))
        self.above.setEnabled(self._context.job is None and not self.above.isEmpty())

    def _mark(self, folder: str) -> None:
        self._context.protection.reload()
        marks = self._review.marks
        self._review.edit(tr("marking a folder's files"), mark_folder(marks, folder))
        rows = rows_in(marks, folder)
        marked, name = sum(row.path in marks.marked for row in rows), wording.quoted_name(folder)
        said = trn(
            "{n} file is marked in {name}.", "{n} files are marked in {name}.", marked, name=name
        )
        if left := len(rows) - marked:
            said += " " + trn(
                "{n} stays, as it is kept, needed, or has no copy as good elsewhere.",
                "{n} stay, as they are kept, needed, or have no copy as good elsewhere.",
                left,
            )
        self._context.page.say(said)

    def _keep(self, folder: str) -> None:
        paths = [row.path for row in rows_in(self._review.marks, folder)]
        self._review.edit(tr("keeping a folder's files"), self._review.marks.keep(paths))
        name = wording.quoted_name(folder)
        self._context.page.say(
            trn(
                "{n} file is kept in {name}.",
                "{n} files are kept in {name}.",
                len(paths),
                name=name,
            )
        )

    def _protect(self, folder: str) -> None:
        context = self._context
        context.protection.set(folder, True)
        if context.protection.has(folder):
            text = tr(
                "{name} is protected: nothing in it is marked or moved. "
                "A new scan makes its files the main copies.",
                name=wording.quoted_name(folder),
            )
            offers = (
                context.offer(Do.SCAN, tr("Scan again")),
                context.offer(Do.PROTECTED, tr("Protected folders…")),
            )
            context.banner.say("good", text, *offers)
