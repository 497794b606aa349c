"""What the matches mean, and what dupfinder is."""

from PySide6.QtWidgets import QFormLayout, QWidget

from dupfinder import __version__
from dupfinder.gui.controls import label
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.wording import RELATION_NAMES
from dupfinder.model import Relation
from dupfinder.wording.translation import tr

_MEANINGS = {
    Relation.KEEPER: tr("The file that is meant to stay. The others are compared with it."),
    Relation.IDENTICAL: tr("The very same file in another place. Nothing is lost if it goes."),
    Relation.SAME_CONTENT: tr(
        "The same text in another format, or the same picture shrunk or saved again. "
        "Nothing you would see is lost, as long as the better copy stays."
    ),
    Relation.CONTAINED: tr("An excerpt, an early draft or a crop. All of it is in the other file."),
    Relation.SIMILAR: tr("It has differences of its own, which would be lost with it."),
    Relation.LOOK_ALIKE: tr("A different file with the same layout, such as another receipt."),
}
_OTHER_WORDS = (
    (tr("In a series"), tr("One form with other numbers, as monthly bills are. All should stay.")),
    (tr("Marked"), tr("It goes to the trash, once you have seen the list and agreed.")),
    (tr("Kept"), tr("You chose to keep it, so it is never marked for you.")),
    (tr("Needed"), tr("A project, a saved web page or an album needs it where it is.")),
    (tr("Protected"), tr("It is in a folder in which nothing is ever marked or moved.")),
)


def show_meanings(parent: QWidget) -> None:
    form = QFormLayout(horizontalSpacing=20, verticalSpacing=10)
    for relation, meaning in _MEANINGS.items():
        form.addRow(label(RELATION_NAMES[relation], "strong"), label(meaning, wrap=True))
    for name, meaning in _OTHER_WORDS:
        form.addRow(label(name, "strong"), label(meaning, wrap=True))
    dialog = Dialog(parent, tr("What the matches mean"), width=760)
    dialog.fill(form)
    dialog.open()


def show_about(parent: QWidget) -> None:
    text = tr(
        "Finds files that you have more than once, shows what differs, and cleans up safely. "
        "It never uses the network. Free software under the MIT licence, built with Qt."
    )
    dialog = Dialog(parent, f"dupfinder {__version__}", width=440)
    dialog.fill(label(text, wrap=True))
    dialog.open()
