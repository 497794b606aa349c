"""What the window calls relations, files and losses."""

import os
from collections.abc import Sequence, Set

from PySide6.QtCore import QDateTime, QLocale

from dupfinder.cleanup.plan import losses_of
from dupfinder.kinds import registry
from dupfinder.model import TWINS, File, Group, Relation, Row
from dupfinder.wording.display import percent, printable
from dupfinder.wording.terms import Message, localised
from dupfinder.wording.translation import later, tr, trn

RELATION_NAMES = {
    Relation.KEEPER: tr("Keeper"),
    Relation.IDENTICAL: tr("Identical"),
    Relation.SAME_CONTENT: tr("Same content"),
    Relation.CONTAINED: tr("Part of it"),
    Relation.SIMILAR: tr("Similar"),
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
    try:
        base = os.path.commonpath([os.path.dirname(root) for root in roots])
    except ValueError:  # no folders, or several drives
        return ""
    return "" if os.path.dirname(base) == base else os.path.join(base, "")


def short_path(path: str, base: str = "") -> str:
    if base and path.startswith(base):
        return printable(path[len(base) :])
    home = os.path.join(os.path.expanduser("~"), "")
    return printable(os.path.join("~", path[len(home) :]) if path.startswith(home) else path)


def similarity_of(row: Row) -> str:
    return percent(row.similarity, row.relation is Relation.SIMILAR)


def extent_of(file: File) -> str:
    """How much there is in the file: its resolution, or its words."""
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
        return "accent", tr("This file is in a protected folder, so it cannot be deleted.")
    loss = text_of(*losses_of(group, row, marked), separator="; ")
    if row.relation is Relation.KEEPER:
        if loss:
            return "accent", tr("This is the copy to keep: no other can fully take its place.")
        return "accent", tr(
            "This is the copy to keep; deleting it is harmless only if its twin stays."
        )
    other = quoted_name(row.compared_to or "")
    if name_of(row.compared_to or "") == name_of(row.path):
        other = tr("the other file")
    note = f" ({text_of(*row.differences)})" if row.differences else ""
    text = _loss(row, marked) if loss else _no_loss(row, marked)
    tone = "danger" if row.relation is Relation.LOOK_ALIKE else "warning"
    return tone if loss else "good", tr(
        text, other=other, note=note, loss=loss, what=text_of(*row.advantages)
    )


def _no_loss(row: Row, marked: Set[str]) -> str:
    if row.relation not in TWINS or row.advantages or row.compared_to in marked:
        return later("Deleting this copy loses nothing, as long as its twin in this group stays.")
    if row.relation is Relation.IDENTICAL:
        return later("Deleting this copy loses nothing: {other} is the same, byte for byte.")
    if not registry.previews_of(row.file).text:
        return later(
            "Deleting this copy{note} loses nothing you would see: {other} shows the same."
        )
    return later("Deleting this copy{note} loses nothing you would read: {other} says the same.")


def _loss(row: Row, marked: Set[str]) -> str:
    if not row.file.companions and row.compared_to not in marked:
        if row.advantages:
            return later("Deleting this copy would lose {what}, which {other} lacks.")
        if row.relation is Relation.CONTAINED:
            return later("Deleting this copy{note} would lose only this cut: it is all in {other}.")
        if row.relation is Relation.SIMILAR:
            return later("Deleting this copy would lose what sets it apart from {other}{note}.")
        if row.relation is Relation.LOOK_ALIKE:
            return later(
                "Deleting this would lose a different file, which only looks like {other}."
            )
    return later("Deleting this copy would lose something: {loss}.")
