"""Everything in a video file: a digest of each track, and a ledger of the rest."""

import os
import struct
from collections import Counter
from typing import NamedTuple

import av
import xxhash
from av.stream import Disposition, Stream

from dupfinder.kinds.ledger import PartLedger
from dupfinder.kinds.videos.decode.video_file import VideoFile
from dupfinder.kinds.videos.parts import containers, tags
from dupfinder.kinds.videos.wording import VideoPart
from dupfinder.wording.terms import Term

_TRACK_KINDS = {
    "video": VideoPart.SECOND_PICTURE,
    "subtitle": VideoPart.SUBTITLES,
    "attachment": VideoPart.ATTACHMENT,
}
# What a decoder says of a frame that is no content: coding details, and the turn that is applied.
_HARMLESS_SIDE_DATA = {"PANSCAN", "AFD", "GOP_TIMECODE", "VIDEO_ENC_PARAMS", "FILM_GRAIN_PARAMS"}
_ENCODER_NAMES = (b"x264", b"x265", b"Lavc")  # they sign the first frame
_APPLE_ENCODER = bytes.fromhex("47564adc5c4c433f94efc5113cd143a8")  # in originals and copies alike
_TIME_DECIMALS = 2
# A container's own bytes: so much of the packets', and the room that phones reserve for an index.
MOST_STRUCTURE, MOST_HEADER_BYTES = 0.1, 1 << 20


class VideoInventory(NamedTuple):
    picture: int  # the digest of the packets, which is the same in any container
    picture_bytes: int
    container_bytes: int  # all that are in no packet
    sounds: tuple[int, ...]  # likewise, of each sound track
    date: str
    converted: bool  # whether an encoding program has signed it, as a camera does not
    parts: PartLedger

    def missing_from(self, other: "VideoInventory") -> tuple[Term, ...]:
        """Return what the other lacks. A later date is only that of saving the copy."""
        earlier = self.date and (not other.date or self.date < other.date)
        missing = {*self.parts.missing_from(other.parts), *([VideoPart.DATE] if earlier else [])}
        return tuple(part for part in VideoPart if part in missing)


def take_inventory(video: VideoFile, digest: str) -> VideoInventory:
    """Read the whole file once, and decode its first frame only."""
    parts = PartLedger()
    converted = _add_frame_data(parts, video.frame_at(0).frame, digest)
    digests, sizes = _digest_tracks(video, parts)
    container, main = video.container, video.stream.index
    for stream in container.streams:
        if stream.index != main and stream.type != "audio":
            attached = getattr(stream, "data", None) if stream.type == "attachment" else None
            parts.add(_kind_of(stream), (digests[stream.index], attached))
    all_tags = [container.metadata, *(stream.metadata for stream in container.streams)]
    for kind, value in {(k, repr(v)) for each in all_tags for k, v in tags.tag_parts(each)}:
        parts.add(kind, value)
    for chapter in container.chapters():
        start = round(float(chapter["start"] * (chapter["time_base"] or 0)), _TIME_DECIMALS)
        parts.add(VideoPart.CHAPTERS, (start, sorted(chapter["metadata"].values())))
    sounds = tuple(digests[stream.index] for stream in container.streams.audio)
    date = tags.date_of(*all_tags)
    video.rewind()
    place = video.file.tell()
    unknown = containers.unknown_elements(video.file)
    container_bytes = video.file.seek(0, os.SEEK_END) - sizes.total()
    video.file.seek(place)
    if unknown == [] and container_bytes > MOST_STRUCTURE * sizes.total() + MOST_HEADER_BYTES:
        parts.add(VideoPart.UNKNOWN, digest)  # it lies among the packets, and no track points to it
    if unknown is None:
        parts.add(VideoPart.UNCHECKED, digest)
    for element in unknown or ():
        parts.add(VideoPart.UNKNOWN, element)
    return VideoInventory(
        digests[main], sizes[main], container_bytes, sounds, date, converted, parts
    )


def _digest_tracks(video: VideoFile, parts: PartLedger) -> tuple[list[int], Counter[int]]:
    video.rewind()
    hashers = [xxhash.xxh3_128() for _ in video.container.streams]
    sizes: Counter[int] = Counter()
    for packet in video.packets():
        stream = packet.stream
        hashers[stream.index].update(memoryview(packet))
        sizes[stream.index] += packet.size
        if stream.type == "subtitle":
            shown = float((packet.pts or 0) * (packet.time_base or 0))
            hashers[stream.index].update(repr(round(shown, _TIME_DECIMALS)).encode())
        elif stream.type == "video" and packet.is_discard:
            parts.add(VideoPart.HIDDEN_FRAMES, bytes(packet))
        elif stream.type == "video" and packet.has_sidedata("matroska_block_additional"):
            parts.add(
                VideoPart.TRANSPARENCY, bytes(packet.get_sidedata("matroska_block_additional"))
            )
    return [hasher.intdigest() for hasher in hashers], sizes


def _kind_of(stream: Stream) -> VideoPart:
    if stream.disposition & Disposition.attached_pic:
        return VideoPart.COVER
    return _TRACK_KINDS.get(stream.type, VideoPart.DATA_TRACK)


def _add_frame_data(parts: PartLedger, frame: av.VideoFrame, digest: str) -> bool:
    """Add what comes with the first frame, and return whether an encoder has signed it."""
    signed = False
    if any(component.is_alpha for component in frame.format.components):
        parts.add(VideoPart.TRANSPARENCY, digest)  # it is not compared, so nothing is its equal
    for kind, side_data in frame.side_data.items():
        data = bytes(side_data)
        if kind.name == "SEI_UNREGISTERED":
            if any(name in data for name in _ENCODER_NAMES):
                signed = True
            elif not data.startswith(_APPLE_ENCODER):
                parts.add(VideoPart.CAMERA, data)
        elif kind.name == "DISPLAYMATRIX":
            a, b, _, c, d = struct.unpack_from("5i", data)
            if a * d < b * c or (a and b):  # mirrored or tilted, where only turns are applied
                parts.add(VideoPart.PLAYBACK, data)
        elif kind.name == "A53_CC":
            parts.add(VideoPart.SUBTITLES, digest)  # spread over all frames, and not compared
        elif kind.name not in _HARMLESS_SIDE_DATA:
            parts.add(VideoPart.PLAYBACK, (kind.name, data))
    return signed
