"""Lists of files, each with a reason: skipped, refused, or holding something of their own."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from dupfinder.gui.controls import label
from dupfinder.gui.dialogs.dialog import Dialog, Table
from dupfinder.gui.wording import sentence, short_path, text_of
from dupfinder.model import ScanResult
from dupfinder.model.remarks import by_bytes
from dupfinder.wording.translation import tr, trn

WIDTH = 860


class ReasonTable(Table):
    def __init__(self, title: str, base: str, lines: int) -> None:
        super().__init__(title, (tr("File"), title), min(lines, 3), tall=True, wished_lines=lines)
        self.texts.formats = (lambda path: short_path(path, base), sentence)


def show_reasons(
    parent: QWidget, title: str, rows: Sequence[tuple[str, str]], base: str, about: str = ""
) -> None:
    dialog = Dialog(parent, title, WIDTH if rows else 440)
    table = ReasonTable(tr("Reason"), base, min(len(rows), 8))
    table.show_rows(rows)
    parts = [label(about, "muted", wrap=True)] if about else []
    dialog.fill(*parts, table, stretch=table)
    table.setVisible(bool(rows))
    dialog.open()


def show_skipped(parent: QWidget, result: ScanResult, base: str) -> None:
    skipped = result.skipped
    faults = sum(not each.by_default for each in skipped)
    rows = [
        (each.path, text_of(each.message))
        for each in sorted(skipped, key=lambda each: each.by_default)
    ]
    said = [] if rows else [tr("Nothing was skipped.")]
    if faults:
        said.append(trn("{n} could not be checked.", "{n} could not be checked.", faults))
    if others := len(skipped) - faults:
        said.append(trn("{n} was left out on purpose.", "{n} were left out on purpose.", others))
        said.append(tr("To scan a folder that was left out, add it by itself."))
    if result.by_bytes:
        said.append(text_of(by_bytes(result)))
    show_reasons(parent, tr("Skipped files"), rows, base, " ".join(said))
