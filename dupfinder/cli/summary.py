"""A scan's result as lines for a person."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence, Set

from dupfinder.model import Group, Relation, Row, ScanResult, Skipped
from dupfinder.model.remarks import by_bytes, remarks_on, why_kept
from dupfinder.wording.display import counted, percent, size_text
from dupfinder.wording.terms import localised

EXAMPLES = 2  # of each thing that was left out by default


def row_lines(group: Group, marked: Set[str] | None = None) -> Iterator[str]:
    """With `marked` the whole group and its actions; without, the rows like the first."""
    for row in group.rows[marked is None :]:
        action = "" if marked is None else "delete  " if row.path in marked else "keep    "
        share = percent(row.similarity, row.relation is Relation.SIMILAR)
        yield f"  {action}{row.relation:<13}{share:>4}  {row.path}{_remarks(row, group)}"


def group_lines(groups: Sequence[Group], marked: Set[str]) -> Iterator[str]:
    for number, group in enumerate(groups, 1):
        size = size_text(sum(row.file.size for row in group))
        yield f"Group {number}: {len(group):,} files, {size}"
        keeper, *others = row_lines(group, marked)
        why = why_kept(group)
        yield from (keeper, *([f"{'':29}{localised(why)}"] if why else []), *others)
        yield ""


def skipped_lines(skipped: Sequence[Skipped], verbose: bool = False) -> Iterator[str]:
    if faults := [item for item in skipped if not item.by_default]:
        yield f"Skipped ({len(faults):,}):"
        yield from (f"  {item.path}: {localised(item.message)}" for item in faults)
        yield ""
    left_out = defaultdict(list)
    for item in skipped:
        if item.by_default:
            left_out[localised(item.message)].append(item.path)
    if left_out:
        yield "Left out by default (to scan such a folder, name it):"
        for reason, paths in sorted(left_out.items()):
            if verbose:
                yield from (f"  {reason}: {path}" for path in paths)
            else:
                more = f" and {len(paths) - EXAMPLES:,} more" if len(paths) > EXAMPLES else ""
                yield f"  {reason}: {', '.join(paths[:EXAMPLES])}{more}"
        yield ""


def total_lines(result: ScanResult, marked: Set[str]) -> Iterator[str]:
    if result.by_bytes:
        yield localised(by_bytes(result))
    if result.hidden_look_alikes:
        hidden = counted(result.hidden_look_alikes, "file")
        yield f"Not shown: {hidden} with the layout of another and other content (--look-alikes)."
    looked = f"Looked at {counted(result.files, 'file')}"
    if not result.groups:
        yield f"{looked} and found no duplicates{'' if result.complete else ' by their bytes'}."
        return
    rows = [row for group in result.groups for row in group.rows]
    counts = Counter(row.relation for group in result.groups for row in group.rows[1:])
    kinds = ", ".join(f"{counts[r]:,} {r}" for r in Relation if counts[r])
    yield f"{looked} and found {counted(len(result.groups), 'group')}: {kinds}."
    size = size_text(sum(row.file.size for row in rows if row.path in marked))
    marks = f"{counted(len(marked), 'file')} ({size})" if marked else "nothing"
    yield f"Marked `delete`: {marks}. No file has been moved."


def _remarks(row: Row, group: Group) -> str:
    other = row.compared_to not in (None, group.keeper.path)
    remarks = (
        f"compared to {os.path.basename(row.compared_to or '')}" if other else "",
        localised(*remarks_on(row)),
        "protected" if row.file.protected else "",
        f"belongs with {', '.join(map(os.path.basename, row.file.companions))}"
        if row.file.companions
        else "",
    )
    return f"  ({'; '.join(filter(None, remarks))})" if any(remarks) else ""
