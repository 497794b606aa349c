"""What the matches mean, and what dupfinder is."""

from PySide6.QtWidgets import QFormLayout, QWidget

from dupfinder import __version__
from dupfinder.gui.controls import label
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.wording import RELATION_NAMES
from dupfinder.model import Relation
from dupfinder.wording.translation import tr

_MEANINGS = {
    Relation.KEEPER: tr("The copy that the keep rules chose. The others are compared with it."),
    Relation.IDENTICAL: tr("The same, byte for byte. Deleting it loses nothing."),
    Relation.SAME_CONTENT: tr(
        "The same text in another format, or the same picture re-saved, resized or turned. "
        "Deleting it loses nothing you would see, if the better copy stays."
    ),
    Relation.CONTAINED: tr("An excerpt, an early draft or a crop. All of it is in the other file."),
    Relation.SIMILAR: tr("A version with differences of its own. Deleting it loses those."),
    Relation.LOOK_ALIKE: tr("A different file of the same layout, such as another receipt."),
}


def show_meanings(parent: QWidget) -> None:
    form = QFormLayout(horizontalSpacing=20, verticalSpacing=10)
    for relation, meaning in _MEANINGS.items():
        form.addRow(label(RELATION_NAMES[relation], "strong"), label(meaning, wrap=True))
    dialog = Dialog(parent, tr("What the matches mean"), width=600)
    dialog.fill(form)
    dialog.open()


def show_about(parent: QWidget) -> None:
    text = tr(
        "Finds near-duplicate documents and photos, shows what differs, and cleans up safely. "
        "It never uses the network. Free software under the MIT licence, built with Qt."
    )
    dialog = Dialog(parent, f"dupfinder {__version__}", width=440)
    dialog.fill(label(text, wrap=True))
    dialog.open()
