"""The reports of `folders` and `missing`: one table each, encoded as the report of a scan is."""

import json
from collections.abc import Container, Iterator, Sequence
from typing import Any, NamedTuple

from dupfinder.model import Skipped
from dupfinder.model.folders import FolderResult, MissingResult
from dupfinder.reports.formats import DELETE, KEEP, csv_lines, json_list, json_skipped, rounded

FOLDER_COLUMNS = (
    *("action", "relation", "similarity", "path", "compared_to"),
    *("files", "size", "only_here", "note", "digest"),
)
MISSING_COLUMNS = ("status", "path", "compared_to", "size", "note")
FOLDERS_NAME, MISSING_NAME, TABLE_VERSION = "dupfinder-folders", "dupfinder-missing", 1


class ReportTable(NamedTuple):
    head: dict[str, Any]  # for JSON alone
    columns: Sequence[str]
    rows: list[Sequence[Any]]
    skipped: Sequence[Skipped]

    def pieces(self, form: str) -> Iterator[str]:
        if form == "csv":
            yield "\ufeff" + csv_lines([self.columns, *self.rows])
            return
        yield json.dumps(self.head).removesuffix("}")
        yield from json_list("rows", (dict(zip(self.columns, r, strict=True)) for r in self.rows))
        yield from json_skipped(self.skipped)
        yield "}\n"


def folders_table(result: FolderResult, marked: Container[str]) -> ReportTable:
    scan = result.scan
    head = {"format": FOLDERS_NAME, "version": TABLE_VERSION, "roots": scan.roots}
    rows: list[Sequence[Any]] = [
        (
            *(DELETE if pair.path in marked else KEEP, pair.relation.value),
            *(rounded(pair.similarity), pair.path, pair.compared_to),
            *(pair.files, pair.size, pair.only_here, pair.note, pair.digest),
        )
        for pair in result.pairs
    ]
    head |= {"protected": scan.protected, "files": scan.files}
    return ReportTable(head, FOLDER_COLUMNS, rows, scan.skipped)


def missing_table(result: MissingResult) -> ReportTable:
    head = {"format": MISSING_NAME, "version": TABLE_VERSION, "folder": result.folder}
    head |= {"others": result.others, "files": result.files}
    rows: list[Sequence[Any]] = [
        (row.status.value, row.path, row.compared_to, row.size, row.note) for row in result.rows
    ]
    return ReportTable(head, MISSING_COLUMNS, rows, result.skipped)
