"""What is said of each kind of copy, and which videos stay apart."""

import cv2
import numpy as np
import pytest

from dupfinder.kinds.protocol import Better
from dupfinder.kinds.videos import limits
from dupfinder.model import Relation
from tests.kinds.videos.making import (
    SOUND_RATE,
    compare,
    lettered,
    resized,
    scene,
    screen,
    tune,
    write,
)


def bleeped():
    sound = tune()
    sound[2 * SOUND_RATE : 2 * SOUND_RATE + 6000] = 0.1 * np.sin(np.arange(6000) * 0.4)
    return sound


def barred(frames):
    return np.pad(frames, ((0, 0), (40, 40), (0, 0), (0, 0)))


def grey(frames):
    return np.array([cv2.cvtColor(f, cv2.COLOR_RGB2GRAY) for f in frames])[..., None].repeat(3, 3)


def one_frame_replaced():
    frames = scene().copy()
    frames[20] = scene(2)[0]
    return frames


SIMILAR, CONTAINED = Relation.SIMILAR, Relation.CONTAINED
EDITS = {
    "with black bars": (SIMILAR, lambda: barred(scene()), tune),
    "with a watermark or other addition": (SIMILAR, lambda: lettered(scene()), tune),
    "with a watermark or other addition, the picture differs at 0:01": (
        SIMILAR,
        lambda: lettered(scene(), slice(11, 14)),
        tune,
    ),
    "mirrored": (SIMILAR, lambda: scene()[:, :, ::-1], tune),
    "black and white": (SIMILAR, lambda: grey(scene()), tune),
    "without sound": (SIMILAR, scene, None),
    "other sound": (SIMILAR, scene, lambda: tune(2)),
    "the sound differs at 0:02": (SIMILAR, scene, bleeped),
    "2 times as fast": (SIMILAR, lambda: scene()[::2], lambda: tune()[::2].copy()),
    "0:01 to 0:03 of the other": (
        CONTAINED,
        lambda: scene()[12:31],
        lambda: tune()[19200:49600],
    ),
    "cropped": (CONTAINED, lambda: scene()[:, 24:, 10:190], tune),
}


@pytest.mark.parametrize("note", EDITS)
def test_an_edit_is_found_and_named(note, original, tmp_path):
    relation, frames, sound = EDITS[note]
    found = compare(original, write(tmp_path / "copy.mp4", frames(), [sound()] if sound else []))
    assert (found.second.relation, found.second.note) == (relation, note)
    assert found.second.similarity > 0.7
    assert found.better is not Better.SECOND


def test_lettering_on_a_plain_ground_is_an_addition_and_a_blur_is_none(tmp_path):
    frames = scene().copy()
    frames[:, 30:80, 20:110] = 120
    plain = write(tmp_path / "plain.mp4", frames)
    found = compare(plain, write(tmp_path / "lettered.mp4", lettered(frames)))
    assert (found.second.note, found.better) == ("with a watermark or other addition", Better.FIRST)
    sign = lettered(scene())
    hidden = sign.copy()
    for frame in hidden:
        frame[30:80, 20:110] = cv2.GaussianBlur(frame, (0, 0), 3)[30:80, 20:110]
    found = compare(write(tmp_path / "sign.mp4", sign), write(tmp_path / "hidden.mp4", hidden))
    assert (found.second.note, found.better) == ("blurred in places", Better.FIRST)


def test_one_other_frame_parts_twins(original, tmp_path):
    found = compare(original, write(tmp_path / "copy.mp4", one_frame_replaced(), [tune()]))
    assert found.second.relation is SIMILAR
    assert "the picture differs at 0:02" in found.second.note


def test_a_cut_in_the_middle_is_placed(tmp_path):
    frames = scene(seconds=9)
    whole = write(tmp_path / "whole.mp4", frames)
    found = compare(whole, write(tmp_path / "cut.mp4", np.delete(frames, np.s_[30:50], axis=0)))
    assert (found.second.relation, found.second.note) == (
        CONTAINED,
        "without 0:03 to 0:05 of the other",
    )
    assert found.first.note == "0:03 to 0:05 is only here"


def test_an_excerpt_is_found_by_seeking_in_a_video_too_long_to_search(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "SMALL_WORK", 0)
    monkeypatch.setattr(limits, "SEARCH_FRAMES", 60)
    frames = np.concatenate([scene(view) for view in range(1, 6)])
    part = write(tmp_path / "part.mp4", resized(frames[93:141], 192, 108), keyframes=7)
    found = compare(write(tmp_path / "whole.ts", frames), part)
    assert found.second.note == "0:09 to 0:14 of the other, smaller, 108p, saved as MP4"


def test_two_recordings_from_one_fixed_camera_stay_apart(original, tmp_path):
    found = compare(original, write(tmp_path / "later.mp4", scene(action=2), [tune()]))
    assert (found.second.relation, found.second.note) == (
        Relation.LOOK_ALIKE,
        "the same scene at another time",
    )


def test_two_episodes_with_one_intro_stay_apart(tmp_path):
    episodes = [np.concatenate([scene(9)[:20], scene(n)]) for n in (1, 2)]
    found = compare(*(write(tmp_path / f"{n}.mp4", frames) for n, frames in enumerate(episodes)))
    assert (found.second.relation, found.second.note) == (
        Relation.LOOK_ALIKE,
        "only 0:00 to 0:02 is in both",
    )


def test_two_screens_with_other_numbers_stay_apart_but_a_copy_of_one_does_not(tmp_path):
    first = write(tmp_path / "first.mp4", screen(1))
    other = compare(first, write(tmp_path / "other.mp4", screen(2)))
    assert other.second.note == "the same screen with other text or numbers"
    assert other.second.relation is Relation.LOOK_ALIKE
    again = compare(first, write(tmp_path / "again.mp4", screen(1), crf=27))
    assert again.second.relation is Relation.SAME_CONTENT


@pytest.mark.parametrize(
    ("seeds", "relation"),
    [((), Relation.LOOK_ALIKE), ((1, 2), Relation.LOOK_ALIKE), ((1, 1), Relation.SAME_CONTENT)],
)
def test_where_nothing_moves_only_the_sound_shows_a_copy(seeds, relation, tmp_path):
    still, sounds = scene()[:1].repeat(20, axis=0), [tune(seed, 2) for seed in seeds]
    paths = [write(tmp_path / f"{n}.mp4", still, sounds[n : n + 1], crf=20 + n) for n in (0, 1)]
    assert compare(*paths).second.relation is relation


def test_strangers_have_nothing_in_common(original, tmp_path):
    assert compare(original, write(tmp_path / "other.mp4", scene(2), [tune()])) is None
