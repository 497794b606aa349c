"""The two forms of a report. Each comes in small pieces, and holds no date or id of its own."""

import csv
import io
import json
from collections.abc import Container, Iterable, Iterator
from datetime import UTC, datetime, timedelta
from typing import Any

from dupfinder.model import Group, Row, ScanResult, Skipped
from dupfinder.reports.cells import to_cell

COLUMNS = (
    *("group", "action", "relation", "similarity", "path", "compared_to"),
    *("kind", "size", "modified", "note", "digest", "also_like", "why_kept", "needed_by"),
)
KEEP, DELETE = "keep", "delete"
JSON_NAME, JSON_VERSION = "dupfinder-report", 1
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def csv_pieces(result: ScanResult, marked: Container[str]) -> Iterator[str]:
    yield "\ufeff" + csv_lines([COLUMNS])
    for number, group in enumerate(result.groups, 1):
        yield csv_lines([number, *_values(row, group, marked).values()] for row in group)


def json_pieces(result: ScanResult, marked: Container[str]) -> Iterator[str]:
    head = {
        "format": JSON_NAME,
        "version": JSON_VERSION,
        "roots": result.roots,
        "protected": result.protected,
        "files": result.files,
    }
    yield json.dumps(head).removesuffix("}")
    groups = (
        {"group": number, "rows": [_json_row(row, group, marked) for row in group]}
        for number, group in enumerate(result.groups, 1)
    )
    yield from json_list("groups", groups)
    yield from json_skipped(result.skipped)
    yield "}\n"


def _values(row: Row, group: Group, marked: Container[str]) -> dict[str, Any]:
    """Return a row's values, in the order of `COLUMNS`."""
    return {
        "action": DELETE if row.path in marked else KEEP,
        "relation": row.relation.value,
        "similarity": rounded(row.similarity),
        "path": row.path,
        "compared_to": row.compared_to,
        "kind": row.file.kind.value,
        "size": row.file.size,
        "modified": _date(row.file.mtime_ns),
        "note": row.note,
        "digest": row.file.digest,
        "also_like": row.also_like,
        "why_kept": str(group.reason) if group.reason and row is group.keeper else None,
        "needed_by": str(row.file.needed) if row.file.needed else None,
    }


def rounded(similarity: float | None) -> float | None:
    if similarity is None:
        return None
    return 1.0 if similarity >= 1 else min(round(similarity, 4), 0.9999)  # 1 means no difference


def _date(nanoseconds: int) -> str | None:
    try:
        return (_EPOCH + timedelta(seconds=nanoseconds // 10**9)).isoformat()
    except OverflowError:
        return None


def _cell(value: object) -> object:
    return to_cell(value) if isinstance(value, str) else value


def csv_lines(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _json_row(row: Row, group: Group, marked: Container[str]) -> dict[str, Any]:
    more = {"protected": row.file.protected, "companions": row.file.companions}
    return {**_values(row, group, marked), "advantage": row.advantage, **more}


def json_list(name: str, items: Iterable[object]) -> Iterator[str]:
    yield f',\n"{name}": ['
    for number, item in enumerate(items):
        yield (",\n" if number else "\n") + json.dumps(item)
    yield "\n]"


def json_skipped(skipped: Iterable[Skipped]) -> Iterator[str]:
    items = ({"path": s.path, "reason": s.reason, "by_default": s.by_default} for s in skipped)
    return json_list("skipped", items)
