"""Taking a file apart at the level of its container, for what FFmpeg passes over in silence.

Cameras keep their own data in boxes that no player reads, or after the end of the video. So every
element that is neither structure nor reported by FFmpeg counts as something the file holds.
"""

import os
from collections.abc import Callable, Iterator
from typing import BinaryIO, NamedTuple

import xxhash

from dupfinder import watchdog_timer
from dupfinder.files.digests import CHUNK
from dupfinder.kinds.videos import sniff
from dupfinder.kinds.videos.wording import VideoProblem
from dupfinder.model.errors import Unreadable

_DEEPEST = 8  # levels of nesting; no real file has more
_HEADER_BYTES = 16
_SHORT_NOTE = 128  # bytes; padding that holds no more than this holds a program's name


class ContainerElement(NamedTuple):
    name: bytes
    start: int  # of its contents
    end: int


class _Grammar(NamedTuple):
    header: Callable[[bytes, int, int], ContainerElement | None]  # of bytes, place and parent's end
    parents: set[bytes]
    accounted: set[bytes]  # structure, and what FFmpeg reports as streams, tags or chapters
    padding: set[bytes]
    essential: set[bytes]  # a file that ends inside one of these is cut off
    alignment: int = 1


def _box(head: bytes, at: int, limit: int) -> ContainerElement | None:
    size, name, skip = int.from_bytes(head[:4]), head[4:8], 8
    if size == 1:
        size, skip = int.from_bytes(head[8:16]), 16
    if name == b"meta" and head[8:12] == bytes(4):
        skip += 4  # MP4 gives this box a version, and QuickTime does not
    size = size or limit - at
    return ContainerElement(name, at + skip, at + size) if size >= skip else None


def _chunk(head: bytes, at: int, limit: int) -> ContainerElement | None:
    streamed = head[4:8] == b"\xff" * 4  # it was written before its size was known
    end = limit if streamed else at + 8 + int.from_bytes(head[4:8], "little")
    if head[:4] in (b"RIFF", b"LIST"):
        return ContainerElement(head[8:12], at + 12, end) if end >= at + 12 else None
    return ContainerElement(head[:4], at + 8, end)


def _ebml(head: bytes, at: int, limit: int) -> ContainerElement | None:
    """Parse a Matroska element's header, whose numbers give their length by leading zeros."""
    name_bytes = 9 - head[0].bit_length()
    if name_bytes > 4 or len(head) <= name_bytes or not head[name_bytes]:
        return None
    size_bytes = 9 - head[name_bytes].bit_length()
    unknown, skip = (1 << 7 * size_bytes) - 1, name_bytes + size_bytes
    size = int.from_bytes(head[name_bytes:skip]) & unknown
    end = limit if size == unknown else at + skip + size
    return ContainerElement(head[:name_bytes], at + skip, end)


def _names(text: str) -> set[bytes]:
    return {name.replace("_", " ").encode("latin-1") for name in text.split()}


def _ids(text: str) -> set[bytes]:
    return set(map(bytes.fromhex, text.split()))


_MP4 = _Grammar(
    _box,
    parents=_names("moov trak udta meta ilst"),
    accounted=_names(  # `beam` is a messenger's hint for streaming
        "ftyp beam mdat moof mfra sidx styp mvhd mvex iods tkhd edts mdia tref tapt load "
        "hdlr keys chpl ©too ©swr ©enc ©nam ©cmt ©day ©xyz ©mak ©mod ©ART ©alb ©gen desc loci covr"
    )
    # QuickTime numbers the tags that its `keys` box names.
    | {number.to_bytes(4) for number in range(1, 256)},
    padding=_names("free skip wide"),
    essential=_names("mdat moov moof"),
)
_AVI = _Grammar(
    _chunk,
    parents=_names("AVI_ AVIX hdrl strl"),
    accounted=_names("avih strh strf strn indx vprp odml movi idx1 INFO"),
    padding=_names("JUNK"),
    essential=_names("AVI_ AVIX movi"),
    alignment=2,
)
_MATROSKA = _Grammar(
    _ebml,
    parents=_ids("18538067"),  # Segment
    # The header, SeekHead, Info, Tracks, Cluster, Cues, Attachments, Chapters, Tags and CRC-32
    accounted=_ids(
        "1a45dfa3 114d9b74 1549a966 1654ae6b 1f43b675 1c53bb6b 1941a469 1043a770 1254c367 bf"
    ),
    padding=_ids("ec"),
    essential=_ids("18538067 1f43b675"),
)
_GRAMMARS = {"mov": _MP4, "avi": _AVI, "matroska": _MATROSKA}


def check_complete(file: BinaryIO) -> None:
    """Raise `Unreadable` for a file whose container says that it should go on."""
    if not (grammar := _grammar_of(file)):
        return
    size, names = file.seek(0, os.SEEK_END), set()
    for element in _elements(file, grammar, 0, size):
        if element.end > size and element.name in grammar.essential:
            raise Unreadable(VideoProblem.CUT_OFF)
        names.add(element.name)
    if b"mdat" in names and not names & {b"mvhd", b"cmov"}:
        raise Unreadable(VideoProblem.NO_INDEX)


def unknown_elements(file: BinaryIO) -> list[int] | None:
    """Return a hash of each element that is not accounted for; None for a format not known."""
    if not (grammar := _grammar_of(file)):
        return None
    size, found = file.seek(0, os.SEEK_END), []
    for element in _elements(file, grammar, 0, size):
        if element.name not in grammar.accounted:
            digest, filled = _hash(file, element.start, min(element.end, size))
            if filled > (_SHORT_NOTE if element.name in grammar.padding else 0):
                found.append(digest)
    return found


def _grammar_of(file: BinaryIO) -> _Grammar | None:
    file.seek(0)
    name = sniff.format_of(file.read(sniff.HEAD_BYTES))
    return _GRAMMARS.get(sniff.DEMUXERS[name]) if name else None


def _elements(
    file: BinaryIO, grammar: _Grammar, at: int, end: int, depth: int = 0
) -> Iterator[ContainerElement]:
    """Yield the leaves. Bytes that are no element come as one without a name."""
    while at < end:
        watchdog_timer.renew()
        file.seek(at)
        head = file.read(_HEADER_BYTES)
        element = grammar.header(head, at, end) if head else None
        if element is None or element.start > end:
            yield ContainerElement(b"", at, end)
            return
        if element.name in grammar.parents and depth < _DEEPEST:
            if element.end > end and element.name in grammar.essential:
                yield element
            yield from _elements(file, grammar, element.start, min(element.end, end), depth + 1)
        elif element.end > end and element.name not in grammar.essential:
            yield ContainerElement(b"", at, end)
        else:
            yield element
        at = element.end + -element.end % grammar.alignment


def _hash(file: BinaryIO, start: int, end: int) -> tuple[int, int]:
    """Return the hash of these bytes, and how many of them are not zero."""
    hasher, filled = xxhash.xxh3_128(), 0
    file.seek(start)
    while start < end and (chunk := file.read(min(CHUNK, end - start))):
        watchdog_timer.renew()
        hasher.update(chunk)
        filled += len(chunk) - chunk.count(0)
        start += len(chunk)
    return hasher.intdigest(), filled
