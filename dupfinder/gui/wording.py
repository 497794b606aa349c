"""What the window calls relations, files and losses."""

import os
from collections.abc import Sequence, Set
from itertools import zip_longest

from PySide6.QtCore import QDateTime, QLocale

from dupfinder.cleanup.plan import losses_of
from dupfinder.files.identity import common_folder
from dupfinder.kinds import registry
from dupfinder.model import TWINS, File, Group, Relation, Row
from dupfinder.wording.display import clock_text, percent, printable, size_text
from dupfinder.wording.terms import Message, localised
from dupfinder.wording.translation import later, tr, trn

RELATION_NAMES = {
    Relation.KEEPER: tr("Main copy"),
    Relation.IDENTICAL: tr("Exact copy"),
    Relation.SAME_CONTENT: tr("Same content"),
    Relation.CONTAINED: tr("Only a part"),
    Relation.SIMILAR: tr("Other version"),
    Relation.LOOK_ALIKE: tr("Look-alike"),
}
RELATION_TONES = {
    Relation.KEEPER: "accent",
    Relation.IDENTICAL: "good",
    Relation.SAME_CONTENT: "teal",
    Relation.CONTAINED: "violet",
    Relation.SIMILAR: "warning",
    Relation.LOOK_ALIKE: "danger",
}
LENGTH_TOLERANCE = 0.05  # by which the ratio of two lengths may lie under their similarity
NAME_LETTERS = 60  # of a file's name inside a sentence


def name_of(path: str) -> str:
    return printable(os.path.basename(path) or path)


def quoted_name(path: str) -> str:
    name = name_of(path)
    if len(name) > NAME_LETTERS:
        name = f"{name[: NAME_LETTERS // 2]}…{name[-NAME_LETTERS // 2 :]}"
    return tr("“{name}”", name=name)


def common_base(roots: Sequence[str]) -> str:
    """The start that every path under these folders has, and that the list leaves out."""
    base = roots[0] if len(roots) == 1 else common_folder(map(os.path.dirname, roots))
    return "" if os.path.dirname(base) == base else os.path.join(base, "")


def short_path(path: str, base: str = "") -> str:
    if base and base == os.path.join(path, ""):
        return name_of(path)
    if base and path.startswith(base):
        return printable(path[len(base) :])
    home = os.path.join(os.path.expanduser("~"), "")
    return printable(os.path.join("~", path[len(home) :]) if path.startswith(home) else path)


def likeness_of(row: Row, group: Group) -> str:
    """Return "82% alike" for versions of about one length, and "" where that would mislead."""
    if row.relation is not Relation.SIMILAR or row.similarity is None:
        return ""
    other = next((each for each in group.rows if each.path == row.compared_to), row)
    shorter, longer = sorted((row.file.traits.words, other.file.traits.words))
    if shorter < longer * (row.similarity - LENGTH_TOLERANCE):
        return ""  # it is the share of the shorter text, and says nothing of the rest
    return tr("{share} alike", share=percent(row.similarity, differs=True))


def on_no_folders(is_known: bool, problem: str) -> str:
    if problem:
        return tr("The folders could not be compared: {reason}.", reason=printable(problem))
    return tr("No folder repeats another") if is_known else tr("Looking at the folders…")


def files_and_size(count: int, size: int) -> str:
    return trn("{n} file, {size}", "{n} files, {size}", count, size=size_text(size))


def extent_of(file: File) -> str:
    """How much there is in the file: its length, its resolution, or its words."""
    if seconds := file.traits.seconds:
        lines = min(file.traits.width, file.traits.height)
        return tr("{length}, {lines}p", length=clock_text(max(seconds, 1)), lines=lines)
    if file.traits.words:
        return trn("{n} word", "{n} words", file.traits.words)
    return f"{file.traits.width} × {file.traits.height}" if file.traits.width else ""


def date_of(seconds: float, with_time: bool = False) -> str:
    layout = tr("d MMM yyyy, HH:mm") if with_time else tr("d MMM yyyy")
    return QLocale().toString(QDateTime.fromSecsSinceEpoch(int(seconds)), layout)


def text_of(*messages: Message, separator: str = ", ") -> str:
    """The engine's messages in the user's language, safe to put on a label."""
    return printable(localised(*messages, separator=separator))


def sentence(text: str) -> str:
    """One of the engine's messages, which start in lower case, as a sentence."""
    text = printable(text)
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")


def loss_sentence(group: Group, row: Row, marked: Set[str]) -> tuple[str, str]:
    """A tone, and one sentence on what deleting this copy, with those marked, would lose."""
    if row.file.protected:
        return "accent", tr("This file is in a protected folder, so it always stays.")
    loss = text_of(*losses_of(group, row, marked), separator="; ")
    if row.relation is Relation.KEEPER:
        said = tr("This is the main copy.")
        if group.reason:
            said = tr("This is the main copy, because {reason}.", reason=text_of(group.reason))
        return "accent", f"{said} {tr('No other can fully take its place.')}" if loss else said
    if row.file.needed and row.relation in TWINS and not row.advantages:
        return "warning", tr(
            "This copy is needed where it is: {need}.", need=text_of(row.file.needed)
        )
    other = quoted_name(row.compared_to or "")
    if name_of(row.compared_to or "") == name_of(row.path):
        other = tr("the one in {folder}", folder=quoted_name(_first_own_folder(row)))
    text = _loss(row, marked) if loss else _no_loss(row, marked)
    said = tr(text, other=other, loss=loss, what=text_of(*row.advantages))
    if row.differences and row.relation is not Relation.IDENTICAL and "{loss}" not in text:
        said += " " + tr("What differs: {differences}.", differences=text_of(*row.differences))
    tone = "danger" if row.relation is Relation.LOOK_ALIKE else "warning"
    return tone if loss else "good", said


def _first_own_folder(row: Row) -> str:
    """Return the topmost folder that holds the other file and not this one."""
    own, theirs = (os.path.dirname(p).split(os.sep) for p in (row.path, row.compared_to or ""))
    return next((b for a, b in zip_longest(own, theirs) if b and a != b), theirs[-1])


def _no_loss(row: Row, marked: Set[str]) -> str:
    if row.relation not in TWINS or row.advantages or row.compared_to in marked:
        return later("Nothing is lost if this goes, as long as another copy in its group stays.")
    if row.relation is Relation.IDENTICAL:
        return later("Nothing is lost if this copy goes: {other} is exactly the same.")
    if not registry.previews_of(row.file).text:
        return later("Nothing you would see is lost if this copy goes: {other} shows the same.")
    return later("Nothing you would read is lost if this copy goes: {other} says the same.")


def _loss(row: Row, marked: Set[str]) -> str:
    if not (row.file.companions or row.file.needed) and row.compared_to not in marked:
        if row.advantages:
            return later("This copy has {what}, which {other} lacks. That would be lost.")
        if row.relation is Relation.CONTAINED and not (
            row.file.traits.words or row.file.traits.seconds
        ):
            return later("All of this is in {other} too. You would lose only this cropped version.")
        if row.relation is Relation.CONTAINED:
            return later("All of this is in {other} too. You would lose only this shorter version.")
        if row.relation is Relation.SIMILAR:
            return later("This is not the same as {other}. Its differences would be lost.")
        if row.relation is Relation.LOOK_ALIKE:
            return later("This is a different file, which only looks like {other}.")
    return later("Something would be lost if this file went: {loss}.")
