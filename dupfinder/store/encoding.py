"""Groups and options as plain JSON values, for the saved review, the settings and the records.

Fields are stored by name. One that is absent takes its default and an unknown one is ignored,
so a new field needs no migration.
"""

import dataclasses
from collections.abc import Mapping
from typing import Any

from dupfinder.model import File, Group, Kind, Relation, Row, Skipped, Traits
from dupfinder.model.folders import FolderPair, FolderRelation
from dupfinder.model.options import Options
from dupfinder.wording import terms
from dupfinder.wording.terms import Message, english, foreign

JsonObject = dict[str, Any]
_PLAIN_PAIR_FIELDS = (
    *("path", "compared_to", "relation", "files", "size"),
    *("only_here", "digest", "is_archive", "within"),
)


def encode_group(group: Group) -> JsonObject:
    stored: JsonObject = {"rows": [*map(_encode_row, group.rows)]}
    return stored | {"reason": _encode_one(group.reason)} if group.reason else stored


def decode_group(stored: JsonObject) -> Group:
    return Group(tuple(map(_decode_row, stored["rows"])), _decode_one(stored.get("reason")))


def encode_pair(pair: FolderPair) -> JsonObject:
    return {
        **{name: getattr(pair, name) for name in _PLAIN_PAIR_FIELDS},
        "remarks": _encode_messages(pair.remarks),
        "objection": _encode_one(pair.objection),
        "needed": _encode_one(pair.needed),
        "relies_on": sorted(pair.relies_on),
        "twins": dict(pair.twins),
    }


def decode_pair(stored: JsonObject) -> FolderPair:
    plain = {name: stored[name] for name in _PLAIN_PAIR_FIELDS}
    plain["relation"] = FolderRelation(stored["relation"])
    return FolderPair(
        **plain,
        remarks=_decode_messages(stored["remarks"]),
        objection=_decode_one(stored["objection"]),
        needed=_decode_one(stored["needed"]),
        relies_on=frozenset(stored["relies_on"]),
        twins={digest: (size, twin) for digest, (size, twin) in stored["twins"].items()},
    )


def encode_skipped(item: Skipped) -> list[Any]:
    return [item.path, item.reason, item.by_default, terms.encode(item.message)]


def decode_skipped(values: list[Any]) -> Skipped:
    path, reason, by_default, *cause = values
    (message,) = _decode_messages({"terms": cause or None, "text": reason})
    return Skipped(path, reason, by_default, message)


def encode_options(options: Options) -> JsonObject:
    return dataclasses.asdict(options)


def decode_options(values: Mapping[str, Any]) -> Options:
    """Return the options, ignoring unknown names.

    Raises `DupfinderError` or `TypeError` for a wrong value.
    """
    known = {f.name: values[f.name] for f in dataclasses.fields(Options) if f.name in values}
    for name, value in known.items():
        if isinstance(value, list):
            known[name] = tuple(map(str, value))
    return Options(**known)


def upgrade_group(rows: list[Any]) -> JsonObject:
    """Return a group of format 1, whose fields went by position, in today's form."""
    file_fields = ("path", "size", "mtime_ns", "digest", "kind", "traits", "protected")
    trait_fields = ("format", "words", "width", "height", "pages", "master", "camera_data")
    upgraded = []
    for file, relation, similarity, compared_to, note, advantage in rows:
        row = dict(zip((*file_fields, "companions"), file, strict=True))
        row["traits"] = dict(zip(trait_fields, row["traits"], strict=True))
        row |= {"relation": relation, "similarity": similarity, "compared_to": compared_to}
        upgraded.append(row | {"differences": {"text": note}, "advantages": {"text": advantage}})
    return {"rows": upgraded}


def _encode_row(row: Row) -> JsonObject:
    file = row.file
    stored: JsonObject = {
        "path": file.path,
        "size": file.size,
        "mtime_ns": file.mtime_ns,
        "digest": file.digest,
        "kind": file.kind,
        "traits": {name: value for name, value in file.traits._asdict().items() if value},
        "relation": row.relation,
        "similarity": row.similarity,
    }
    optional = {
        "protected": file.protected,
        "companions": file.companions,
        "needed": _encode_one(file.needed),
        "compared_to": row.compared_to,
        "also_like": row.also_like,
        "differences": _encode_messages(row.differences),
        "advantages": _encode_messages(row.advantages),
    }
    return stored | {name: value for name, value in optional.items() if value}


def _decode_row(stored: JsonObject) -> Row:
    traits = {name: value for name, value in stored["traits"].items() if name in Traits._fields}
    file = File(
        stored["path"],
        stored["size"],
        stored["mtime_ns"],
        stored["digest"],
        Kind(stored["kind"]),
        Traits(**traits),
        stored.get("protected", False),
        tuple(stored.get("companions", ())),
        _decode_one(stored.get("needed")),
    )
    return Row(
        file,
        Relation(stored["relation"]),
        stored["similarity"],
        stored.get("compared_to"),
        differences=_decode_messages(stored.get("differences")),
        advantages=_decode_messages(stored.get("advantages")),
        also_like=stored.get("also_like"),
    )


def _encode_one(message: Message | None) -> JsonObject | None:
    return _encode_messages((message,)) if message else None


def _decode_one(stored: JsonObject | None) -> Message | None:
    return next(iter(_decode_messages(stored)), None)


def _encode_messages(messages: tuple[Message, ...]) -> JsonObject | None:
    return {"terms": terms.encode(messages), "text": english(*messages)} if messages else None


def _decode_messages(stored: JsonObject | None) -> tuple[Message, ...]:
    """Return the messages, or their stored English if a term has changed since."""
    if not (stored and stored["text"]):
        return ()
    try:
        messages = terms.decode(stored["terms"])
        english(*messages)
    except (KeyError, TypeError, ValueError):
        return (foreign(stored["text"]),)
    return messages
