"""Which commands can be used in the window's present state."""

from dupfinder.gui.actions import LIST_KEYS, Do
from dupfinder.gui.comparison.pane import View
from dupfinder.gui.context import Context
from dupfinder.wording.translation import tr

_WHEN_IDLE = (
    Do.ADD_FOLDER,
    Do.SAMPLES,
    Do.FIND,
    Do.MISSING,
    Do.OPEN_REPORT,
    Do.COMPARE_TWO,
    Do.OPTIONS,
    Do.HISTORY,
    Do.DECISIONS,
    Do.PROTECTED,
    Do.KEEP_RULES,
)
_WITH_A_FILE = (
    *LIST_KEYS,
    Do.NEXT_GROUP,
    Do.PREVIOUS_GROUP,
    Do.NEXT_VIEW,
    Do.ENLARGE,
    Do.OPEN,
    Do.REVEAL,
    Do.COPY_PATH,
    Do.FILTER_FOLDER,
)
_EDITS_OF_A_FILE = (
    Do.KEEP,
    Do.DELETE,
    Do.UNDECIDED,
    Do.TOGGLE,
    Do.NOT_DUPLICATES,
    Do.MARK_SAFE,
    Do.MARK_EXACT,
    Do.MARK_FOLDER,
    Do.KEEP_FOLDER,
    Do.PROTECT_FOLDER,
    Do.WHY,
    Do.FIND_LIKE,
)
_STILL = (View.GRID, View.DETAILS)
_ZOOMS = (Do.ZOOM_IN, Do.ZOOM_OUT, Do.ZOOM_FIT, Do.ZOOM_ACTUAL)


def keep_actions_current(context: Context) -> None:
    page = context.page
    signals = (context.changed, context.review.stepped, context.start.changed)
    for signal in (*signals, page.pane.shown, page.shown.updated):
        signal.connect(lambda: _update(context))
    _update(context)


def _update(context: Context) -> None:
    actions, review, pane = context.actions, context.review, context.page.pane
    idle, reviewing = context.job is None, context.is_on(context.page)
    editing = idle and reviewing
    line = context.page.list.current() if reviewing else None
    # There, only the clean-up is undone, and no step of results that are out of sight.
    is_clean_up = bool(review.done) and review.done[-1].redo is None
    has_cleared_folder = context.is_on(context.missing) and is_clean_up
    lines = context.page.list.lines
    can_lead = line is not None and not (lines.is_main(line) or lines.is_series(line))
    chosen = context.is_on(context.missing) or context.start.is_ready
    for commands, enabled in (
        (_WHEN_IDLE, idle),
        ([Do.PAUSE], context.is_on(context.progress)),
        ([Do.SCAN], idle and (reviewing or chosen)),
        ([Do.FOLDERS], idle and not context.is_on(context.start)),
        ([Do.LOOK_ALIKES], editing and not review.findings.options.exact),
        ([Do.FULL_SCAN], editing and review.findings.options.exact),
        ([Do.SHOW_OVERVIEW, Do.SHOW_FOLDERS], reviewing),
        ([Do.FILTER, Do.SHOW_FILES, Do.SHOW_THUMBNAILS], reviewing and bool(review.marks.groups)),
        ([Do.SKIPPED, Do.WATCH], review.is_open),
        ([Do.EXPORT], editing and bool(review.marks.groups)),
        ([Do.CLEAN_UP, Do.CLEAR_MARKS], editing and review.findings.has_marks),
        ([Do.UNDO], (editing and bool(review.done)) or (idle and has_cleared_folder)),
        ([Do.REDO], editing and bool(review.undone)),
        (_WITH_A_FILE, line is not None),
        (_EDITS_OF_A_FILE, idle and line is not None),
        ([Do.MAKE_KEEPER], idle and can_lead),
        ([Do.FLIP], line is not None and View.FLIP in pane.offered),
        ([Do.NEXT_CHANGE, Do.PREVIOUS_CHANGE], line is not None and pane.view not in _STILL),
        (_ZOOMS, line is not None and pane.view not in (*_STILL, View.TEXT, View.FILMSTRIPS)),
    ):
        actions.enable(commands, enabled)
    last = review.done[-1].name if review.done else ""
    following = review.undone[-1].name if review.undone else ""
    actions[Do.UNDO].setText(tr("&Undo {step}", step=last).strip())
    actions[Do.REDO].setText(tr("&Redo {step}", step=following).strip())
    context.start.resume.setVisible(review.is_open)
