"""Containers and codecs, and files that are damaged or are no videos."""

import av
import numpy as np
import pytest

from dupfinder.kinds import registry
from dupfinder.kinds.protocol import Better, Declined
from dupfinder.kinds.videos import preview
from dupfinder.model import Kind, Relation
from tests.kinds.videos.making import compare, fingerprint, remux, scene, write

FRAMES = scene(seconds=1, rate=25)


@pytest.fixture(scope="module")
def silent(tmp_path_factory):
    return write(tmp_path_factory.mktemp("videos") / "silent.mp4", FRAMES, rate=25)


@pytest.mark.parametrize(
    ("suffix", "codec", "name"),
    [
        ("mov", "libx265", "MOV"),
        ("mkv", "libsvtav1", "MKV"),
        ("webm", "libvpx-vp9", "WebM"),
        ("avi", "mpeg4", "AVI"),
        ("avi", "libx264", "AVI"),
        ("3gp", "mpeg4", "3GP"),
        ("mpg", "mpeg2video", "MPEG"),
        ("m2ts", "libx264", "MTS"),
        ("wmv", "wmv2", "WMV"),
    ],
)
def test_a_format_is_told_by_content_and_compared(suffix, codec, name, silent, tmp_path):
    path = write(tmp_path / f"a.{suffix}", FRAMES, codec=codec, rate=25).rename(tmp_path / "a.txt")
    assert registry.sniff(path.read_bytes()[:8192], str(path))[0] is Kind.VIDEO
    traits = fingerprint(path).traits
    assert (traits.format, traits.width, traits.seconds) == (name, 256, pytest.approx(1, abs=0.05))
    assert compare(silent, path).second.relation is Relation.SAME_CONTENT


def test_hdr_is_found_beside_its_ordinary_copy_and_preferred(silent, tmp_path):
    hdr = write(tmp_path / "hdr.mp4", FRAMES, codec="libx265", rate=25, hdr=True)
    found = compare(silent, hdr)
    assert (found.first.relation, found.first.note) == (Relation.SIMILAR, "without HDR")
    assert found.better is Better.SECOND
    assert np.asarray(preview.poster(str(hdr), 10_000)).std() > 15


def test_a_poster_is_upright(tmp_path):
    path = write(tmp_path / "a.mp4", np.rot90(scene()[:1], -1, (1, 2)), rotation=90)
    assert np.abs(np.asarray(preview.poster(str(path), 1e6), int) - scene()[0]).mean() < 8


@pytest.mark.parametrize(
    ("name", "muxing"),
    [
        ("a.mp4", {"movflags": "faststart"}),
        ("a.mp4", None),
        ("a.mkv", None),
        ("a.avi", None),
    ],
)
def test_a_file_that_is_cut_off_is_listed_with_its_reason(name, muxing, tmp_path):
    path = write(tmp_path / name, FRAMES, rate=25, muxing=muxing)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
    assert str(fingerprint(path)) == "it is damaged: the end of the file is missing"


def test_a_recording_without_its_index_is_listed(silent, tmp_path):
    data = silent.read_bytes()
    (tmp_path / "a.mp4").write_bytes(data[: data.rindex(b"moov") - 4])
    assert "never finished" in str(fingerprint(tmp_path / "a.mp4"))


def test_a_bad_packet_neither_stops_the_comparison_nor_makes_the_keeper(original, tmp_path):
    data = bytearray(original.read_bytes())
    with av.open(str(original)) as file:
        place = [packet.pos for packet in file.demux(video=0)][22]
    data[place : place + 8] = b"\xff" * 8
    (tmp_path / "a.mp4").write_bytes(data)
    found = compare(tmp_path / "a.mp4", original)
    assert (found.first.relation, found.better) == (Relation.SIMILAR, Better.SECOND)
    assert "some of its frames are damaged" in found.first.note


def test_sound_alone_is_left_to_its_bytes(original, tmp_path):
    assert fingerprint(remux(original, tmp_path / "a.mp4", only="audio")) == Declined()


@pytest.mark.parametrize(
    "head",
    [
        b"ffconcat version 1.0\nfile other.mp4\n",
        b"#EXTM3U\n#EXTINF:4\nother.ts\n",
        b"\0\0\0\x18ftypM4A \0\0\0\0M4A isom",
        b"\0\0\0\x18ftypheic\0\0\0\0mif1heic",
        b"The free press\n",
        b"G" * 4000,
    ],
    ids=["playlist", "stream list", "music", "photo", "text", "letters"],
)
def test_what_only_has_the_name_or_the_start_of_a_video_is_none(head):
    assert registry.sniff(head, "holiday.mp4")[0] is not Kind.VIDEO
