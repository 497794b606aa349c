"""Text files that are mostly a program's boilerplate: notebooks, calendars and Drive's stubs.

Their text is what a person wrote. The rest becomes extras and inner parts.
"""

import json
import re
import unicodedata
from dataclasses import replace
from typing import Any

from dupfinder.kinds.documents.document import Document
from dupfinder.kinds.documents.formats.builder import DocumentBuilder
from dupfinder.kinds.documents.text.decoding import as_bytes
from dupfinder.kinds.documents.wording import Extra, InnerPart

_PROBE = 2000  # characters; a stub is shorter, and a notebook names its cells or format sooner
_OBJECT_START = re.compile(r'\s*\{\s*"')
_NOTEBOOK_KEY = re.compile(r'"(cells|nbformat)"\s*:')
_CALENDAR_START = re.compile(r"\s*BEGIN:VCALENDAR\s", re.IGNORECASE)
_FOLDED_LINE = re.compile(r"\r?\n[ \t]")
_PROPERTY = re.compile(r'([\w-]+)((?:"[^"]*"|[^":])*):(.*)')
_TIME_ZONE = re.compile(r';TZID="?([^;"]+)', re.IGNORECASE)
_ESCAPED = re.compile(r"\\(.)")
_EVENT_TEXT = frozenset(
    {"SUMMARY", "DESCRIPTION", "LOCATION", "COMMENT", "DTSTART", "DTEND", "DUE"}
)
_HARMLESS_IN_CALENDAR = frozenset({"PRODID", "VERSION", "CALSCALE", "DTSTAMP"})
_BOOKKEEPING = ("X-", "UID", "CREATED", "LAST-MODIFIED", "SEQUENCE", "METHOD")
# The dial-in details that Google Calendar puts between rulers, and Teams or Zoom at the end.
_JOINING_DETAILS = re.compile(r"-::~[:~]+-.*-::~[:~]+-|(?:_{40,}|Join Zoom Meeting).*", re.DOTALL)


def read(text: str) -> Document | None:
    """Return the document, or None if the text is in none of these formats."""
    if _CALENDAR_START.match(text):
        return _read_calendar(text)
    if not _OBJECT_START.match(text):
        return None
    if len(text) > _PROBE and not (_NOTEBOOK_KEY.search(text, 0, _PROBE) and '"nbformat"' in text):
        return None
    try:
        content = json.loads(text)
        return _read_notebook(content) if "nbformat" in content else _read_stub(content)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):  # other JSON, or none
        return None


def _read_stub(stub: dict[str, Any]) -> Document | None:
    """Read a .gdoc or its like, which holds only the identifier of a document that is online."""
    key = stub.get("doc_id") or stub.get("resource_id")
    is_drives = "" in stub or "resource_key" in stub or "google.com" in str(stub.get("url"))
    if not isinstance(key, str) or not is_drives:
        return None
    parts = tuple((InnerPart.PROPERTIES, _dumped(item)) for item in stub.items() if item[1])
    return Document("Drive link", key, inner_parts=parts)


def _read_notebook(notebook: dict[str, Any]) -> Document:
    out, parts = DocumentBuilder(), []
    for cell in notebook.pop("cells"):
        source = "".join(cell.pop("source"))
        out.add(source + "\n\n")
        for output in (outputs := cell.pop("outputs", ())):
            output.pop("execution_count", None)
            out.note(Extra.OUTPUTS, "".join(output.get("text", ())))
            out.note(Extra.OUTPUTS, as_bytes(_dumped(output)))
        if outputs:  # the extras do not say which cell they belong to
            parts.append((InnerPart.CELLS, _dumped([source, outputs])))
        for attachment in cell.pop("attachments", {}).items():
            out.note(Extra.ATTACHMENTS, as_bytes(_dumped(attachment)))
        kept = {key: value for key, value in cell.items() if key not in ("id", "execution_count")}
        parts.append((InnerPart.CELLS, _dumped([kept, source])))
    settings = {key: value for key, value in notebook.items() if not key.startswith("nbformat")}
    parts += [(InnerPart.SETTINGS, _dumped(item)) for item in settings.items() if item[1]]
    return replace(out.document("notebook"), inner_parts=tuple(parts))


def _read_calendar(text: str) -> Document:
    out, parts = DocumentBuilder(), []
    components: list[str] = []
    event = 0
    for line in filter(str.strip, re.split(r"[\r\n]+", _FOLDED_LINE.sub("", text))):
        found = _PROPERTY.fullmatch(line)
        name, value = (found[1].upper(), found[3]) if found else ("", line)
        if name == "BEGIN":
            components.append(value.upper())
            event += 1
        elif name == "END":
            components = components[:-1]
        elif name not in _HARMLESS_IN_CALENDAR:
            parts.append((InnerPart.PROPERTIES, _dumped([event, components, line.rstrip()])))
            if "VTIMEZONE" in components or name.startswith(_BOOKKEEPING):
                continue
            if name in _EVENT_TEXT and "VALARM" not in components:
                _add_event_text(out, value)
                if zone := _TIME_ZONE.search(found[2] if found else ""):
                    out.note(Extra.EVENT, f"{name}: {zone[1]}")
            else:
                out.note(Extra.EVENT, line)
    return replace(out.document("calendar"), inner_parts=tuple(parts))


def _add_event_text(out: DocumentBuilder, escaped: str) -> None:
    value = _ESCAPED.sub(lambda found: "\n" if found[1] in "nN" else found[1], escaped)
    out.add(_JOINING_DETAILS.sub("", value) + "\n")
    for details in _JOINING_DETAILS.findall(value):
        out.note(Extra.EVENT, details)


def _dumped(value: object) -> str:
    return unicodedata.normalize("NFC", json.dumps(value, sort_keys=True, ensure_ascii=False))
