"""Sidecars are no duplicates on their own. Equal ones are grouped only where their pictures are."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from os.path import basename

from dupfinder.model import TWINS, File, Group, Relation, Row
from dupfinder.scanning.group.rows import identical_rows
from dupfinder.scanning.read.contents import Content
from dupfinder.wording.keeping import Reason


def without_sidecars(contents: Sequence[Content]) -> list[Content]:
    rest = []
    for content in contents:
        if not any(entry.is_sidecar for entry in content.entries):
            rest.append(content)
        elif entries := [entry for entry in content.entries if not entry.is_sidecar]:
            rest.append(replace(content, entries=entries))
    return rest


def sidecar_groups(contents: Sequence[Content], groups: Sequence[Group]) -> Iterator[Group]:
    """Yield the equal sidecars of twins, in the order of those twins."""
    places = {
        row.path: (number, place)
        for number, group in enumerate(groups)
        for place, row in enumerate(group.rows)
        if row.file.companions and (row.relation in TWINS or not place)
    }
    for content in contents if places else ():
        by_group: defaultdict[int, list[tuple[int, str, File]]] = defaultdict(list)
        for entry in content.entries:
            owners = [(*places[path], path) for path in entry.companions if path in places]
            if entry.is_sidecar and owners:
                number, place, owner = min(owners)
                by_group[number].append((place, owner, content.file(entry)))
        for found in by_group.values():
            (_, owner, keeper), *others = sorted(found, key=lambda each: each[0])
            if copies := [file for _, its_owner, file in others if its_owner != owner]:
                rows = (Row(keeper, Relation.KEEPER), *identical_rows(copies, keeper.path))
                yield Group(rows, Reason.WITH_ITS_PICTURE.of(name=basename(owner)))
