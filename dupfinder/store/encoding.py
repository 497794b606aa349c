"""Groups and options as plain JSON values, for the saved review, the settings and the records."""

import dataclasses
from collections.abc import Mapping
from typing import Any

from dupfinder.model import File, Group, Kind, Relation, Row, Traits
from dupfinder.model.options import Options


def encode_group(group: Group) -> list[Any]:
    return [
        [_encode_file(r.file), r.relation, r.similarity, r.compared_to, r.note, r.advantage]
        for r in group.rows
    ]


def decode_group(rows: list[Any]) -> Group:
    return Group(
        tuple(Row(_decode_file(file), Relation(relation), *rest) for file, relation, *rest in rows)
    )


def encode_options(options: Options) -> dict[str, Any]:
    return dataclasses.asdict(options)


def decode_options(values: Mapping[str, Any]) -> Options:
    """Unknown names are ignored. Raises `DupfinderError` or `TypeError` for a wrong value."""
    known = {f.name: values[f.name] for f in dataclasses.fields(Options) if f.name in values}
    for name, value in known.items():
        if isinstance(value, list):
            known[name] = tuple(map(str, value))
    return Options(**known)


def _encode_file(f: File) -> list[Any]:
    return [f.path, f.size, f.mtime_ns, f.digest, f.kind, f.traits, f.protected, f.companions]


def _decode_file(values: list[Any]) -> File:
    path, size, mtime_ns, digest, kind, traits, protected, companions = values
    return File(
        path, size, mtime_ns, digest, Kind(kind), Traits(*traits), protected, tuple(companions)
    )
