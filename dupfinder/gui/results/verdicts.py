"""The sentence above the comparison: what the selected file is, and what its going would lose."""

from dupfinder.gui import wording
from dupfinder.gui.findings import Findings
from dupfinder.gui.listing.model import Line
from dupfinder.gui.listing.view import GroupList
from dupfinder.model import TWINS
from dupfinder.queries.chronology import Evidence
from dupfinder.wording.translation import tr, trn

_ORDER_KNOWN_BY = {
    Evidence.DATES_INSIDE: tr("The order goes by the dates written in them."),
    Evidence.CONTENT: tr("The order goes by how the text grew."),
    Evidence.NAMES: tr("The order goes by their texts and names."),
    Evidence.FILE_DATES: tr("The order is a guess from the files' dates."),
}


def verdict_on(line: Line, groups: GroupList, findings: Findings) -> tuple[str, str]:
    """Return a tone and a text."""
    row, lines = line.row, groups.lines
    pair = groups.selected_pair()
    if pair and pair[0].row.path != pair[1].row.compared_to:
        return "accent", tr("These are the two files that you have selected.")
    if reason := findings.changed.get(row.path):
        return "danger", tr(
            "This file will not be moved: {reason}.", reason=wording.text_of(reason)
        )
    if row.compared_to in findings.changed and not lines.is_instalment(line):
        return "danger", tr("The other file has changed or gone, so this may be the only copy.")
    chronology = groups.chronologies.of(line.group)
    order = _ORDER_KNOWN_BY[chronology.evidence] if chronology else ""
    if lines.is_instalment(line):
        text = trn(
            "One of a series of {n} file with other numbers in each. None replaces another.",
            "One of a series of {n} files with other numbers in each. None replaces another.",
            sum(each.relation not in TWINS for each in line.group),
        )
        return "accent", f"{text} {order}".strip()
    tone, text = wording.loss_sentence(line.group, row, findings.marks.marked)
    return tone, f"{text} {order}".strip() if lines.is_main(line) else text
