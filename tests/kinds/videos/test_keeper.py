"""Of two twins, only one that holds nothing more than the other is without an advantage."""

from fractions import Fraction

import av
import cv2
import numpy as np
import pytest

from dupfinder.kinds.protocol import Better
from dupfinder.kinds.videos.parts.tags import date_of, tag_parts
from dupfinder.model import Relation
from tests.kinds.videos.making import FILMED, compare, remux, resized, scene, tune, write


def twins(first, second):
    found = compare(first, second)
    assert found.first.relation is found.second.relation is Relation.SAME_CONTENT, found.second.note
    return found


SPARE = {
    "smaller, 108p, 15 frames a second, not 10": lambda path: write(
        path, resized(scene(), 192, 108)[np.arange(60) * 2 // 3], [tune()], rate=15, crf=27
    ),
    "smaller, 108p": lambda path: write(path, resized(scene(), 192, 108), [tune()], crf=26),
    "8 frames a second, not 10": lambda path: write(
        path, scene()[(np.arange(32) * 1.25 + 0.4).astype(int)], [tune()], rate=8, crf=25
    ),
    "more compressed": lambda path: write(
        path, np.rot90(scene(), -1, (1, 2)), [tune()], crf=27, rotation=90
    ),
}


@pytest.mark.parametrize("note", SPARE)
def test_a_plain_copy_is_spare(note, original, tmp_path):
    found = twins(original, SPARE[note](tmp_path / "copy.mp4"))
    assert (found.second.note, found.second.advantages, found.better) == (note, (), Better.FIRST)
    assert "the date filmed" in found.first.advantage


def test_a_copy_with_more_bytes_is_not_called_less_compressed(tmp_path):
    source = write(tmp_path / "source.mp4", scene(), keyframes=40, tags=FILMED)
    with av.open(str(source)) as file:
        shown = np.array([frame.to_ndarray(format="rgb24") for frame in file.decode(video=0)])
    copy = write(tmp_path / "copy.mp4", shown, crf=24, keyframes=1)
    assert copy.stat().st_size > 2 * source.stat().st_size
    found = twins(source, copy)
    assert (found.second.note, found.second.advantages) == ("saved another way", ())


def test_a_remux_is_spare_and_so_is_the_original_once_its_date_is_kept(original, tmp_path):
    found = twins(original, remux(original, tmp_path / "bare.mkv"))
    assert (found.first.advantage, found.second.advantage) == ("the date filmed", "")
    found = twins(original, remux(original, tmp_path / "dated.mov", FILMED))
    assert (found.first.advantage, found.second.advantage) == ("", "")


EXPORTS = {
    "enlarged": lambda: np.array([cv2.resize(frame, (384, 216)) for frame in scene()]),
    "grainy": lambda: (
        (scene() + np.random.default_rng(1).normal(0, 3, (40, 144, 256, 1)))
        .clip(0, 255)
        .astype(np.uint8)
    ),
    "sharpened": lambda: np.array(
        [cv2.addWeighted(f, 1.3, cv2.GaussianBlur(f, (0, 0), 1), -0.3, 0) for f in scene()]
    ),
    "rotated": lambda: np.rot90(scene(), 1, (1, 2)),
}


@pytest.mark.parametrize("export", EXPORTS)
def test_a_larger_export_with_the_same_tags_never_makes_its_source_spare(
    export, original, tmp_path
):
    later = write(tmp_path / "export.mp4", EXPORTS[export](), [tune()], crf=10, tags=FILMED)
    assert twins(original, later).first.advantages


def add_subtitle(file):
    stream = file.add_stream("ass")
    stream.codec_context.subtitle_header = b"[Script Info]\n"
    packet = av.Packet(b"0,0,Default,,0,0,0,,Hello")
    packet.stream, packet.time_base = stream, Fraction(1, 1000)
    packet.pts, packet.dts, packet.duration = 0, 0, 900
    file.mux(packet)


CHAPTER = {"id": 1, "start": 0, "end": 2, "time_base": Fraction(1), "metadata": {"title": "Dawn"}}
EXTRAS = {
    "the place filmed": {"tags": {"location": "+46.5000+008.2500/"}},
    "a title, comment or rating": {"tags": {"comment": "First steps"}},
    "other tags": {"tags": {"something_new": "1"}},
    "chapters": {"prepare": lambda file: file.set_chapters([CHAPTER])},
    "subtitles": {"prepare": add_subtitle},
    "attached files": {"prepare": lambda file: file.add_attachment("a.txt", "text/plain", b"Hi")},
}


@pytest.mark.parametrize("advantage", EXTRAS)
def test_whatever_only_the_copy_holds_keeps_it_safe(advantage, original, tmp_path):
    found = twins(original, remux(original, tmp_path / "copy.mkv", **EXTRAS[advantage]))
    assert advantage in found.second.advantage


@pytest.mark.parametrize(
    ("suffix", "tail"),
    [
        (".mp4", b"\0\0\0\x18uuid" + b"a camera's notes"),
        (".mp4", b"\0\0\x01\x08free" + b"GPS!" * 64),
        (".mp4", b"a trailer that is no box at all"),
        (".mkv", b"a trailer that is no element"),
    ],
    ids=["box", "padding", "trailer", "matroska"],
)
def test_data_that_no_player_reads_counts_too(suffix, tail, original, tmp_path):
    copy = remux(original, tmp_path / f"copy{suffix}")
    copy.write_bytes(copy.read_bytes() + tail)
    assert twins(original, copy).second.advantage == "other data inside the file"


def test_a_flipped_bit_outside_the_frames_leaves_both_files_unmarked(original, tmp_path):
    data = bytearray(original.read_bytes())
    data[data.rindex(b"stss") + 15] ^= 2  # in the list of keyframes
    (tmp_path / "rotten.mp4").write_bytes(data)
    found = twins(original, tmp_path / "rotten.mp4")
    assert "may be damaged" in found.first.advantage
    assert found.first.advantages == found.second.advantages


def test_every_sound_track_counts(original, tmp_path):
    dubbed = write(tmp_path / "dubbed.mp4", scene(), [tune(), tune(2)], crf=27)
    assert twins(original, dubbed).second.advantage == "another sound track"
    other = write(tmp_path / "other.mp4", scene(), [tune(), tune(3)], crf=27)
    assert compare(dubbed, other).second.relation is Relation.SIMILAR


def test_a_format_that_cannot_be_taken_apart_is_never_spare(original, tmp_path):
    assert (
        "cannot be checked" in twins(original, remux(original, tmp_path / "a.flv")).second.advantage
    )


def test_a_position_of_zeros_and_an_unset_clock_are_nothing():
    assert not [*tag_parts({"location": "+00.0000+000.0000/", "ENCODER": "x", "language": "und"})]
    assert date_of({"creation_time": "1904-01-01T00:00:00.000000Z"}) == ""
