"""DOC, XLS, PPT and Outlook's MSG, which share one container.

Only what the libraries give is compared. The rest cannot be accounted for, so no rule marks
such a file unless it has a byte-identical copy.
"""

import io
import re

import olefile

from dupfinder.kinds.documents.document import Document, digest_item, locked
from dupfinder.kinds.documents.formats import outlook, oxide
from dupfinder.kinds.documents.formats.builder import DocumentBuilder
from dupfinder.kinds.documents.wording import Extra
from dupfinder.kinds.protocol import Declined

_MAIN_STREAMS: dict[str, oxide.OldFormat] = {
    "worddocument": "doc",
    "powerpoint document": "ppt",
    "workbook": "xls",
    "book": "xls",
}
_WORD_STREAMS = ("worddocument", "data")
# A PNG or a JPEG, by enough of its first bytes to tell it from most others.
_PICTURE_START = re.compile(rb"(?:\x89PNG\r\n|\xff\xd8\xff[\xe0\xe1\xdb]).{0,1000}", re.DOTALL)
_STORAGES = (
    ("signature", Extra.SIGNATURES),
    ("vba", Extra.MACROS),
    ("objectpool/", Extra.ATTACHMENTS),
)


def read(data: bytes) -> Document | Declined:
    with olefile.OleFileIO(io.BytesIO(data)) as container:
        paths = {"/".join(path).lower(): path for path in container.listdir()}
        if "encryptedpackage" in paths:  # DOCX, XLSX or PPTX
            raise locked()
        if outlook.PROPERTIES_STREAM in paths:
            return outlook.read({name: container.openstream(paths[name]).read() for name in paths})
        format = next((format for name, format in _MAIN_STREAMS.items() if name in paths), None)
        if format is None:
            return Declined()
        out = DocumentBuilder()
        for name, path in sorted(paths.items()):
            if kind := next((kind for word, kind in _STORAGES if word in name), None):
                out.note(kind, container.openstream(path).read())
        stored = b"".join(
            container.openstream(paths[n]).read() for n in _WORD_STREAMS if n in paths
        )
    if format == "xls":
        oxide.add_workbook(out, data, format)
        return out.document("XLS")
    sections = oxide.add_text(out, data, format)
    if not out.pictures:  # the library passes over those that float on the page
        for start in _PICTURE_START.findall(stored):
            out.note(Extra.PICTURES, digest_item(start))
    return out.document(format.upper(), sections if format == "ppt" else 0)
