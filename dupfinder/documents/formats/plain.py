from dupfinder.documents.decoding import decode
from dupfinder.documents.document import Document


def read(data: bytes) -> Document:
    return Document("text", decode(data)[0])
