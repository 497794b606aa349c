"""The options of a scan in plain words, and the technical ones under Advanced."""

from dataclasses import replace

from PySide6.QtWidgets import QFormLayout, QLineEdit, QSpinBox, QWidget

from dupfinder.gui.controls import STRETCH, ShortSentence, across, button, choice, down, label
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.dialogs.keep_rules import KeepRulesDialog, described
from dupfinder.gui.icons import icon
from dupfinder.gui.tasks import Task, Tasks
from dupfinder.model.options import SCHEMES, Options
from dupfinder.scanning.workers.pool import cores
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import tr, trn

_SCHEME_NAMES = {
    "one-permutation": tr("One permutation (fastest)"),
    "k-hash": tr("k independent hashes"),
    "bottom-k": tr("Bottom-k"),
}


class OptionsDialog(Dialog):
    def __init__(self, parent: QWidget, options: Options, tasks: Tasks, cache_in_use: bool) -> None:
        super().__init__(parent, tr("Options"), width=780)
        self._options, self._tasks = options, tasks
        self.threshold = QSpinBox(
            minimum=1, maximum=100, suffix="%", value=round(options.threshold)
        )
        self.exclude = QLineEdit(
            "; ".join(options.exclude), placeholderText=tr("For example: *.tmp; Drafts")
        )
        self._rules = ShortSentence(described(options.keep[0]) if options.keep else "")
        self.advanced = self._advanced()
        self.clear_cache.setEnabled(not cache_in_use)
        self.opener = button(tr("Advanced"), self._toggle, "link")
        self.opener.setIcon(icon("right"))
        rules = across(self._rules, button(tr("Change…"), self._edit_rules))
        rules.setStretch(0, 1)
        form = _form(
            (tr("Files must be at least this alike"), self.threshold),
            (tr("Leave out these names"), self.exclude),
        )
        form.addRow(label(tr("The main copy is")), rules)
        note = label(tr("These apply from the next scan."), "muted")
        self.fill(note, form, across(self.opener, STRETCH), self.advanced, confirm=tr("Save"))
        self.advanced.hide()
        self._looking = tasks.start(_cache_summary, self.cache.setText, self.cache.setText)
        self.finished.connect(lambda: self._looking.abandon())

    @property
    def options(self) -> Options:
        return replace(
            self._options,
            threshold=self.threshold.value(),
            exclude=tuple(filter(None, map(str.strip, self.exclude.text().split(";")))),
            scheme=self.scheme.currentData(),
            workers=self.workers.value() or None,
        )

    def _advanced(self) -> QWidget:
        self.scheme = choice(tr("MinHash scheme"), ((_SCHEME_NAMES[s], s) for s in SCHEMES))
        self.scheme.setCurrentIndex(SCHEMES.index(self._options.scheme))
        self.workers = QSpinBox(maximum=4 * cores())
        self.workers.setSpecialValueText(tr("One for each processor core"))
        self.workers.setValue(self._options.workers or 0)
        self.cache = label(wrap=True)
        self.clear_cache = button(tr("Forget"), self._clear_cache)
        cache = across(self.cache, self.clear_cache)
        cache.setStretch(0, 1)
        form = _form((tr("MinHash scheme"), self.scheme), (tr("Files read at once"), self.workers))
        form.addRow(label(tr("Remembered from scans")), cache)
        about = tr(
            "MinHash signatures and LSH bands propose pairs, and each pair is then checked on "
            "its content. What is remembered only makes the next scan quicker. "
            "Forgetting it keeps your decisions and the history of clean-ups."
        )
        panel = QWidget()
        panel.setLayout(down(form, label(about, "muted", wrap=True)))
        return panel

    def _toggle(self) -> None:
        self.advanced.setVisible(self.advanced.isHidden())
        self.opener.setIcon(icon("right" if self.advanced.isHidden() else "down"))
        self.fit()

    def _edit_rules(self) -> None:
        dialog = KeepRulesDialog(self, self._options.keep)

        def use() -> None:
            self._options = replace(self._options, keep=dialog.rules)
            self._rules.setText(described(dialog.rules[0]))

        dialog.accepted.connect(use)
        dialog.open()

    def _clear_cache(self) -> None:
        self._looking.abandon()
        self._looking = self._tasks.start(_cleared_cache, self.cache.setText, self.cache.setText)


def _form(*rows: tuple[str, QWidget]) -> QFormLayout:
    form = QFormLayout(horizontalSpacing=16, verticalSpacing=8)
    for name, field in rows:
        field.setAccessibleName(name)
        caption = label(name)
        caption.setMinimumWidth(9 * caption.fontMetrics().height() * 3 // 4)
        form.addRow(caption, field)
    return form


def _cache_summary(_: Task) -> str:
    from dupfinder.store.cache_file import cache_info

    info = cache_info()
    return trn("{n} file, {size}", "{n} files, {size}", info.files, size=size_text(info.size))


def _cleared_cache(task: Task) -> str:
    from dupfinder.store.cache_file import clear_cache

    clear_cache()
    return _cache_summary(task)
