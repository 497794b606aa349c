"""Every command of the window, with its keys and its place in the menus."""

from collections.abc import Callable, Iterable, Mapping
from enum import Enum
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QWidget

from dupfinder.system.keys import for_this_system
from dupfinder.wording.translation import tr


class Spec(NamedTuple):
    text: str
    keys: str = ""  # several are parted by spaces
    tip: str = ""
    checkable: bool = False


class Do(Enum):
    ADD_FOLDER = Spec(tr("&Add a folder…"), "Ctrl+O")
    FOLDERS = Spec(tr("&First page"), "Ctrl+L", tr("Choose other folders, or another task"))
    SCAN = Spec(tr("&Scan"), "F5")
    FULL_SCAN = Spec(
        tr("Look for smaller copies and versio&ns too"), "", tr("Scan the same folders in full")
    )
    MISSING = Spec(tr("Can I &delete this folder?"))
    PAUSE = Spec(tr("&Pause the scan"), "Ctrl+P", checkable=True)
    CANCEL = Spec(tr("&Cancel"), "Esc")
    SAMPLES = Spec(tr("Tr&y it on sample files"))
    FIND = Spec(tr("Do I already &have a file?…"), "Ctrl+Shift+O")
    WATCH = Spec(
        tr("&Watch for new duplicates"),
        "",
        tr("Tell me when a new file is like one already in these folders"),
        True,
    )
    EXPORT = Spec(tr("&Export…"), "Ctrl+E", tr("Save the results as a report, in CSV or JSON"))
    OPEN_REPORT = Spec(tr("Open a &report…"), "", tr("Show the results that a report holds"))
    COMPARE_TWO = Spec(tr("Compare &two files…"))
    OPTIONS = Spec(tr("&Options…"), "Ctrl+,")
    QUIT = Spec(tr("&Quit"), "Ctrl+Q")

    UNDO = Spec(tr("&Undo"), "Ctrl+Z")
    REDO = Spec(tr("&Redo"), "Ctrl+Shift+Z Ctrl+Y")
    KEEP = Spec(tr("Kee&p"), "K", tr("It is never marked for you, in this scan or a later one"))
    UNDECIDED = Spec(tr("Leave undec&ided"), "U", tr("Neither keep it nor mark it"))
    DELETE = Spec(
        tr("&Mark for the trash"),
        "D Del",
        tr("Mark it for the trash. Nothing moves until you agree"),
    )
    TOGGLE = Spec(tr("Mark or unmar&k"), "Space")
    MAKE_KEEPER = Spec(
        tr("Make this the m&ain copy"),
        "Shift+K",
        tr("Compare the rest of the group with this file"),
    )
    NOT_DUPLICATES = Spec(tr("&Not duplicates"), "X", tr("Do not offer these files together again"))
    MARK_SAFE = Spec(
        tr("Mark &safe copies"),
        "Ctrl+M",
        tr("Mark the exact, smaller and converted copies that hold nothing of their own"),
    )
    MARK_EXACT = Spec(tr("Mark &exact copies only"))
    MARK_FOLDER = Spec(
        tr("Mark all in this &folder"), "", tr("Only files that have a copy as good are marked")
    )
    KEEP_FOLDER = Spec(tr("Keep all in this f&older"))
    PROTECT_FOLDER = Spec(tr("Pro&tect this folder"))
    FILTER_FOLDER = Spec(tr("Show only this fol&der"))
    CLEAR_MARKS = Spec(tr("&Clear all marks"), "Ctrl+Shift+M")
    KEEP_RULES = Spec(tr("&How the main copy is chosen…"))
    CLEAN_UP = Spec(tr("Mo&ve marked files to the trash…"), "Ctrl+Return Ctrl+Enter")

    SHOW_OVERVIEW = Spec(tr("O&verview"), "Ctrl+1", checkable=True)
    SHOW_FOLDERS = Spec(tr("Fol&ders"), "Ctrl+2", tr("The folders that repeat another"), True)
    SHOW_FILES = Spec(tr("F&iles"), "Ctrl+3", tr("Each group, with a comparison"), True)
    SHOW_THUMBNAILS = Spec(tr("&Thumbnails"), "Ctrl+4", tr("Many groups at a glance"), True)
    UP = Spec(tr("Previous file"), "Up")
    DOWN = Spec(tr("Next file"), "Down")
    PREVIOUS_GROUP = Spec(tr("&Previous group"), "P")
    NEXT_GROUP = Spec(tr("&Next group"), "N")
    OPEN_GROUP = Spec(tr("&Open the group"), "Right")
    CLOSE_GROUP = Spec(tr("&Close the group"), "Left")
    OPEN_ALL = Spec(tr("Open all groups"), "Shift+Right")
    CLOSE_ALL = Spec(tr("Close all groups"), "Shift+Left")
    FILTER = Spec(tr("&Filter by name"), "Ctrl+F")
    LOOK_ALIKES = Spec(
        tr("Show &look-alikes"),
        "",
        tr("Also show different files of one layout, such as two receipts"),
        True,
    )

    NEXT_VIEW = Spec(tr("Next way to &compare"), "V")
    ENLARGE = Spec(tr("Use the whole window"), "E", checkable=True)
    FLIP = Spec(tr("&Flip between the two"), "F")
    NEXT_CHANGE = Spec(tr("&Next change or page"), "]")
    PREVIOUS_CHANGE = Spec(tr("&Previous change or page"), "[")
    ZOOM_IN = Spec(tr("Zoom &in"), "+ = Ctrl++")
    ZOOM_OUT = Spec(tr("Zoom &out"), "- Ctrl+-")
    ZOOM_FIT = Spec(tr("Fi&t"), "0")
    ZOOM_ACTUAL = Spec(tr("&Actual size"), "1")
    WHY = Spec(tr("&Why do these match?"), "W")
    FIND_LIKE = Spec(tr("Find files &like this"), "L")
    OPEN = Spec(tr("Op&en"), "O")
    REVEAL = Spec(tr("&Show in the file manager"), "Shift+O")
    COPY_PATH = Spec(tr("Cop&y the path"), "Ctrl+Shift+C")

    SKIPPED = Spec(tr("&Skipped files…"))
    HISTORY = Spec(tr("&History of clean-ups…"), "Ctrl+Shift+H")
    DECISIONS = Spec(tr("“&Not duplicates” list…"))
    PROTECTED = Spec(tr("&Protected folders…"))
    SYSTEM_THEME = Spec(tr("Light or dark with the s&ystem"), checkable=True)
    LIGHT_THEME = Spec(tr("&Light"), checkable=True)
    DARK_THEME = Spec(tr("&Dark"), checkable=True)

    HELP = Spec(tr("&What the matches mean"), "F1")
    INSTALL = Spec(tr("Add dupfinder to the applications &menu"))
    ABOUT = Spec(tr("&About dupfinder"))


Entries = tuple[tuple[Do, ...], ...]  # sections, with a line between them
_FILE_ACTIONS = (Do.OPEN, Do.REVEAL, Do.COPY_PATH)
_MARKING = (Do.KEEP, Do.DELETE, Do.UNDECIDED, Do.TOGGLE, Do.MAKE_KEEPER, Do.NOT_DUPLICATES)
_ON_FOLDER = (Do.MARK_FOLDER, Do.KEEP_FOLDER, Do.PROTECT_FOLDER, Do.FILTER_FOLDER)
MENUS: dict[str, Entries] = {
    tr("&File"): (
        (Do.ADD_FOLDER, Do.FOLDERS, Do.SCAN, Do.FULL_SCAN, Do.PAUSE, Do.CANCEL, Do.SAMPLES),
        (Do.MISSING, Do.FIND, Do.COMPARE_TWO, Do.WATCH),
        (Do.OPEN_REPORT, Do.EXPORT, Do.OPTIONS),
        (Do.QUIT,),
    ),
    tr("&Edit"): (
        (Do.UNDO, Do.REDO),
        _MARKING,
        _ON_FOLDER,
        (Do.MARK_SAFE, Do.MARK_EXACT, Do.CLEAR_MARKS, Do.KEEP_RULES),
        (Do.CLEAN_UP,),
    ),
    tr("&Go"): (
        (Do.SHOW_OVERVIEW, Do.SHOW_FOLDERS, Do.SHOW_FILES, Do.SHOW_THUMBNAILS),
        (Do.UP, Do.DOWN, Do.PREVIOUS_GROUP, Do.NEXT_GROUP),
        (Do.OPEN_GROUP, Do.CLOSE_GROUP, Do.OPEN_ALL, Do.CLOSE_ALL),
        (Do.FILTER, Do.LOOK_ALIKES),
    ),
    tr("&Compare"): (
        (Do.NEXT_VIEW, Do.ENLARGE, Do.FLIP, Do.NEXT_CHANGE, Do.PREVIOUS_CHANGE),
        (Do.ZOOM_IN, Do.ZOOM_OUT, Do.ZOOM_FIT, Do.ZOOM_ACTUAL),
        (Do.WHY, Do.FIND_LIKE),
        _FILE_ACTIONS,
    ),
    tr("&View"): (
        (Do.SKIPPED, Do.HISTORY, Do.DECISIONS, Do.PROTECTED),
        (Do.SYSTEM_THEME, Do.LIGHT_THEME, Do.DARK_THEME),
    ),
    tr("&Help"): ((Do.HELP,), (Do.INSTALL, Do.ABOUT)),
}
CONTEXT_MENU: Entries = (
    (Do.KEEP, Do.DELETE, Do.UNDECIDED, Do.MAKE_KEEPER, Do.NOT_DUPLICATES),
    _ON_FOLDER,
    (Do.WHY, Do.FIND_LIKE),
    _FILE_ACTIONS,
)
# Other controls need these keys, so they are commands only while the list has the focus.
LIST_KEYS = (Do.TOGGLE, Do.UP, Do.DOWN, Do.OPEN_GROUP, Do.CLOSE_GROUP, Do.OPEN_ALL, Do.CLOSE_ALL)
_ROLES = {
    Do.QUIT: QAction.MenuRole.QuitRole,
    Do.OPTIONS: QAction.MenuRole.PreferencesRole,
    Do.ABOUT: QAction.MenuRole.AboutRole,
}


class Actions(dict[Do, QAction]):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__({command: _action(window, command) for command in Do})
        for title, entries in MENUS.items():
            self.fill(window.menuBar().addMenu(title), entries)

    def fill(self, menu: QMenu, entries: Entries) -> QMenu:
        for section in entries:
            menu.addSeparator()
            menu.addActions([self[command] for command in section])
        return menu

    def bind(self, handlers: Mapping[Do, Callable[[], object]]) -> None:
        for command, handler in handlers.items():
            self[command].triggered.connect(lambda _=False, handler=handler: handler())

    def enable(self, commands: Iterable[Do], enabled: bool) -> None:
        for command in commands:
            self[command].setEnabled(enabled)

    def give_list_keys_to(self, widget: QWidget) -> None:
        widget.addActions([self[command] for command in LIST_KEYS])


def _action(window: QMainWindow, command: Do) -> QAction:
    spec: Spec = command.value
    action = QAction(spec.text, window)
    action.setShortcuts([QKeySequence(keys) for keys in for_this_system(spec.keys.split())])
    action.setStatusTip(spec.tip)
    action.setCheckable(spec.checkable)
    action.setMenuRole(_ROLES.get(command, QAction.MenuRole.NoRole))
    if command in LIST_KEYS:
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    return action
