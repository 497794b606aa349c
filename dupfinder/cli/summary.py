"""A scan's result as lines for a person."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence, Set

from dupfinder.cli import listing
from dupfinder.model import Group, Relation, Row, ScanResult, Skipped
from dupfinder.model.remarks import by_bytes, remarks_on, why_kept
from dupfinder.wording.display import percent, size_text
from dupfinder.wording.terms import localised
from dupfinder.wording.translation import later, number, tr, trn

EXAMPLES = 2  # of each thing that was left out by default
# A line names its action and relation as a report does, in any language, since scripts read both.
_MEANINGS = {
    Relation.KEEPER: later("main copy: the others of its group are compared with it"),
    Relation.IDENTICAL: later("exact copy"),
    Relation.SAME_CONTENT: later("same content: a smaller or converted copy"),
    Relation.CONTAINED: later("only a part of the other file"),
    Relation.SIMILAR: later("other version, with differences of its own"),
    Relation.LOOK_ALIKE: later("look-alike: a different file with the same layout"),
}


def row_lines(group: Group, marked: Set[str] | None = None) -> Iterator[str]:
    """Yield a line for each row and its action. Without `marked`, only those after the first."""
    for row in group.rows[1:] if marked is None else group.rows:
        action = "" if marked is None else "delete  " if row.path in marked else "keep    "
        share = percent(row.similarity, row.relation is Relation.SIMILAR)
        share = share.rjust(len(percent(1)))
        yield f"  {action}{row.relation:<13}{share}  {row.path}{_remarks(row, group)}"


def group_lines(groups: Sequence[Group], marked: Set[str]) -> Iterator[str]:
    for place, group in enumerate(groups, 1):
        files, size = listing.files_text(len(group)), size_text(sum(r.file.size for r in group))
        yield tr("Group {number}: {files}, {size}", number=place, files=files, size=size)
        keeper, *others = row_lines(group, marked)
        why, indent = why_kept(group), " " * (25 + len(percent(1)))
        yield from (keeper, *([indent + localised(why)] if why else []), *others)
        yield ""


def folder_lines(groups: Sequence[Group], marked: Set[str]) -> Iterator[str]:
    """Yield where the copies and versions lie, in place of the groups."""
    sizes = {row.path: row.file.size for group in groups for row in group.rows[1:]}
    sizes |= {g.keeper.path: g.keeper.file.size for g in groups if g.keeper.path in marked}
    rows = []
    for place, paths in listing.by_folder(sizes).items():
        going = [sizes[path] for path in paths if path in marked]
        rows.append((number(len(paths)), number(len(going)), size_text(sum(going)), place))
    yield tr("Copies and versions, by folder (--verbose lists every file):")
    yield from listing.table((tr("Files"), tr("Marked"), tr("Frees"), tr("Folder")), rows)
    yield ""


def legend_lines(groups: Sequence[Group], with_keeper: bool) -> Iterator[str]:
    present = {row.relation for group in groups for row in group.rows[not with_keeper :]}
    if present:
        yield tr("What the words mean:")
        yield from (f"  `{r}` = {tr(text)}" for r, text in _MEANINGS.items() if r in present)
        yield ""


def skipped_lines(skipped: Sequence[Skipped], verbose: bool) -> Iterator[str]:
    if faults := [(item.path, [item.message]) for item in skipped if not item.by_default]:
        yield listing.heading(tr("Skipped"), len(faults))
        yield from listing.explained(faults, verbose)
        yield ""
    left_out = defaultdict(list)
    for item in skipped:
        if item.by_default:
            left_out[localised(item.message)].append(item.path)
    if left_out:
        yield tr("Left out by default (to scan such a folder, name it):")
        for reason, paths in sorted(left_out.items()):
            if verbose:
                yield from (f"  {reason}: {path}" for path in paths)
                continue
            some, rest = ", ".join(paths[:EXAMPLES]), len(paths) - EXAMPLES
            if rest > 0:
                some = tr("{paths} and {count:,} more", paths=some, count=rest)
            yield f"  {reason}: {some}"
        yield ""


def total_lines(result: ScanResult, marked: Set[str]) -> Iterator[str]:
    if result.by_bytes:
        yield localised(by_bytes(result))
    if result.hidden_look_alikes:
        yield tr(
            "Not shown: {files} with the layout of another and other content (--look-alikes).",
            files=listing.files_text(result.hidden_look_alikes),
        )
    files = listing.files_text(result.files)
    if not result.groups:
        if result.complete:
            yield tr("Looked at {files} and found no duplicates.", files=files)
        else:
            yield tr("Looked at {files} and found no exact copies.", files=files)
        return
    counts = Counter(row.relation for group in result.groups for row in group.rows[1:])
    yield trn(
        "Looked at {files} and found {n} group: {relations}.",
        "Looked at {files} and found {n} groups: {relations}.",
        len(result.groups),
        files=files,
        relations=", ".join(f"{number(counts[r])} {r}" for r in Relation if counts[r]),
    )
    size = sum(row.file.size for group in result.groups for row in group if row.path in marked)
    marks = listing.amount(len(marked), size) if marked else tr("nothing")
    yield tr("Marked `delete`: {marks}. No file has been moved.", marks=marks)


def _remarks(row: Row, group: Group) -> str:
    other = row.compared_to not in (None, group.keeper.path)
    companions = ", ".join(map(os.path.basename, row.file.companions))
    remarks = (
        tr("compared to {name}", name=os.path.basename(row.compared_to or "")) if other else "",
        localised(*remarks_on(row)),
        tr("protected") if row.file.protected else "",
        tr("belongs with {names}", names=companions) if companions else "",
    )
    return f"  ({'; '.join(filter(None, remarks))})" if any(remarks) else ""
