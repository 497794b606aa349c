"""What the window calls relations, files and losses."""

import os
from collections.abc import Sequence

from PySide6.QtCore import QDateTime, QLocale

from dupfinder.display import printable
from dupfinder.gui.translation import tr, trn
from dupfinder.model import File, Kind, Relation, Row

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


def percent(similarity: float | None) -> str:
    """Never rounded up to 100%, which would deny a difference."""
    if similarity is None:
        return ""
    return f"{100 if similarity >= 1 else min(round(similarity * 100), 99)}%"


def extent_of(file: File) -> str:
    """How much there is in the file: its resolution, or its words."""
    if file.traits.words:
        return trn("{n} word", "{n} words", file.traits.words)
    return f"{file.traits.width} × {file.traits.height}" if file.traits.width else ""


def date_of(seconds: float, with_time: bool = False) -> str:
    layout = tr("d MMM yyyy, HH:mm") if with_time else tr("d MMM yyyy")
    return QLocale().toString(QDateTime.fromSecsSinceEpoch(int(seconds)), layout)


def sentence(text: str) -> str:
    """One of the engine's messages, which start in lower case, as a sentence."""
    text = printable(text)
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")


def loss_of(row: Row, twin_goes: bool = False) -> tuple[str, str]:
    """A tone, and one sentence on what deleting this copy would lose."""
    other = quoted_name(row.compared_to or "")
    if name_of(row.compared_to or "") == name_of(row.path):
        other = tr("the other file")
    note = f" ({printable(row.note)})" if row.note else ""
    if twin_goes:
        text = tr("Deleting this copy would lose its content, as all its twins are marked too.")
        return "danger", text
    if row.advantage:
        text = tr(
            "Deleting this copy would lose {what}, which {other} lacks.",
            what=row.advantage,
            other=other,
        )
        return "warning", text
    tone, text = _plain_loss(row, other, note)
    if row.file.companions:
        beside = quoted_name(row.file.companions[0])
        text = (
            tr("{loss}, but would leave {file} without it", loss=text, file=beside)
            if tone == "good"
            else tr("{loss}, and would leave {file} without it", loss=text, file=beside)
        )
        tone = "warning" if tone == "good" else tone
    return tone, text + "."


def _plain_loss(row: Row, other: str, note: str) -> tuple[str, str]:
    values = {"other": other, "note": note}
    match row.relation:
        case Relation.IDENTICAL:
            return "good", tr(
                "Deleting this copy loses nothing: {other} is the same, byte for byte", **values
            )
        case Relation.SAME_CONTENT if row.file.kind is Kind.PICTURE:
            return "good", tr(
                "Deleting this copy{note} loses nothing you would see: {other} shows the same",
                **values,
            )
        case Relation.SAME_CONTENT:
            return "good", tr(
                "Deleting this copy{note} loses nothing you would read: {other} says the same",
                **values,
            )
        case Relation.CONTAINED:
            return "warning", tr(
                "Deleting this copy{note} would lose only the selection: all of it is in {other}",
                **values,
            )
        case Relation.LOOK_ALIKE:
            return "danger", tr(
                "Deleting this would lose a different file, which only looks like {other}", **values
            )
    return "warning", tr(
        "Deleting this copy would lose what sets it apart from {other}{note}", **values
    )
